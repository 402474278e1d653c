import type { Imported, Swap } from "../../annotations/swaps";
import type { Cause } from "../../diagnostics";
import { excluded } from "../../project/absence/reachability";
import { picksOf, swapsIn } from "../../project/absence/swaps";
import { and, not } from "../../project/conditions/condition";
import { nameOf } from "../../syntax/describe";
import type { Unit } from "../shared/unit";
import type { Owner, Owners } from "./owners";

/** A target that gets another body on this device. */
export interface Plan {
  swap: Swap;
  /** The owners on the way to the body; more than one where an owner is a target too. */
  chain: Owner[];
  winner: Owner | Imported;
  ownerName: string;
  causes: Cause[];
}

export function planSwaps(unit: Unit, owners: Owners): Plan[] {
  const { swaps } = swapsIn(unit.analysis());
  return [...swaps.values()].flatMap((swap) => {
    let plan: Plan | undefined;
    for (let current = owners.has(swap.fn) ? undefined : swap; current;) {
      const picked = pick(unit, current);
      if (!picked) break;
      const winner = "fn" in picked.owner ? owners.get(picked.owner.fn)! : picked.owner;
      const chain = plan?.chain ?? [];
      if ("fn" in winner && !isUsable(unit, swap, winner, chain)) return [];
      const causes = [...(plan?.causes ?? []), ...picked.causes];
      plan = { swap, chain: "fn" in winner ? [...chain, winner] : chain, winner, ownerName: picked.name, causes };
      current = "fn" in winner ? swaps.get(winner.fn) : undefined;
    }
    return plan ?? [];
  });
}

function pick(
  unit: Unit,
  swap: Swap,
): { owner: Swap["choices"][number]["owner"]; name: string; causes: Cause[] } | undefined {
  for (const { owner, annotation, picked } of picksOf(unit.analysis(), swap).choices) {
    // A target that is annotated away keeps its body, for the existence pass to remove.
    const trail = unit.trailOf(and(picked, not(excluded(unit.analysis(), swap.holder))), swap.holder);
    if (trail) return { owner, name: annotation.owner, causes: unit.causesOf(trail) };
  }
  return undefined;
}

function isUsable(unit: Unit, swap: Swap, owner: Owner, chain: readonly Owner[]): boolean {
  const target = nameOf(swap.holder) ?? "default";
  if (chain.includes(owner)) {
    const message = `the owners of '${target}' name each other in a circle, through '${owner.name}'`;
    unit.report("error", { code: "owner-mismatch", message, fix: "Let one of them keep its own body." }, owner.at);
    return false;
  }
  const trail = unit.trailOf(excluded(unit.analysis(), owner.holder), owner.holder);
  if (!trail) return true;
  const message = `'${target}' picks the owner '${owner.name}', which is absent on this device`;
  const fix = "Add the owner's rule to the @Implementation, or take @Existence off the owner: no owner ships anyway.";
  unit.report("error", { code: "absent-owner", message, fix }, swap.holder, unit.causesOf(trail));
  return false;
}
