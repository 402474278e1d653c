/* A value gets to a reader only where some way to it is left: a step through removed code ends a way. */
import * as t from "@babel/types";
import { functionAbsent } from "../absence/declarations";
import { absent, tagAbsent } from "../absence/expressions";
import { unreached } from "../absence/reachability";
import { type Analysis, remembered } from "../analysis/analysis";
import { ALWAYS, and, type Condition, NEVER, not, or, some, type Step } from "../conditions/condition";
import type { Spot } from "./trees";

/** One step of a trace, with all the steps that lead to it. */
export interface Way {
  /** The expression that must stay for the value to pass. */
  readonly through?: Spot;
  readonly from: Way[];
  isOpen?: Step;
}

/** A place that a trace has come to. */
export interface Reached extends Spot {
  readonly way: Way;
}

/** Further back than this, a way counts as open. */
const MOST_WEIGHED_STEPS = 200;

/** When the place stays, and the value still gets there. */
export function isReached(place: Reached): Condition {
  return and(not(isGone(place)), isAnyOpen([place.way]));
}

/** The expressions on the shortest way to a place, from there backwards. */
export function routeOf({ way }: Reached): Spot[] {
  const route: Spot[] = [];
  for (let step: Way | undefined = way; step; step = step.from[0]) if (step.through) route.push(step.through);
  return route;
}

export function isAnyOpen(ways: readonly Way[]): Condition {
  const pending: Way[] = [];
  const isOpen = (way: Way): Condition => {
    if (way.from.length === 0 || (!way.isOpen && pending.length >= MOST_WEIGHED_STEPS)) return ALWAYS;
    if (!way.isOpen) pending.push(way);
    return (way.isOpen ??= { kind: "step", cause: undefined, condition: NEVER });
  };
  const any = some(ways.map(isOpen));
  for (const way of pending)
    way.isOpen!.condition = and(way.through ? not(isGone(way.through)) : ALWAYS, some(way.from.map(isOpen)));
  return any;
}

/** When a node of any file is not run, for its own tags or for something absent around it. */
export function isGone({ analysis, node }: Spot): Condition {
  const gone = or(unreached(analysis, node), goesWithOuter(analysis, node));
  analysis.finish();
  return gone;
}

const goesWithOuter = remembered((analysis: Analysis, node: t.Node): Condition => {
  const parent = analysis.scopes.parentOf(node);
  return or(goesItself(analysis, node), parent ? goesWithOuter(analysis, parent) : NEVER);
});

function goesItself(analysis: Analysis, node: t.Node): Condition {
  if (t.isFunction(node) && !t.isMethod(node)) return functionAbsent(analysis, node);
  if (t.isJSXElement(node)) return tagAbsent(analysis, node);
  return t.isExpression(node) ? absent(analysis, node) : NEVER;
}
