import type * as t from "@babel/types";
import { isAccess, isWrapper, unwrap } from "../../syntax/nodes";
import { type Analysis, remembered } from "../analysis/analysis";

/** What becomes of an expression's value, which decides what its absence means. */
export type Context = "discarded" | "test" | "jsx child" | "value";

export const contextOf = remembered((analysis: Analysis, node: t.Node): Context => {
  const parent = analysis.parentOf(node);
  switch (parent.type) {
    case "ExpressionStatement":
      return "discarded";
    case "IfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return "test";
    case "ForStatement":
      return node === parent.test ? "test" : "discarded";
    case "ConditionalExpression":
      return node === parent.test ? "test" : contextOf(analysis, parent);
    case "LogicalExpression":
      if (node === parent.right) return contextOf(analysis, parent);
      return parent.operator === "&&" || (parent.operator === "||" && contextOf(analysis, parent) === "test")
        ? "test"
        : "value";
    case "SequenceExpression":
      return node === parent.expressions.at(-1) ? contextOf(analysis, parent) : "discarded";
    case "UnaryExpression":
      return parent.operator === "!" ? "test" : parent.operator === "void" ? "discarded" : "value";
    case "AwaitExpression":
      return contextOf(analysis, parent) === "discarded" ? "discarded" : "value";
    case "BinaryExpression":
      return comparedWithNothing(analysis, parent) === node ? "test" : "value";
    case "CallExpression":
      return node !== parent.callee && analysis.scopes.isGlobal(parent.callee, "Boolean") ? "test" : "value";
    case "JSXElement":
    case "JSXFragment":
      return "jsx child";
    case "JSXExpressionContainer":
      return contextOf(analysis, parent);
    default:
      return isWrapper(parent) ? contextOf(analysis, parent) : "value";
  }
});

export function isEquality(operator: string): boolean {
  return /^[=!]==?$/.test(operator);
}

/** The `x` of `x === undefined` and `x == null`, which ask the same as `!x` does of a function. */
export function comparedWithNothing(analysis: Analysis, node: t.BinaryExpression): t.Node | undefined {
  const isNothing = (side: t.Node): boolean =>
    analysis.scopes.isGlobal(side, "undefined") || (side.type === "NullLiteral" && node.operator.length === 2);
  if (!isEquality(node.operator)) return undefined;
  const other = isNothing(node.right) ? node.left : isNothing(node.left) ? node.right : undefined;
  return other && isReference(other) ? other : undefined;
}

/** Merely names something. */
export function isReference(expression: t.Node): boolean {
  const node = unwrap(expression);
  return node.type === "Identifier" || isAccess(node);
}
