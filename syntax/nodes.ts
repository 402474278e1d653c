import * as t from "@babel/types";
import { slotsOf } from "./walk";

export type Access = t.MemberExpression | t.OptionalMemberExpression;
export type Call = t.CallExpression | t.OptionalCallExpression;
export type Wrapper =
  | t.ParenthesizedExpression
  | t.TSAsExpression
  | t.TSSatisfiesExpression
  | t.TSNonNullExpression
  | t.TSTypeAssertion
  | t.TSInstantiationExpression
  | t.TypeCastExpression;

const WRAPPERS = new Set([
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
  "TSInstantiationExpression",
  "TypeCastExpression",
]);

/** Parentheses and type assertions, which mean nothing at run time. */
export function isWrapper(node: t.Node): node is Wrapper {
  return WRAPPERS.has(node.type);
}

export function unwrap(node: t.Node): t.Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The value at the end of `a = b = value`. */
export function assignedValue(expression: t.Node): t.Node {
  const node = unwrap(expression);
  return t.isAssignmentExpression(node, { operator: "=" }) ? assignedValue(node.right) : node;
}

export function isAccess(node: t.Node): node is Access {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

export function isCall(node: t.Node): node is Call {
  return node.type === "CallExpression" || node.type === "OptionalCallExpression";
}

export function stringValue(node: t.Node | null | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0) return node.quasis[0]!.value.cooked;
  return undefined;
}

/** The name that a key stands for, `#x` for a private one; nothing where only running the code would tell. */
export function keyName(key: t.Node, computed?: boolean): string | undefined {
  if (key.type === "PrivateName") return `#${key.id.name}`;
  if (key.type === "NumericLiteral") return String(key.value);
  if ((key.type === "Identifier" || key.type === "JSXIdentifier") && !computed) return key.name;
  return stringValue(key);
}

/** The name of a class, object, interface or enum member. */
export function memberName(member: t.Node): string | undefined {
  if (member.type === "TSEnumMember") return keyName(member.id);
  if (member.type === "JSXAttribute") return keyName(member.name);
  return "key" in member ? keyName(member.key, "computed" in member && member.computed) : undefined;
}

export function accessedName(access: Access): string | undefined {
  return keyName(access.property, access.computed);
}

/** The identifiers, and in an assignment the member accesses, that a pattern stores into. */
export function patternTargets(pattern: t.Node | null | undefined): t.Node[] {
  if (!pattern) return [];
  const node = unwrap(pattern);
  switch (node.type) {
    case "ObjectPattern":
      return node.properties.flatMap(patternTargets);
    case "ArrayPattern":
      return node.elements.flatMap(patternTargets);
    case "ObjectProperty":
      return patternTargets(node.value);
    case "AssignmentPattern":
      return patternTargets(node.left);
    case "RestElement":
      return patternTargets(node.argument);
    case "TSParameterProperty":
      return patternTargets(node.parameter);
    default:
      return [node];
  }
}

export function patternIds(pattern: t.Node | null | undefined): t.Identifier[] {
  return patternTargets(pattern).filter((target) => target.type === "Identifier");
}

/** The specifier of `import("…")`, in either Babel's tree. */
export function dynamicImportSource(node: t.Node): t.Node | undefined {
  if (node.type === "ImportExpression") return node.source;
  return node.type === "CallExpression" && node.callee.type === "Import" ? node.arguments[0] : undefined;
}

export function enumMembers(declaration: t.TSEnumDeclaration): t.TSEnumMember[] {
  return (declaration.body ?? declaration).members;
}

export function typeArgumentsOf(node: t.Node): t.TSType[] {
  const list = slotsOf(node).typeArguments ?? slotsOf(node).typeParameters;
  return list && !Array.isArray(list) && list.type === "TSTypeParameterInstantiation" ? list.params : [];
}

/** The parameters of a function or of a TypeScript signature. */
export function parametersOf(node: t.Node): t.Node[] {
  return (slotsOf(node).params ?? slotsOf(node).parameters ?? []) as t.Node[];
}

export function returnTypeOf(node: t.Node): t.Node | undefined {
  return (slotsOf(node).returnType ?? slotsOf(node).typeAnnotation ?? undefined) as t.Node | undefined;
}

/** `void 0`, since `undefined` can be shadowed. */
export function undefinedNode(): t.UnaryExpression {
  return t.unaryExpression("void", t.numericLiteral(0));
}

/** Gives a new node the position of the one that it stands in for, so that source maps find it. */
export function locatedAt<Node extends t.Node>(node: Node, original: t.Node): Node {
  node.loc = original.loc;
  return node;
}
