import * as t from "@babel/types";
import type { Literal } from "../../annotations/model";
import { functionOf } from "../../annotations/targets";
import { isOnlyTested } from "../../project/absence/context";
import { isAccess, locatedAt, undefinedNode } from "../../syntax/nodes";
import { slotsOf } from "../../syntax/walk";
import type { Unit } from "../shared/unit";

function literalNode(value: Literal): t.Expression {
  if (value === undefined) return undefinedNode();
  if (typeof value !== "object" || value === null) return t.valueToNode(value);
  if (Array.isArray(value)) return t.arrayExpression(value.map(literalNode));
  // A plain `__proto__` key would set the prototype.
  const property = ([key, item]: [string, Literal]): t.ObjectProperty =>
    t.objectProperty(t.stringLiteral(key), literalNode(item), key === "__proto__");
  return t.objectExpression(Object.entries(value).map(property));
}

/** A literal has a narrower type than what it stands in for, and the code that follows was written for that. */
function asAny(unit: Unit, value: t.Expression): t.Expression {
  return unit.isTypeScript ? t.tsAsExpression(value, t.tsAnyKeyword()) : value;
}

export function constantFor(unit: Unit, node: t.Node, value: Literal, after: string | undefined): t.Node {
  const parent = unit.scopes().parentOf(node)!;
  const isTypeKept = typeof value === "boolean" || t.isUnaryExpression(node) || t.isJSX(node) || t.isJSX(parent);
  const isExact =
    (isTypeKept && !isAccess(parent) && !t.isBinaryExpression(parent)) || isOnlyTested(unit.analysis(), node);
  const literal = locatedAt(isExact ? literalNode(value) : asAny(unit, literalNode(value)), node);
  if (t.isJSXAttribute(parent)) return t.jsxExpressionContainer(literal);
  if (t.isObjectProperty(parent)) parent.shorthand = false;
  // f() instanceof Absent  ->  (f(), false)
  const before = after ? [slotsOf(node)[after]].flat().map((part) => effectOf(part as t.Node)) : [];
  return before.length > 0 ? locatedAt(t.sequenceExpression([...before, literal]), node) : literal;
}

function effectOf(part: t.Node): t.Expression {
  return t.isSpreadElement(part) ? t.arrayExpression([part]) : (part as t.Expression);
}

/** Gives a function or variable what `otherwise` says. The parameters stay, for its callers' types. */
export function makeStub(unit: Unit, holder: t.Node, value: Literal): t.Node {
  const fn = functionOf(holder);
  // Where its type is inferred, a list must still give types to the callbacks of its methods.
  const isList = unit.isTypeScript && Array.isArray(value) && fn && !fn.returnType;
  const list = (): t.Expression => t.tsAsExpression(literalNode(value), t.tsArrayType(t.tsAnyKeyword()));
  const literal = locatedAt(isList ? list() : asAny(unit, literalNode(value)), holder);
  if (!fn) {
    const key = t.isVariableDeclarator(holder)
      ? "init"
      : t.isAssignmentExpression(holder)
        ? "right"
        : t.isProperty(holder)
          ? "value"
          : "declaration";
    return Object.assign(holder, { [key]: literal }, t.isObjectProperty(holder) ? { shorthand: false } : {});
  }
  const predicate = predicateOf(fn);
  if (predicate && t.isIdentifier(predicate.parameterName)) {
    const { name } = predicate.parameterName;
    predicate.parameterName.name = `_${fn.params.findIndex((one) => name in t.getBindingIdentifiers(one))}`;
  }
  fn.params = fn.params.map((parameter, index) => inertParameter(unit, parameter, index)) as typeof fn.params;
  const directives = t.isBlockStatement(fn.body) ? fn.body.directives : undefined;
  const statements = value === undefined && !fn.returnType ? [] : [t.returnStatement(literal)];
  fn.body = directives ? t.blockStatement(statements, directives) : literal;
  return holder;
}

export function predicateOf({ returnType }: t.Function): t.TSTypePredicate | undefined {
  return t.isTSTypeAnnotation(returnType) && t.isTSTypePredicate(returnType.typeAnnotation)
    ? returnType.typeAnnotation
    : undefined;
}

/** Neither a default nor a pattern may run in a stub. The `_` tells `noUnusedParameters` that this is meant. */
function inertParameter(unit: Unit, parameter: t.Node, index: number): t.Node {
  if (t.isIdentifier(parameter, { name: "this" })) return parameter;
  const declared = t.isAssignmentPattern(parameter) ? parameter.left : parameter;
  const name = t.identifier(`_${index}`);
  const typeAnnotation =
    slotsOf(declared).typeAnnotation ?? (unit.isTypeScript ? t.tsTypeAnnotation(t.tsAnyKeyword()) : null);
  if (t.isRestElement(parameter)) return Object.assign(t.restElement(name), { typeAnnotation });
  if (declared !== parameter)
    return t.assignmentPattern(Object.assign(name, { typeAnnotation }), asAny(unit, undefinedNode()));
  return Object.assign(name, { typeAnnotation, optional: "optional" in parameter && parameter.optional });
}

/** `let level = absent()` becomes `let level`. */
export function withoutValue(unit: Unit, node: t.Node): t.Node {
  const typed = t.isVariableDeclarator(node) ? node.id : node;
  if (unit.isTypeScript) {
    slotsOf(typed).typeAnnotation ??= t.tsTypeAnnotation(t.tsAnyKeyword());
    if (!("static" in node && node.static) && !("optional" in node && node.optional))
      Object.assign(node, { definite: true });
  }
  return Object.assign(node, t.isVariableDeclarator(node) ? { init: null } : { value: null });
}

/** `setTool: App["setTool"]` asks for a member that the class no longer has, so it becomes optional too. */
export function anyFor(unit: Unit, type: t.Node): t.Node {
  const scopes = unit.scopes();
  const holder = scopes.parentOf(scopes.parentOf(type)!);
  if (t.isTSIndexedAccessType(type) && t.isTSPropertySignature(holder)) holder.optional = true;
  return locatedAt(t.tsAnyKeyword(), type);
}
