/*
 * A value whose type becomes `any` gives no types to the callbacks that it is handed, and takes no type arguments.
 *
 *     cache.all<Track>().map((track) => track.name)   ->   cache.all().map((track: any) => track.name)
 */
import * as t from "@babel/types";
import { shapeOf } from "../../../project/shapes/expressions";
import { softenLineMarks } from "../../../syntax/line-marks";
import { accessedName, isAccess, isCall, isWrapper, memberName, typeArgumentsOf } from "../../../syntax/nodes";
import { slotsOf, walk } from "../../../syntax/walk";
import { anyType, type Plan } from "./plan";

export function typeLooseCallbacks(plan: Plan): void {
  const { loosened } = plan;
  let losesTypes = false;
  for (const { node, change } of plan.findings) {
    if (change.type === "constant" && typeof change.value !== "boolean") loosened.add(node);
    if (change.type === "stub") loosened.add(t.isVariableDeclarator(node) ? node.id : node);
    if (change.type === "any") losesTypes = true;
    if (change.type === "any") noteHolder(plan, node);
    if (change.type === "any") walk(node, (part) => inferAsAny(plan, part));
  }
  // An error that a line expects may have come from such a type.
  if (losesTypes) softenLineMarks(plan.unit.ast.program, plan.unit.lineMarks().between(0, Infinity));
  if (loosened.size === 0 && !losesTypes) return;
  const isLoose = (node: t.Node | null | undefined, seen = new Set<t.Node>()): boolean => {
    if (!node || seen.has(node)) return false;
    if (loosened.has(node) || (losesTypes && hasAbsentType(plan, node))) return true;
    return isLoose(typeSource(plan, node), seen.add(node));
  };
  walk(plan.unit.ast.program, (node) => {
    if (!plan.stays(node)) return false;
    if (isCall(node) || t.isNewExpression(node)) {
      const parameters = node.arguments.flatMap(untypedParameters);
      const hasTypes = typeArgumentsOf(node).length > 0;
      if (parameters.length === 0 && !hasTypes) return true;
      const isUntyped = isLoose(node.callee);
      const callee = typeSource(plan, node.callee);
      if (isUntyped || (t.isFunction(callee) && callee.params.some((one) => loosened.has(one))))
        annotate(plan, parameters);
      if (isUntyped && hasTypes && !t.isFunction(callee))
        plan.amend(node.callee, () => void (node.typeParameters = node.typeArguments = null));
    } else if (t.isAssignmentExpression(node)) {
      const parameters = untypedParameters(node.right);
      if (parameters.length > 0 && isLoose(node.left)) annotate(plan, parameters);
    } else {
      const [typed, value] = declaredValue(plan, node);
      if (typed && value && loosened.has(typed)) annotate(plan, untypedParameters(value));
    }
    return true;
  });
}

const PASSES_ANY =
  /^TS(TypeAnnotation|(Union|Intersection|Parenthesized|Array|IndexedAccess)Type|TypeOperator|TypeReference|TypeParameterInstantiation)$/;

/** What is declared with a type that becomes `any`, or a collection of that. A function stands for its result. */
function noteHolder(plan: Plan, type: t.Node): void {
  const parent = plan.parentOf(type);
  if (PASSES_ANY.test(parent.type)) return noteHolder(plan, parent);
  if (plan.loosened.has(parent)) return;
  plan.loosened.add(parent);
  if (!t.isTSTypeParameter(parent) || parent.constraint !== type || plan.stays(type)) return;
  // `T extends any` has no members, while `T & any` is `any`.
  if (!t.isTSTypeParameterDeclaration(plan.parentOf(parent))) return;
  const parameter = plan.scopes.bindings.find(({ declarations }) => declarations[0]!.node === parent);
  for (const use of parameter?.references.map(({ id }) => plan.parentOf(id)).filter(plan.stays) ?? []) {
    plan.amend(use as t.TSType, (kept) => t.tsIntersectionType([kept, t.tsAnyKeyword()]));
    noteHolder(plan, use);
  }
}

