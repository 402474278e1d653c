import * as t from "@babel/types";
import { describe } from "../../syntax/describe";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, NEVER, not, or, some, type Step } from "../conditions/condition";
import { type Candidate, findCandidates } from "./candidates";
import type { Finding, Findings, ImpliedUse } from "./finding";

interface Tracked extends Candidate {
  /** Removed code used it, at first or second hand. What was unused from the start is none of our business. */
  touched: Step;
  kept: Step;
}

/**
 * What is left once some nodes are discarded. A declaration is orphaned when removed code used it and no surviving
 * code does; as `kept` is a least fixed point, a cycle of orphans does not keep itself alive.
 */
export class Liveness {
  readonly orphans: Finding[] = [];
  private readonly discards: ReadonlyMap<t.Node, Condition>;
  private readonly byNode = new Map<t.Node, Tracked>();
  private readonly suspects = new Map<t.Node, Condition>();
  private readonly reasons = new Map<t.Node, Condition>();
  private readonly survivors = new Map<t.Node, Condition>();

  constructor(
    private readonly analysis: Analysis,
    { discards, impliedUses, moves, matters }: Findings,
    jsxFactories: readonly string[],
  ) {
    this.discards = discards;
    const blank = (): Step => ({ kind: "step", cause: undefined, condition: NEVER });
    const isAnythingLost = impliedUses.length + moves.size > 0 || [...discards.values()].some(matters);
    const tracked = (isAnythingLost ? findCandidates(analysis, jsxFactories) : []).map((found) => ({
      ...found,
      touched: blank(),
      kept: blank(),
    }));
    for (const candidate of tracked) for (const node of candidate.nodes) this.byNode.set(node, candidate);
    const moved = [...moves].map(([fn, targets]) => ({ fn, targets, survives: blank(), suspect: blank() }));
    for (const { fn, survives, suspect } of moved) {
      this.survivors.set(fn, survives);
      this.suspects.set(fn, suspect);
    }
    for (const { targets, survives, suspect } of moved) {
      survives.condition = some(targets.map(({ into, when }) => and(when, this.survives(into))));
      const loses = not(some(targets.map(({ when }) => when)));
      suspect.condition = or(loses, ...targets.map(({ into, when }) => and(when, this.suspect(into))));
    }
    for (const candidate of tracked) {
      this.track(
        candidate,
        impliedUses.filter(({ binding }) => binding === candidate.binding),
      );
    }
  }

  /** When a node is in the output. */
  survives(node: t.Node): Condition {
    return this.alongAncestors(node, this.survivors, and, (own) =>
      and(not(this.discards.get(own) ?? NEVER), this.byNode.get(own)?.kept ?? not(NEVER)),
    );
  }

  /** The opposite, put so that its trail has the reason, which a negation loses. */
  goes(node: t.Node): Condition {
    const goes = not(this.survives(node));
    const discarded = this.alongAncestors(node, this.reasons, or, (own) => this.discards.get(own) ?? NEVER);
    return goes.kind === "constant" ? goes : or(and(discarded, goes), goes);
  }

  /** The same as `survives`, counting only what happens around the node. */
  survivesAround(node: t.Node): Condition {
    const parent = this.analysis.scopes.parentOf(node);
    return parent ? this.survives(parent) : not(NEVER);
  }

  private suspect(node: t.Node): Condition {
    return this.alongAncestors(node, this.suspects, or, (own) =>
      or(this.discards.get(own) ?? NEVER, this.byNode.get(own)?.touched ?? NEVER),
    );
  }

  private alongAncestors(
    node: t.Node,
    known: Map<t.Node, Condition>,
    combine: typeof and,
    conditionOf: (node: t.Node) => Condition,
  ): Condition {
    if (!known.has(node)) {
      const parent = this.analysis.scopes.parentOf(node);
      const own = conditionOf(node);
      known.set(node, parent ? combine(this.alongAncestors(parent, known, combine, conditionOf), own) : own);
    }
    return known.get(node)!;
  }

  private track(candidate: Tracked, implied: readonly ImpliedUse[]): void {
    const { nodes, uses, typeUses, touched, kept } = candidate;
    const [node] = nodes as [t.Node];
    // What names only itself was unused from the start.
    const isOutside = (use: t.Node): boolean => !nodes.some((part) => this.analysis.scopes.isWithin(use, part));
    const lost = [...uses, ...typeUses].filter(isOutside).map((use) => this.suspect(use));
    touched.condition = some([...lost, ...implied.map(({ at, when }) => or(not(when), this.suspect(at)))]);
    touched.cause = this.analysis.cause(`only removed code used ${describe(node)}`, node);
    const usedAsValue = some([
      ...uses.map((use) => this.survives(use)),
      ...implied.map(({ at, when }) => and(when, this.survives(at))),
    ]);
    const usedAsType = some(typeUses.map((use) => this.survives(use)));
    kept.condition = or(not(touched), usedAsValue, usedAsType);
    if (touched.condition === NEVER) return;
    const reached = (part: t.Node): Condition => and(this.survivesAround(part), not(this.discards.get(part) ?? NEVER));
    for (const part of nodes) {
      this.orphans.push({ node: part, change: { type: "remove" }, when: and(touched, not(kept), reached(part)) });
    }
    if (t.isModuleSpecifier(node) && uses.length + implied.length > 0 && typeUses.length > 0) {
      const when = and(touched, not(usedAsValue), usedAsType, reached(node));
      this.orphans.push({ node, change: { type: "type only" }, when });
    }
  }
}
