/* The step of a trace into a function that a helper takes as a parameter, as `work` in `each(list, work)`. */
import * as t from "@babel/types";
import { type Call, unwrap } from "../../syntax/nodes";
import type { Analysis } from "../analysis/analysis";
import { functionsFor, passTo } from "./calls";
import { followName } from "./names";
import type { Path, Tracer } from "./tracer";

/** A step of a path: the function calls its argument `position` with the rest of the path as argument `index`. */
const callsBack = (position: number, index: number): string => `(calls ${position} with ${index})`;

/** The value is argument `index` of a call of `callee`. Says whether that is a parameter. */
export function followCallback(tracer: Tracer, analysis: Analysis, callee: t.Node, index: number, path: Path): boolean {
  const declared = analysis.scopes.bindingOf(callee)?.declarations[0];
  const fn = declared?.kind === "parameter" ? analysis.parentOf(declared.node) : undefined;
  if (!t.isFunction(fn) || declared!.node !== declared!.id) return false;
  const position = fn.params.filter((one) => !t.isIdentifier(one, { name: "this" })).indexOf(declared!.id as never);
  const onward = [callsBack(position, index), ...path];
  if (!tracer.takeAtCallers(fn, passToCallback, onward)) {
    followName(tracer, analysis, fn, onward);
    tracer.lose();
  }
  return true;
}

/** A call of a function that may be a helper with such a path. */
export function passToCallback(tracer: Tracer, analysis: Analysis, call: t.Node, [head, ...path]: Path): void {
  const [, position, index] = /^\(calls (\d+) with (\d+)\)$/.exec(head ?? "")?.map(Number) ?? [];
  const argument = position === undefined ? undefined : (call as Call).arguments[position];
  if (!argument || followCallback(tracer, analysis, unwrap(argument), index!, path)) return;
  passTo(tracer, functionsFor(tracer, analysis, unwrap(argument)), index!, path);
}
