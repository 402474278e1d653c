import * as t from "@babel/types";
import type { Choice, Swap } from "../../annotations/swaps";
import { functionOf, overloadsOf } from "../../annotations/targets";
import { remember } from "../../rules/lazy";
import { describe, nameOf } from "../../syntax/describe";
import { ownerAbsent } from "../absence/declarations";
import { picksOf } from "../absence/swaps";
import { swapsIn } from "../analysis/swaps";
import type { Analysis } from "../analysis/analysis";
import { ALWAYS, and, type Condition, NEVER, not, or, type Step } from "../conditions/condition";
import { excluded } from "../absence/reachability";
import type { Fault, Findings } from "./finding";
import { absentOwner, absentResult, ownerCircle } from "./problems";

/** Discards the bodies that lose under `@Implementation`. */
export function discardLosingBodies(analysis: Analysis, findings: Findings): void {
  const wins = new Map<t.Node | undefined, Step>();
  const lose = (part: t.Node, when: Condition): void => {
    findings.discard(part, when);
    findings.losers.set(part, when);
  };
  for (const { target } of analysis.annotations.ofKind("ImplementationOwner")) {
    const won: Step = { kind: "step", cause: undefined, condition: NEVER };
    wins.set(functionOf(target), won);
    for (const part of overloadsOf(target, analysis.scopes)) lose(part, part === target ? not(won) : not(NEVER));
  }
  for (const swap of swapsIn(analysis).swaps.values()) {
    const { choices, keepsDefault } = picksOf(analysis, swap);
    const ships: Condition = and(wins.get(swap.fn) ?? not(NEVER), not(excluded(analysis, swap.holder)));
    // A target that is annotated away keeps its own body, and so what that uses, until the existence pass.
    for (const part of [...swap.fn.params, swap.fn.body]) {
      lose(part, and(not(keepsDefault), not(excluded(analysis, swap.holder))));
    }
    for (const { owner, picked } of choices) {
      if ("binding" in owner) findings.impliedUses.push({ binding: owner.binding, at: swap.holder, when: picked });
      else wins.get(owner.fn)!.condition = or(wins.get(owner.fn)!.condition, and(picked, ships));
    }
  }
}

/** Makes a survey of the tree as it is written tell of the tree as the swaps will leave it. */
export function anticipateSwaps(analysis: Analysis, findings: Findings): void {
  discardLosingBodies(analysis, findings);
  for (const swap of swapsIn(analysis).swaps.values()) {
    for (const { owner, picked } of picksOf(analysis, swap).choices) {
      if ("fn" in owner) remember(findings.moves, owner.fn, () => []).push({ into: swap.fn, when: picked });
    }
  }
  for (const { target, owner, when } of picksOnTheWay(analysis)) {
    if ("fn" in owner) continue;
    // The target will return what the import does. A function goes with it, but a method cannot.
    const problem = absentResult(describe(target.fn), t.isMethod(target.fn));
    findings.refuse(target.fn, problem, and(ownerAbsent(analysis, owner), when));
  }
}

/** When a node lies in a body that the swaps leave out. */
export function swappedOut({ scopes }: Analysis, { losers }: Findings, start: t.Node): Condition {
  let lost = NEVER;
  for (let node: t.Node | undefined = start; node && losers.size > 0; node = scopes.parentOf(node))
    lost = or(lost, losers.get(node) ?? NEVER);
  return lost;
}

export function swapFaults(analysis: Analysis): Fault[] {
  const faults = picksOnTheWay(analysis).flatMap(({ target, owner, when, closesCircle }): Fault | [] => {
    if (!("fn" in owner)) return [];
    const names = [nameOf(target.holder) ?? "default", nameOf(owner.holder) ?? "default"] as const;
    if (closesCircle) return { node: owner.holder, problem: ownerCircle(...names), severity: "error", when };
    const isGone = excluded(analysis, owner.holder);
    return { node: target.holder, problem: absentOwner(...names), severity: "error", when: and(isGone, when) };
  });
  return faults.filter(({ when }) => when !== NEVER);
}

interface Waypoint {
  target: Swap;
  owner: Choice["owner"];
  when: Condition;
  closesCircle: boolean;
}

/** Each pick on the way from a target, through owners that are targets too, to the body that it gets. */
function picksOnTheWay(analysis: Analysis): Waypoint[] {
  const { swaps } = swapsIn(analysis);
  const owners = new Set(analysis.annotations.ofKind("ImplementationOwner").map(({ target }) => functionOf(target)));
  const picks: Waypoint[] = [];
  const follow = (chain: readonly [Swap, ...Swap[]], reached: Condition): void => {
    const current = chain.at(-1)!;
    for (const { owner, picked } of picksOf(analysis, current).choices) {
      const when = and(reached, picked, not(excluded(analysis, current.holder)));
      const next = "fn" in owner ? swaps.get(owner.fn) : undefined;
      const closesCircle = next !== undefined && chain.includes(next);
      picks.push({ target: chain[0], owner, when, closesCircle });
      if (next && !closesCircle) follow([...chain, next], when);
    }
  };
  for (const swap of swaps.values()) if (!owners.has(swap.fn)) follow([swap], ALWAYS);
  return picks;
}
