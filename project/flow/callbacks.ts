/* The step of a trace into a function that a helper takes as a parameter, as `work` in `each(list, work)`. */
import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { type Call, unwrap } from "../../syntax/nodes";
import type { Analysis } from "../analysis/analysis";
import { functionsFor, passTo } from "./calls";
import { followName } from "./names";
import type { Path, Tracer } from "./tracer";

type Invocation = Call | t.NewExpression;

/** The calls by which a trace has entered a function, and what waits for each of them. */
interface Entries {
  readonly calls: Map<Invocation, Analysis>;
  readonly waiting: ((analysis: Analysis, call: Invocation) => void)[];
}

const entries = new WeakMap<Tracer, Map<t.Node, Entries>>();

function entriesOf(tracer: Tracer, fn: t.Node): Entries {
  if (!entries.has(tracer)) entries.set(tracer, new Map());
  return remember(entries.get(tracer)!, fn, () => ({ calls: new Map(), waiting: [] }));
}

export function noteEntry(tracer: Tracer, fn: t.Node, analysis: Analysis, call: Invocation): void {
  const { calls, waiting } = entriesOf(tracer, fn);
  if (calls.has(call)) return;
  calls.set(call, analysis);
  for (const work of [...waiting]) work(analysis, call);
}

/** A step of a path: the function calls its argument `position` with the rest of the path as argument `index`. */
const callsBack = (position: number, index: number): string => `(calls ${position} with ${index})`;

/** The value is argument `index` of a call of `callee`. Says whether that is a parameter. */
export function followCallback(tracer: Tracer, analysis: Analysis, callee: t.Node, index: number, path: Path): boolean {
  const declared = analysis.scopes.bindingOf(callee)?.declarations[0];
  const fn = declared?.kind === "parameter" ? analysis.parentOf(declared.node) : undefined;
  if (!t.isFunction(fn) || declared!.node !== declared!.id) return false;
  const position = fn.params.filter((one) => !t.isIdentifier(one, { name: "this" })).indexOf(declared!.id as never);
  const onward = [callsBack(position, index), ...path];
  const { calls, waiting } = entriesOf(tracer, fn);
  // A value that one call has brought in goes to that call's callback alone.
  const work = (there: Analysis, call: Invocation): void => tracer.take(passToCallback, there, call, onward);
  for (const [call, there] of calls) work(there, call);
  if (calls.size > 0) waiting.push(work);
  else {
    followName(tracer, analysis, fn, onward);
    tracer.lose();
  }
  return true;
}

/** A call of a function that may be a helper with such a path. */
export function passToCallback(tracer: Tracer, analysis: Analysis, call: t.Node, [head, ...path]: Path): void {
  const [, position, index] = /^\(calls (\d+) with (\d+)\)$/.exec(head ?? "")?.map(Number) ?? [];
  const argument = position === undefined ? undefined : (call as Invocation).arguments[position];
  if (!argument || followCallback(tracer, analysis, unwrap(argument), index!, path)) return;
  passTo(tracer, functionsFor(tracer, analysis, unwrap(argument)), index!, path);
}
