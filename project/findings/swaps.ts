import type * as t from "@babel/types";
import type { Swap } from "../../annotations/swaps";
import { functionOf, overloadsOf } from "../../annotations/targets";
import { nameOf } from "../../syntax/describe";
import { picksOf, swapsIn } from "../absence/swaps";
import type { Analysis } from "../analysis/analysis";
import { ALWAYS, and, type Condition, NEVER, not, or, type Step } from "../conditions/condition";
import { excluded } from "../absence/reachability";
import type { Fault, Findings } from "./finding";
import { absentOwner, ownerCircle } from "./problems";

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
    const ships: Condition = and(wins.get(swap.fn) ?? not(NEVER), not(excluded(analysis, swap.holder)));
    // A target that is annotated away keeps its own body, and so what that uses, until the existence pass.
    for (const part of [...swap.fn.params, swap.fn.body]) {
      findings.discard(part, and(not(keepsDefault), not(excluded(analysis, swap.holder))));
    }
    for (const { owner, picked } of choices) {
      if ("binding" in owner) findings.impliedUses.push({ binding: owner.binding, at: swap.holder, when: picked });
      else wins.get(owner.fn)!.condition = or(wins.get(owner.fn)!.condition, and(picked, ships));
    }
  }
}

/** What can go wrong on the way from each target, through owners that are targets too, to the body that it gets. */
export function swapFaults(analysis: Analysis): Fault[] {
  const { swaps } = swapsIn(analysis);
  const owners = new Set(analysis.annotations.ofKind("ImplementationOwner").map(({ target }) => functionOf(target)));
  const faults: Fault[] = [];
  const follow = (target: Swap, chain: readonly Swap[], reached: Condition): void => {
    const current = chain.at(-1)!;
    for (const { owner, picked } of picksOf(analysis, current).choices) {
      if (!("fn" in owner)) continue;
      const names = [nameOf(target.holder) ?? "default", nameOf(owner.holder) ?? "default"] as const;
      const when = and(reached, picked, not(excluded(analysis, current.holder)));
      const [next, gone] = [swaps.get(owner.fn), excluded(analysis, owner.holder)];
      if (next && chain.includes(next)) {
        faults.push({ node: owner.holder, problem: ownerCircle(...names), severity: "error", when });
        continue;
      }
      faults.push({ node: target.holder, problem: absentOwner(...names), severity: "error", when: and(gone, when) });
      if (next) follow(target, [...chain, next], when);
    }
  };
  for (const swap of swaps.values()) if (!owners.has(swap.fn)) follow(swap, [swap], ALWAYS);
  return faults.filter(({ when }) => when !== NEVER);
}