/** A type parameter that was inferred by way of an absent type would be `unknown` now, unless it has a default. */
function inferAsAny(plan: Plan, use: t.Node): void {
  const parameter = plan.scopes.references.get(use)?.binding?.declarations[0]!.node;
  const list = t.isTSTypeParameter(parameter) ? plan.parentOf(parameter) : undefined;
  if (!t.isTSTypeParameterDeclaration(list) || !plan.stays(list)) return;
  if (!t.isFunction(plan.parentOf(list)) && !t.isClass(plan.parentOf(list))) return;
  for (const one of list.params.slice(list.params.indexOf(parameter as t.TSTypeParameter)))
    if (!one.default || (one === parameter && t.isTSUnknownKeyword(one.default)))
      plan.amend(one, () => void (one.default = t.tsAnyKeyword()));
}

/** What has the declared type, and the value that is held against it. */
function declaredValue(plan: Plan, node: t.Node): (t.Node | null | undefined)[] {
  if (t.isVariableDeclarator(node)) return [node.id, node.init];
  if (t.isReturnStatement(node)) return [plan.scopes.closest(node, t.isFunction), node.argument];
  if (t.isArrowFunctionExpression(node)) return [node, node.body];
  return isWrapper(node) ? [node, node.expression] : t.isProperty(node) ? [node, node.value] : [];
}

/** The node from which this one takes its type. */
function typeSource(plan: Plan, node: t.Node): t.Node | null | undefined {
  const parent = plan.parentOf(node);
  if (isCall(node)) return node.callee;
  if (t.isAwaitExpression(node)) return node.argument;
  if (t.isTSNonNullExpression(node)) return node.expression;
  if (t.isLogicalExpression(node)) return node.left;
  if (isAccess(node)) {
    if (!t.isThisExpression(node.object)) return node.object;
    return plan.scopes.closest(node, t.isClassBody)?.body.find((member) => memberName(member) === accessedName(node));
  }
  const declaration = plan.scopes.references.get(node)?.binding?.declarations[0];
  if (declaration) return declaration.kind === "function" ? declaration.node : declaration.id;
  if ((!t.isPatternLike(node) && !t.isObjectProperty(node)) || slotsOf(node).typeAnnotation) return undefined;
  if (!t.isVariableDeclarator(parent)) return t.isFunction(parent) ? undefined : parent;
  const loop = plan.parentOf(plan.parentOf(parent));
  return t.isForOfStatement(loop) ? loop.right : parent.init;
}

/** By a declaration in any file. */
function hasAbsentType(plan: Plan, node: t.Node): boolean {
  if (!isAccess(node) && !isCall(node) && !t.isIdentifier(node)) return false;
  const { unit } = plan;
  const values = plan.valuesOf(shapeOf(unit.analysis(), node));
  return values.some(
    (value) =>
      value.kind === "structure" && value.structure.flavour !== "object" && unit.trailOf(value.structure.absent, node),
  );
}

/** Those of the functions that a value is or holds, which only its context gives a type. */
function untypedParameters(value: t.Node | null): t.Node[] {
  if (t.isFunction(value))
    return value.params.filter((one) => !t.isAssignmentPattern(one) && !slotsOf(one).typeAnnotation);
  if (t.isObjectExpression(value)) return value.properties.flatMap(untypedParameters);
  if (t.isArrayExpression(value)) return value.elements.flatMap(untypedParameters);
  if (t.isConditionalExpression(value)) return [value.consequent, value.alternate].flatMap(untypedParameters);
  if (t.isLogicalExpression(value)) return [value.left, value.right].flatMap(untypedParameters);
  return t.isObjectProperty(value) ? untypedParameters(value.value) : [];
}

function annotate(plan: Plan, parameters: readonly t.Node[]): void {
  for (const parameter of parameters.filter(plan.stays)) {
    plan.loosened.add(parameter);
    plan.amend(parameter, (node) => void (slotsOf(node).typeAnnotation = anyType()));
  }
}
