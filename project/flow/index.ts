import * as t from "@babel/types";
import { throwsOnNothing } from "../absence/context";
import type { Blank } from "../absence/proofs";
import type { Analysis } from "../analysis/analysis";
import type { FileView } from "../file-view";
import { wordOf } from "../files/words";
import { followArgument, followProp } from "./calls";
import { follow } from "./expressions";
import { holds, store } from "./holders";
import { followExport } from "./modules";
import { bind, followOwner, followResult } from "./names";
import { EMPTY, isIndex, keyOfEntry, type Path, type Trace, Tracer, unmadeKey } from "./tracer";
import type { Spot } from "./trees";
import type { Reached } from "./ways";

export { ADDS, entriesOf } from "./collections";
export { argumentsFor, bindingOfFunction } from "./holders";
export { isOwnKey, maySpell } from "./keys";
export { EACH, EMPTY, entryOf, RESULT, type Trace, unmadeEntry } from "./tracer";
export { makerOf, type Spot, treeOf } from "./trees";
export { isAnyOpen, isGone, isReached, type Reached, routeOf } from "./ways";

/** Where the value starts: a member of an object, an instance or a module, an expression, or what receives one. */
export type Start = "own" | "instance" | "export" | "expression" | "name" | "store" | "holder" | "result" | "argument";

const NO_WORD = "\0";

const FIRST_STEPS = { expression: follow, name: bind, store, holder: holds, result: followResult };

/** `blank` is what stands in the value's place. A member that is not there is `undefined`. */
export function trace(view: FileView, home: Analysis, from: Spot, start: Start, path: Path, blank?: Blank): Trace {
  const { analysis, node } = from;
  const last = path.at(-1);
  const word =
    last === undefined || isIndex(last) || last === EMPTY ? "" : wordOf(unmadeKey(path) ?? keyOfEntry(last) ?? last);
  const tracer = new Tracer(view, home, word || NO_WORD, last === undefined ? blank : "undefined", last);
  if (t.isJSXOpeningElement(node)) followProp(tracer, analysis, node, path);
  else if (start === "argument")
    followArgument(tracer, analysis, analysis.parentOf(node) as t.CallExpression, node, path);
  else if (start === "export") followExport(tracer, analysis, path, analysis.home.isCommonJs);
  else if (start === "own" || start === "instance") followOwner(tracer, analysis, { node, side: start }, path);
  else tracer.take(FIRST_STEPS[start], analysis, node, path);
  return tracer.run();
}

/** The places that throw where the value is missing. */
export function throwingUses({ reads, needs }: Trace): Reached[] {
  return [...needs, ...reads.filter(({ analysis, node }) => throwsOnNothing(analysis, node))];
}
export { mentionsOf } from "./mentions";
