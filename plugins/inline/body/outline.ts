import * as t from "@babel/types";
import { analyseScopes } from "../../../syntax/analyse-scopes";
import type { Binding, Reference, Scopes } from "../../../syntax/scopes";
import { frameOf } from "../decide/changes";

/** The scopes of one function taken by itself: what it does not declare has no binding here. */
export class Outline {
  readonly scopes: Scopes;
  private readonly order = new Map<t.Node, number>();

  constructor(
    readonly fn: t.FunctionExpression,
    strict: boolean,
  ) {
    this.scopes = analyseScopes(t.program([t.expressionStatement(fn)], [], strict ? "module" : "script"));
    for (const node of this.scopes.parents.keys()) this.order.set(node, this.order.size);
  }

  /** The parameters and locals of the function itself, not of those inside it. */
  ownBindings(): Binding[] {
    return this.scopes.bindings.filter(({ scope }) => frameOf(scope) === this.fn);
  }

  isCaptured({ scope }: Reference): boolean {
    return frameOf(scope) !== this.fn;
  }

  isInLoop(node: t.Node): boolean {
    return this.scopes.closest(node, t.isLoop) !== undefined;
  }

  startsBefore(node: t.Node, other: t.Node): boolean {
    return this.order.get(node)! < this.order.get(other)!;
  }

  /** Whether `node` stands after the end of `other`. */
  follows(node: t.Node, other: t.Node): boolean {
    return this.startsBefore(other, node) && !this.scopes.isWithin(node, other);
  }
}
