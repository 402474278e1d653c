import * as t from "@babel/types";
import { bare, isGlobal, isPrimitiveLiteral } from "../tree";

/**
 * The names that a body reads, in order, before it first does anything else that could be noticed or takes a branch.
 * An argument can be evaluated in place of such a read: `return a + b` gives `a` and `b`, `return a.x + b` only `a`.
 */
export function firstReads(body: readonly t.Node[]): t.Node[] {
  const reads: t.Node[] = [];
  const all = (nodes: readonly (t.Node | null | undefined)[]): boolean => nodes.every((node) => !node || goesOn(node));
  const goesOn = (part: t.Node): boolean => {
    const node = bare(part);
    if (isRead(node)) return reads.push(node) > 0;
    if (isPrimitiveLiteral(node) || node.type === "RegExpLiteral" || t.isArrowFunctionExpression(node)) return true;
    if (node.type === "FunctionExpression" || (node.type === "ObjectMethod" && !node.computed)) return true;
    const [parts, isQuiet] = firstPartsOf(node);
    return all(parts) && isQuiet;
  };
  all(body);
  return reads;
}

/** `Math.max` counts as one read; the call site knows whether it is a harmless one. */
function isRead(node: t.Node): boolean {
  if (node.type === "MemberExpression") return !node.computed && isGlobal(node.object);
  return node.type === "Identifier" || node.type === "ThisExpression";
}

/** What a node evaluates first, always and once, and whether it then has done all that it does. */
function firstPartsOf(node: t.Node): [parts: (t.Node | null | undefined)[], isQuiet: boolean] {
  switch (node.type) {
    case "ExpressionStatement":
      return [[node.expression], true];
    case "BlockStatement":
      return [node.body, true];
    case "VariableDeclaration":
      return node.kind.endsWith("using") ? [[], false] : [node.declarations, true];
    case "VariableDeclarator":
      return [[node.init], node.id.type === "Identifier"];
    case "SequenceExpression":
      return [node.expressions, true];
    case "ArrayExpression":
      return [node.elements, true];
    case "ObjectExpression":
      return [node.properties, true];
    case "ObjectProperty":
      return node.computed ? [[node.key], false] : [[node.value], true];
    case "UnaryExpression":
      return [[node.argument], ["!", "void", "typeof"].includes(node.operator)];
    case "BinaryExpression":
      return [t.isPrivateName(node.left) ? [node.right] : [node.left, node.right], /^[=!]==$/.test(node.operator)];
    case "MemberExpression":
      return [node.computed ? [node.object, node.property] : [node.object], false];
    case "CallExpression":
    case "NewExpression":
      return [[node.callee, ...node.arguments], false];
    case "AssignmentExpression":
      return [firstPartsOfAssignment(node), false];
    case "TemplateLiteral":
      return [node.expressions.slice(0, 1), false];
    default:
      return [[onlyFirstPartOf(node)], false];
  }
}

function firstPartsOfAssignment({ left, operator, right }: t.AssignmentExpression): t.Node[] {
  const target = bare(left);
  if (operator !== "=") return ["&&=", "||=", "??="].includes(operator) ? [target] : [target, right];
  if (target.type !== "MemberExpression") return [right];
  return target.computed ? [target.object, target.property, right] : [target.object, right];
}

function onlyFirstPartOf(node: t.Node): t.Node | null | undefined {
  switch (node.type) {
    case "ReturnStatement":
    case "ThrowStatement":
    case "SpreadElement":
    case "UpdateExpression":
      return node.argument;
    case "IfStatement":
    case "ConditionalExpression":
      return node.test;
    case "LogicalExpression":
      return node.left;
    case "SwitchStatement":
      return node.discriminant;
    case "ForInStatement":
    case "ForOfStatement":
      return node.right;
    case "OptionalMemberExpression":
      return node.object;
    case "OptionalCallExpression":
      return node.callee;
    default:
      return undefined;
  }
}
