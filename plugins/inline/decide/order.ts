import type * as t from "@babel/types";
import type { Callee, Site, Source } from "../model";
import { append } from "../tree";

/** The nearest of `callees` that a node is inside. */
export function ownerFinder(callees: readonly Callee[]): (node: t.Node, source: Source) => Callee | undefined {
  const byFunction = new Map<t.Node, Callee>(callees.map((callee) => [callee.fn, callee]));
  return (node, { scopes }) => byFunction.get(scopes.closest(node, (fn): fn is t.Node => byFunction.has(fn))!);
}

/**
 * The callees that can be inlined, each after all that it calls or holds, so that a body is copied only once it is
 * final. Those on a cycle are refused.
 */
export function inliningOrder(all: readonly Callee[], sites: readonly Site[]): Callee[] {
  const callees = all.filter(({ refusal }) => !refusal);
  const ownerOf = ownerFinder(callees);
  const needs = new Map<Callee | undefined, Callee[]>();
  for (const { call, source, callee, refusal } of sites) {
    if (!callee.refusal && (!refusal || refusal === "module-private")) append(needs, ownerOf(call, source), callee);
  }
  for (const callee of callees) append(needs, ownerOf(callee.fn, callee.source), callee);
  const groups = stronglyConnected(callees, (callee) => needs.get(callee) ?? []);
  for (const group of groups) {
    if (group.length > 1 || needs.get(group[0])?.includes(group[0]!))
      for (const callee of group) callee.refusal = "recursive";
  }
  return groups.flat().filter(({ refusal }) => !refusal);
}

/** Tarjan's algorithm, with a stack of its own, since a chain of calls can be deeper than the engine's. */
function stronglyConnected<Node>(nodes: readonly Node[], edgesOf: (node: Node) => readonly Node[]): Node[][] {
  const groups: Node[][] = [];
  const open: Node[] = [];
  /** The lowest place in `open` that each node reaches; Infinity once it is in a group. */
  const lowest = new Map<Node, number>();
  const path: { node: Node; place: number; next: number }[] = [];
  const enter = (node: Node): void => {
    lowest.set(node, open.length);
    path.push({ node, place: open.push(node) - 1, next: 0 });
  };
  for (const root of nodes) {
    if (!lowest.has(root)) enter(root);
    for (let step; (step = path.at(-1));) {
      const edge = edgesOf(step.node)[step.next];
      if (edge !== undefined && !lowest.has(edge)) enter(edge);
      else if (edge !== undefined) {
        lowest.set(step.node, Math.min(lowest.get(step.node)!, lowest.get(edge)!));
        step.next++;
      } else if (lowest.get(path.pop()!.node) === step.place) {
        groups.push(open.splice(step.place));
        for (const node of groups.at(-1)!) lowest.set(node, Infinity);
      }
    }
  }
  return groups;
}
