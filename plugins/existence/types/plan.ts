import * as t from "@babel/types";
import { discardedBy, type Finding } from "../../../project/findings/finding";
import { locatedAt } from "../../../syntax/nodes";
import type { Edit } from "../../../syntax/rewrite";
import type { Scopes } from "../../../syntax/scopes";
import { walk } from "../../../syntax/walk";
import type { Unit } from "../../shared/unit";

const REPLACING = new Set(["constant", "property", "any"]);

export const anyType = (): t.TSTypeAnnotation => t.tsTypeAnnotation(t.tsAnyKeyword());

/** The edits of one file before they are made, to which those for its types are added. */
export class Plan {
  readonly scopes: Scopes;
  /** Each node that will not be in the output. */
  readonly lost = new Set<t.Node>();
  /** The expressions and names that will have the type `any`, though nothing in the source says so. */
  readonly loosened = new Set<t.Node>();

  constructor(
    readonly unit: Unit,
    readonly findings: readonly Finding[],
    readonly edits: Map<t.Node, Edit>,
  ) {
    this.scopes = unit.scopes();
    for (const { node, change } of findings) {
      for (const part of discardedBy(node, change))
        walk(part, (inner) => !this.lost.has(inner) && this.lost.add(inner));
    }
    for (const { node, change } of findings) if (REPLACING.has(change.type)) this.lost.add(node);
  }

  readonly stays = (node: t.Node): boolean => !this.lost.has(node);

  parentOf(node: t.Node): t.Node {
    return this.scopes.parentOf(node)!;
  }

  /** Edits a node that stays, after any edit that it has already. */
  amend<Node extends t.Node>(node: Node, edit: (edited: Node) => ReturnType<Edit> | void): void {
    const earlier = this.edits.get(node);
    this.edits.set(node, (original) => {
      const edited = (earlier ? earlier(original) : original) as Node;
      return edit(edited) ?? edited;
    });
  }

  wrap(node: t.Node, wrapper: (value: t.Expression) => t.Expression): void {
    const parent = this.parentOf(node);
    this.amend(node, (value) => {
      if (t.isObjectProperty(parent)) parent.shorthand = false;
      return locatedAt(wrapper(value as t.Expression), node);
    });
  }

  cast(node: t.Node, type: t.TSType = t.tsAnyKeyword()): void {
    if (t.isTSAnyKeyword(type)) this.loosened.add(node);
    this.wrap(node, (value) => t.tsAsExpression(value, type));
  }

  /** For the line on which a declaration starts, where TypeScript has no other way to say it. */
  excuse(declaration: t.Node, reason: string): void {
    const parent = this.parentOf(declaration);
    const opensParent =
      t.isExportDeclaration(parent) ||
      (t.isVariableDeclaration(parent) && parent.declarations.find(this.stays) === declaration);
    if (opensParent) return this.excuse(parent, reason);
    const value = ` @ts-ignore (${reason})`;
    this.amend(declaration, (node) => {
      const comments = node.leadingComments ?? [];
      // With a place, it leaves the layout of the node as it is.
      const loc = node.loc ? { ...node.loc, end: node.loc.start } : undefined;
      if (comments.at(-1)?.value !== value) node.leadingComments = [...comments, { type: "CommentLine", value, loc }];
    });
  }
}
