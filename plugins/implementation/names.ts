import type * as t from "@babel/types";
import { type Binding, lookUp, type Reference, type Scope, type Scopes } from "../../syntax/scopes";
import { walk } from "../../syntax/walk";
import { namesTarget } from "./frame";
import { isMember } from "./owners";
import type { Plan } from "./plan";

type FreeName = Pick<Reference, "binding" | "space"> & { id: { name: string } };

/** Renames whatever would capture a free name of a body in its new place, so that the name keeps its meaning. */
export function protectNames(scopes: Scopes, plans: readonly Plan[]): void {
  const taken = scopes.allNames();
  const evict = (from: Scope, { id, binding, space }: FreeName): void => {
    for (let found; (found = lookUp(from, id.name, space)) && found !== binding;) {
      // An underscore in front keeps a JSX component a component.
      let fresh = `_${found.name}`;
      while (taken.has(fresh)) fresh = `_${fresh}`;
      taken.add(fresh);
      scopes.rename(found, fresh);
    }
  };
  for (const plan of plans) {
    const { swap, winner } = plan;
    for (const free of freeNames(scopes, plan, plans)) evict(outside(scopes, swap.fn), free);
    if (!("fn" in winner) || isMember(winner.holder)) continue;
    // The owner's calls to itself are about to use the target's name, which none of its own locals may hide.
    for (const use of winner.selfUses) {
      const name = namesTarget(swap, winner)!;
      const binding = lookUp(outside(scopes, winner.fn), name);
      evict(scopes.references.get(use)!.scope, { id: { name }, binding, space: "value" });
    }
  }
}

function outside(scopes: Scopes, fn: t.Node): Scope {
  return scopes.opened.get(fn)!.parent!;
}

/** With those of the bodies that will be swapped into functions inside this one. */
function freeNames(scopes: Scopes, { winner }: Plan, plans: readonly Plan[], passed: readonly Plan[] = []): FreeName[] {
  if (!("fn" in winner)) return [{ id: winner.binding, binding: winner.binding, space: "value" }];
  const used: FreeName[] = [];
  walk(winner.fn, (node) => {
    const reference = scopes.references.get(node);
    if (reference && !winner.selfUses.includes(node)) used.push(reference);
  });
  for (const inner of plans.filter((plan) => !passed.includes(plan) && scopes.isWithin(plan.swap.fn, winner.fn))) {
    used.push(...freeNames(scopes, inner, plans, [...passed, inner]));
  }
  const isLocal = (binding: Binding | undefined): boolean =>
    !!binding && scopes.isWithin(binding.scope.node, winner.fn);
  return used.filter(({ binding }) => !isLocal(binding));
}
