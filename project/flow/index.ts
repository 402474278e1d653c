import * as t from "@babel/types";
import { isAllowedFor } from "../absence/allowance";
import { throwsOnNothing } from "../absence/context";
import type { Analysis } from "../analysis/analysis";
import type { FileView } from "../file-view";
import { wordOf } from "../files/words";
import { followProp } from "./calls";
import { follow } from "./expressions";
import { holds, store } from "./holders";
import { followExport } from "./modules";
import { bind, followOwner } from "./names";
import { isIndex, type Path, type Trace, Tracer } from "./tracer";
import type { Spot } from "./trees";
import type { Reached } from "./ways";

export { isOwnKey, maySpell } from "./expressions";
export { EACH, entryOf, RESULT, type Trace } from "./tracer";
export { makerOf, type Spot, treeOf } from "./trees";
export { isAnyOpen, isGone, isReached } from "./ways";

/** Where the value starts: a member of an object, an instance or a module, an expression, or what receives one. */
export type Start = "own" | "instance" | "export" | "expression" | "name" | "store" | "holder";

const NO_WORD = "\0";

export function trace(view: FileView, home: Analysis, { analysis, node }: Spot, start: Start, path: Path): Trace {
  const tracer = new Tracer(view, home, isIndex(path.at(-1)) ? NO_WORD : wordOf(path.at(-1) ?? "") || NO_WORD);
  if (t.isJSXOpeningElement(node)) followProp(tracer, analysis, node, path);
  else if (start === "export") followExport(tracer, analysis, path, analysis.home.isCommonJs);
  else if (start === "own" || start === "instance") followOwner(tracer, analysis, { node, side: start }, path);
  else tracer.take({ expression: follow, name: bind, store, holder: holds }[start], analysis, node, path);
  return tracer.run();
}

/** The places that throw where the value is missing. */
export function throwingUses({ reads, needs }: Trace): Reached[] {
  const throws = ({ analysis, node }: Spot): boolean =>
    throwsOnNothing(analysis, node) && !isAllowedFor(analysis, node);
  return [...needs, ...reads.filter(throws)];
}
export { throwingNamesakes } from "./namesakes";
export { mentionsOf } from "./mentions";
