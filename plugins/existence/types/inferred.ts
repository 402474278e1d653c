/*
 * TypeScript infers a type from all the values that get to a place. If only an empty one is left, it infers `never`
 * for what is read from there.
 *
 *     rule("mp3") ? { name } : null               ->   null as any
 *     const all = []; all.push(absent());         ->   const all = [] as any[];
 */
import * as t from "@babel/types";
import { isNothing, isOnlyTested } from "../../../project/absence/context";
import { undefinedNode } from "../../../syntax/nodes";
import { walk } from "../../../syntax/walk";
import { anyType, type Plan } from "./plan";

export function keepInferredTypes(plan: Plan): void {
  const values = new Set<t.Node | null | undefined>();
  const variables = new Set<t.Node | undefined>();
  const functions = new Set<t.Function | undefined>();
  for (const node of plan.lost) {
    const parent = plan.parentOf(node);
    if (t.isArrayExpression(parent)) values.add(parent);
    if (t.isConditionalExpression(parent) && parent.test !== node) values.add(parent.consequent).add(parent.alternate);
    if (t.isThrowStatement(node) || (t.isReturnStatement(node) && node.argument))
      functions.add(plan.scopes.closest(node, t.isFunction));
    const reference = plan.scopes.references.get(node);
    if (reference && (reference.access === "write" || t.isMemberExpression(parent, { object: node })))
      variables.add(reference.binding?.declarations[0]!.node);
  }
  for (const node of variables) {
    if (!t.isVariableDeclarator(node) || !t.isIdentifier(node.id) || !plan.stays(node) || plan.edits.has(node))
      continue;
    if (t.isForXStatement(plan.parentOf(plan.parentOf(node)))) continue;
    const isWritten = plan.scopes
      .bindingOf(node.id)!
      .references.some(({ id, access }) => access === "write" && !plan.stays(id));
    const isList = t.isArrayExpression(node.init);
    if (isList ? !node.id.typeAnnotation : isWritten) values.add(node.init);
    if (isWritten && !node.init && !node.id.typeAnnotation)
      plan.amend(node.id, (id) => void (id.typeAnnotation = anyType()));
    if (isWritten && !node.init && !node.id.typeAnnotation) plan.loosened.add(node.id);
  }
  for (const fn of functions)
    if (fn && plan.stays(fn.body)) for (const value of keepResult(plan, fn)) values.add(value);
  for (const value of values) if (value && plan.stays(value)) widen(plan, value);
}

function widen(plan: Plan, value: t.Node): void {
  const analysis = plan.unit.analysis();
  const parent = plan.parentOf(value);
  if (isNothing(analysis, value) && !isOnlyTested(analysis, value) && !t.isJSX(plan.parentOf(parent))) plan.cast(value);
  const isEmptied = t.isArrayExpression(value) && !value.elements.some((element) => !element || plan.stays(element));
  if (isEmptied && !t.isTSAsExpression(parent)) plan.cast(value, t.tsArrayType(t.tsAnyKeyword()));
}

/** For a function that loses a way out. Gives the results from which alone its type would now be inferred. */
function keepResult(plan: Plan, fn: t.Function): (t.Node | null | undefined)[] {
  const returns: t.ReturnStatement[] = [];
  walk(fn.body, (node) => (t.isReturnStatement(node) && node.argument && returns.push(node), !t.isFunction(node)));
  if (returns.length === 0 || fn.generator || !t.isBlockStatement(fn.body)) return [];
  const left = returns.filter(plan.stays).map(({ argument }) => argument);
  const isUntyped =
    !fn.returnType && left.every((value) => isNothing(plan.unit.analysis(), value) || t.isArrayExpression(value));
  const last = fn.body.body.at(-1)!;
  const losesEnd = [...plan.lost].some((node) => t.isCompletionStatement(node) && plan.scopes.isWithin(node, last));
  const type = isUntyped ? t.tsAnyKeyword() : t.tsNeverKeyword();
  const ending = t.returnStatement(t.tsAsExpression(undefinedNode(), type));
  if (losesEnd || left.length === 0) {
    plan.amend(fn.body, ({ body }) => {
      const end = body.at(-1);
      // After a `switch` that still has all its cases, it would be unreachable code.
      if (t.isSwitchStatement(end) && end.cases.every(({ test }) => test)) end.cases.push(t.switchCase(null, [ending]));
      else if (mayComplete(end)) body.push(ending);
    });
  }
  return isUntyped ? left : [];
}

function mayComplete(node: t.Node | null | undefined): boolean {
  if (t.isBlockStatement(node)) return mayComplete(node.body.at(-1));
  if (t.isIfStatement(node)) return mayComplete(node.consequent) || mayComplete(node.alternate);
  if (t.isTryStatement(node)) return mayComplete(node.block) || (!!node.handler && mayComplete(node.handler.body));
  if (t.isSwitchStatement(node))
    return node.cases.every(({ test }) => test) || mayComplete(node.cases.at(-1)!.consequent.at(-1));
  if (t.isWhileStatement(node) || t.isForStatement(node)) return !!node.test && !t.isBooleanLiteral(node.test);
  return !t.isReturnStatement(node) && !t.isThrowStatement(node);
}
