/*
 * TypeScript infers a type from all the values that get to a place. If only an empty one is left, it infers `never`
 * for what is read from there.
 *
 *     rule("mp3") ? { name } : null               ->   null as any
 *     const all = []; all.push(absent());         ->   const all = [] as any[];
 */
import * as t from "@babel/types";
import { isEquality, isNothing, isOnlyTested } from "../../../project/absence/context";
import { accessedName, isAccess, isCall, memberName, undefinedNode } from "../../../syntax/nodes";
import type { Binding, Reference } from "../../../syntax/scopes";
import { walk } from "../../../syntax/walk";
import { anyType, nothingWith, type Plan } from "./plan";

export function keepInferredTypes(plan: Plan): void {
  const values = new Set<t.Node | null | undefined>();
  const compared = new Set<t.Node>();
  const variables = new Set<Binding | undefined>();
  const functions = new Set<t.Function | undefined>();
  for (const node of plan.lost) {
    const parent = plan.parentOf(node);
    if (t.isArrayExpression(parent)) values.add(parent);
    if (t.isConditionalExpression(parent) && parent.test !== node) values.add(parent.consequent).add(parent.alternate);
    if (t.isLiteral(node) || plan.edits.has(node))
      for (const literal of comparedLiterals(plan, node)) compared.add(literal);
    if (t.isObjectExpression(node)) keepOptionalMembers(plan, node);
    if (t.isThrowStatement(node) || (t.isReturnStatement(node) && node.argument))
      functions.add(plan.scopes.closest(node, t.isFunction));
    const reference = plan.scopes.references.get(node);
    if (reference && isFilling(plan, reference)) variables.add(reference.binding);
  }
  for (const literal of compared) plan.cast(literal);
  for (const binding of variables) values.add(binding && keepVariable(plan, binding));
  for (const fn of functions)
    if (fn && plan.stays(fn.body)) for (const value of keepResult(plan, fn)) values.add(value);
  for (const value of values) if (value && plan.stays(value)) widen(plan, value);
  for (const { node, change } of plan.findings) {
    if (change.type !== "constant" && change.type !== "keep") continue;
    const parent = plan.parentOf(node);
    if (t.isJSXElement(node) && plan.typeFor(node)) plan.cast(node);
    // What is left of `...(on && more)` may be `false`, which is no object.
    if (
      t.isSpreadElement(parent) &&
      t.isLogicalExpression(node, { operator: "&&" }) &&
      !plan.stays(node.right) &&
      !t.isObjectExpression(node.right)
    )
      plan.cast(node);
    if (t.isExpression(node)) plan.amend(node, voidIdleParts);
  }
}

/** TypeScript takes `(FLAG, null)` for a slip. */
function voidIdleParts(node: t.Node): void {
  if (!t.isSequenceExpression(node)) return;
  const isIdle = (part: t.Node): boolean =>
    !isCall(part) && !t.isNumericLiteral(part) && !t.isAssignmentExpression(part);
  node.expressions = node.expressions.map((part, index, { length }) =>
    index < length - 1 && isIdle(part) ? t.unaryExpression("void", part) : part,
  );
}

/** Of `on ? { name } : {}` and `...(on && { name })`, the empty side must say that there may be a `name`. */
function keepOptionalMembers(plan: Plan, record: t.ObjectExpression): void {
  const choice = plan.parentOf(record);
  const names = record.properties.flatMap((member) => memberName(member) ?? []);
  const empty = (): t.Expression => (names.length > 0 ? nothingWith(names, true) : t.objectExpression([]));
  if (t.isConditionalExpression(choice)) {
    const other = choice.consequent === record ? choice.alternate : choice.consequent;
    if (plan.stays(other) && t.isObjectExpression(other) && other.properties.length === 0) plan.amend(other, empty);
  } else if (t.isLogicalExpression(choice, { operator: "&&" }) && t.isSpreadElement(plan.parentOf(choice))) {
    plan.amend(plan.parentOf(choice) as t.SpreadElement, (spread) => {
      const isEmpty = t.isBooleanLiteral(spread.argument);
      spread.argument = isEmpty ? empty() : t.tsAsExpression(spread.argument, t.tsAnyKeyword());
    });
  }
}

