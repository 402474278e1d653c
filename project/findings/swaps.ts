import type * as t from "@babel/types";
import { functionOf, overloadsOf } from "../../annotations/targets";
import { picksOf, swapsIn } from "../absence/swaps";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, NEVER, not, or, type Step } from "../conditions/condition";
import { excluded } from "../absence/reachability";
import type { Findings } from "./finding";

/** Discards the bodies that lose under `@Implementation`. */
export function discardLosingBodies(analysis: Analysis, findings: Findings): void {
  const wins = new Map<t.Node | undefined, Step>();
  for (const { target } of analysis.annotations.ofKind("ImplementationOwner")) {
    const won: Step = { kind: "step", cause: undefined, condition: NEVER };
    wins.set(functionOf(target), won);
    for (const part of overloadsOf(target, analysis.scopes))
      findings.discard(part, part === target ? not(won) : not(NEVER));
  }
  for (const swap of swapsIn(analysis).swaps.values()) {
    const { choices, keepsDefault } = picksOf(analysis, swap);
    for (const part of [...swap.fn.params, swap.fn.body]) findings.discard(part, not(keepsDefault));
    const ships: Condition = and(wins.get(swap.fn) ?? not(NEVER), not(excluded(analysis, swap.holder)));
    for (const { owner, picked } of choices) {
      if ("binding" in owner) findings.impliedUses.push({ binding: owner.binding, at: swap.holder, when: picked });
      else wins.get(owner.fn)!.condition = or(wins.get(owner.fn)!.condition, and(picked, ships));
    }
  }
}
