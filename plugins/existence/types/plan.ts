import * as t from "@babel/types";
import type { Shape, Value } from "../../../project/facts";
import { hasCompilerOption } from "../../../project/file-view";
import { discardedBy, type Finding } from "../../../project/findings/finding";
import { locatedAt } from "../../../syntax/nodes";
import { type Edit, remove } from "../../../syntax/rewrite";
import type { Scopes } from "../../../syntax/scopes";
import { slotsOf, walk } from "../../../syntax/walk";
import type { Unit } from "../../shared/unit";

const REPLACING = new Set(["constant", "property", "any"]);

export const anyType = (): t.TSTypeAnnotation => t.tsTypeAnnotation(t.tsAnyKeyword());

/** `{} as { [K in "play"]: any }`, whose spread adds nothing. A spread turns a number into a string, unless it is mapped. */
export function nothingWith(names: readonly string[], optional = false): t.Expression {
  const keys = [...new Set(names)].map((name) => t.tsLiteralType(literalKey(name)));
  const mapped = {
    ...t.tsMappedType(t.tsTypeParameter(keys.length > 1 ? t.tsUnionType(keys) : keys[0], null, "K"), t.tsAnyKeyword()),
    optional,
  };
  return t.tsAsExpression(
    t.objectExpression([]),
    names.some((name) => name.startsWith("[")) ? t.tsAnyKeyword() : mapped,
  );
}

export function literalKey(name: string): t.NumericLiteral | t.StringLiteral {
  return /^(0|[1-9]\d{0,14})$/.test(name) ? t.numericLiteral(Number(name)) : t.stringLiteral(name);
}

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

  isChecked(option: "noUnusedLocals" | "noUnusedParameters" | "noImplicitOverride"): boolean {
    return hasCompilerOption(this.unit.view, option);
  }

  /** None where they are not known. */
  valuesOf(shape: Shape): readonly Value[] {
    this.unit.analysis().finish();
    return this.unit.view.snapshot.linker.resolver.valuesOf(shape) ?? [];
  }

  /** The declared type that a value is held against, where that stands right beside it. */
  typeFor(value: t.Node): t.Node | undefined {
    const parent = this.parentOf(value);
    if (t.isConditionalExpression(parent) || t.isLogicalExpression(parent)) return this.typeFor(parent);
    const fn = t.isReturnStatement(parent) ? this.scopes.closest(parent, t.isFunction) : parent;
    const annotation = t.isFunction(fn)
      ? fn.returnType
      : slotsOf(t.isVariableDeclarator(parent) ? parent.id : parent).typeAnnotation;
    const type = annotation as t.Node | null | undefined;
    return t.isTSTypeAnnotation(type) ? type.typeAnnotation : (type ?? undefined);
  }

  /** Edits a node that stays, after any edit that it has already. */
  amend<Node extends t.Node>(node: Node, edit: (edited: Node) => ReturnType<Edit> | void): void {
    const earlier = this.edits.get(node);
    if (earlier === remove) return;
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
    if (!t.isTSNeverKeyword(type)) this.loosened.add(node);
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
