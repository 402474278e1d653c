import * as t from "@babel/types";
import type { Literal } from "../../annotations/model";
import { functionOf, heldValue } from "../../annotations/targets";
import type { Cause, Problem, Remedy } from "../../diagnostics";
import { remember } from "../../rules/lazy";
import type { Binding } from "../../syntax/scopes";
import { forEachChild } from "../../syntax/walk";
import { and, type Condition, NEVER, not, or } from "../conditions/condition";

export type Change =
  | { type: "remove" }
  /** Only the children under `keys` stay, and run in that order in the node's place. */
  | { type: "keep"; keys: readonly string[] }
  /** A branch of `?:` whose value nobody needs goes. */
  | { type: "drop branch"; key: "consequent" | "alternate" }
  /** What is left under the key `after` must still be evaluated. */
  | { type: "constant"; value: Literal; after?: string }
  /** The value, or the function's body, is what `otherwise` says. */
  | { type: "stub"; value: Literal }
  /** `receiver.method(…)` becomes `receiver`. */
  | { type: "drop link" }
  /** A variable or field stays without its first value. */
  | { type: "drop value" }
  /** A function moves out of a `case` that goes. */
  | { type: "keep functions" }
  | { type: "property"; name: string }
  /** A type that names something absent. */
  | { type: "any" }
  /** A record or class loses a member that a type may ask for, and says to TypeScript that it has it. */
  | { type: "keep typed"; name: string }
  /** `through` where the method is called by way of `.call` or `.apply`. */
  | { type: "guard"; through?: boolean }
  /** A `case` label goes, and its body stays for the case before it. */
  | { type: "drop label" }
  | { type: "drop override" }
  /** An import or export of which only the type is left. */
  | { type: "type only" }
  /** An import that stays as a bare one if it loses its names. */
  | { type: "keep loading" }
  /** Names whose `var` went with a removed block, but are still used. */
  | { type: "declare"; name: string };

/** One change that some devices need. */
export interface Finding {
  node: t.Node;
  change: Change;
  when: Condition;
}

/** One error or warning that some devices have. */
export interface Fault {
  node: t.Node;
  problem: Problem;
  /** `unresolved` is as the `unresolvedCalls` option says. */
  severity: "error" | "warning" | "unresolved";
  when: Condition;
  /** The fault does not count where this code goes anyway; by default, its own node. */
  within?: t.Node;
  /** Told before the reasons for the absence. */
  causes?: Cause[];
  /** The fixes that an editor can apply, each to a node. */
  remedies?: { kind: Remedy["kind"]; node: t.Node }[];
}

export type FaultDetails = Pick<Fault, "within" | "causes" | "remedies">;

/** A use that the tree does not show, as `@Implementation` names its owner in a string. */
export interface ImpliedUse {
  binding: Binding;
  at: t.Node;
  when: Condition;
}

/** Gathers findings so that at most one of a node's applies: the first. */
export class Findings {
  readonly changes: Finding[] = [];
  readonly faults: Fault[] = [];
  /** When a node is left out of the output by a change to itself or its parent. */
  readonly discards = new Map<t.Node, Condition>();
  /** Of those, the parts that lose under `@Implementation`, and so are gone before absence is looked at. */
  readonly losers = new Map<t.Node, Condition>();
  readonly impliedUses: ImpliedUse[] = [];
  /** The functions whose bodies will lie in other functions, and there share their fate. */
  readonly moves = new Map<t.Node, { into: t.Node; when: Condition }[]>();
  private readonly taken = new Map<t.Node, Condition>();

  constructor(
    /** Whether a condition may hold for those whom the findings are for. Where it cannot, costly work is left undone. */
    readonly matters: (condition: Condition) => boolean = (condition) => condition !== NEVER,
  ) {}

  change(node: t.Node, change: Change, condition: Condition): void {
    if (condition === NEVER) return;
    const earlier = this.taken.get(node) ?? NEVER;
    const when = and(condition, not(earlier));
    this.taken.set(node, or(earlier, condition));
    this.changes.push({ node, change, when });
    for (const part of discardedBy(node, change)) this.discard(part, when);
  }

  remove(node: t.Node, condition: Condition): void {
    this.change(node, REMOVE, condition);
  }

  discard(node: t.Node, when: Condition): void {
    if (when === NEVER) return;
    this.discards.set(
      node,
      or(
        remember(this.discards, node, () => NEVER),
        when,
      ),
    );
  }

  refuse(node: t.Node, problem: Problem, when: Condition, details?: FaultDetails): void {
    if (when !== NEVER) this.faults.push({ node, problem, severity: "error", when, ...details });
  }

  warn(node: t.Node, problem: Problem, when: Condition, details?: FaultDetails): void {
    if (when !== NEVER) this.faults.push({ node, problem, severity: "warning", when, ...details });
  }
}

const REMOVE: Change = { type: "remove" };

function runParts(parameter: t.Node): t.Node[] {
  if (t.isAssignmentPattern(parameter)) return [...runParts(parameter.left), parameter.right];
  return t.isObjectPattern(parameter) ? parameter.properties : [];
}

/** The parts of the tree that a change leaves out. */
export function discardedBy(node: t.Node, change: Change): t.Node[] {
  const children = (goes: (key: string) => boolean): t.Node[] => {
    const found: t.Node[] = [];
    forEachChild(node, (child, key) => goes(key) && found.push(child));
    return found;
  };
  switch (change.type) {
    case "remove":
      return [node];
    case "keep":
      return children((key) => !change.keys.includes(key) && key !== "decorators");
    case "drop branch":
      return children((key) => key === change.key);
    case "drop label":
      return children((key) => key === "test");
    case "constant":
      return children((key) => key !== change.after);
    case "any":
      return children(() => true);
    case "stub":
      return functionOf(node)
        ? [...functionOf(node)!.params.flatMap(runParts), functionOf(node)!.body]
        : [heldValue(node)!];
    case "drop link":
      return (node as t.CallExpression).arguments;
    case "drop value":
      return children((key) => key === "init" || key === "value");
    case "keep functions":
      return children(() => true).filter((child) => !t.isFunctionDeclaration(child));
    default:
      return [];
  }
}