/** Where a variable that loses this value is still compared with it, which its type would now rule out. */
function comparedLiterals(plan: Plan, lost: t.Node): t.Node[] {
  let [value, holder] = [lost, plan.parentOf(lost)];
  while ((t.isConditionalExpression(holder) && holder.test !== value) || t.isLogicalExpression(holder))
    [value, holder] = [holder, plan.parentOf(holder)];
  const target = t.isVariableDeclarator(holder)
    ? holder.id
    : t.isAssignmentExpression(holder)
      ? holder.left
      : undefined;
  const isSame = (other: t.Node | null | undefined): other is t.Node =>
    t.isLiteral(other) &&
    "value" in other &&
    ("value" in lost ? other.value === lost.value : t.isBooleanLiteral(other)) &&
    plan.stays(other);
  return ((target && plan.scopes.bindingOf(target)?.references) ?? []).flatMap(({ id }) => {
    const user = plan.parentOf(id);
    if (t.isSwitchStatement(user)) return user.cases.map(({ test }) => test as t.Node).filter(isSame);
    return t.isBinaryExpression(user) && isEquality(user.operator)
      ? [user.left as t.Node, user.right].filter(isSame)
      : [];
  });
}

function isFilling(plan: Plan, { id, access }: Reference): boolean {
  const user = plan.parentOf(id);
  return access === "write" || (isAccess(user) && /^(push|unshift)$/.test(accessedName(user) ?? ""));
}

/** For a variable that loses a value. Gives its first one, if its type would now be inferred from that alone. */
function keepVariable(plan: Plan, { declarations, references }: Binding): t.Node | null | undefined {
  const { node, id } = declarations[0]!;
  if (!t.isVariableDeclarator(node) || node.id !== id || !plan.stays(node) || plan.edits.has(node)) return undefined;
  if (id.typeAnnotation) return t.isArrayExpression(node.init) ? undefined : node.init;
  const isFilled = references.some((reference) => plan.stays(reference.id) && isFilling(plan, reference));
  if (isFilled || t.isForXStatement(plan.parentOf(plan.parentOf(node)))) return undefined;
  if (!node.init) plan.amend(id, () => void (id.typeAnnotation = anyType()));
  if (!node.init) plan.loosened.add(id);
  return node.init;
}

function widen(plan: Plan, value: t.Node): void {
  const analysis = plan.unit.analysis();
  const parent = plan.parentOf(value);
  if (isNothing(analysis, value) && !isOnlyTested(analysis, value) && !t.isJSX(plan.parentOf(parent))) plan.cast(value);
  if (!t.isArrayExpression(value) || t.isTSAsExpression(parent)) return;
  const left = value.elements.filter((element) => !element || plan.stays(element));
  const type = plan.typeFor(value);
  if (t.isTSTupleType(type) && left.length < value.elements.length) plan.cast(value);
  else if (!type && left.length === 0) plan.cast(value, t.tsArrayType(t.tsAnyKeyword()));
}

/** For a function that loses a way out. Gives the results from which alone its type would now be inferred. */
function keepResult(plan: Plan, fn: t.Function): (t.Node | null | undefined)[] {
  const returns: t.ReturnStatement[] = [];
  walk(fn.body, (node) => (t.isReturnStatement(node) && node.argument && returns.push(node), !t.isFunction(node)));
  if (returns.length === 0 || fn.generator || !t.isBlockStatement(fn.body)) return [];
  const left = returns.filter(plan.stays).map(({ argument }) => argument);
  const isUntyped =
    !fn.returnType && left.every((value) => isNothing(plan.unit.analysis(), value) || t.isArrayExpression(value));
  let [losesEnd, breaks] = [false, false];
  walk(fn.body.body.at(-1)!, (node) => {
    losesEnd ||= t.isCompletionStatement(node) && !plan.stays(node);
    breaks ||= t.isBreakStatement(node) && plan.stays(node);
  });
  const type = isUntyped ? t.tsAnyKeyword() : t.tsNeverKeyword();
  const ending = t.returnStatement(t.tsAsExpression(undefinedNode(), type));
  if (losesEnd || left.length === 0) {
    plan.amend(fn.body, ({ body }) => {
      const end = body.at(-1);
      // After a `switch` that still has all its cases, it would be unreachable code.
      if (
        t.isSwitchStatement(end) &&
        !breaks &&
        end.cases.every(({ test }) => test) &&
        !mayComplete(end.cases.at(-1)?.consequent.at(-1))
      )
        end.cases.push(t.switchCase(null, [ending]));
      else if (mayComplete(end) || (breaks && t.isSwitchStatement(end))) body.push(ending);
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
