/*
 * Code that goes may have told TypeScript more of a value than its declaration does. The later reads say it instead.
 *
 *     name ??= absent(); show(name);                        ->   show(name!);
 *     case "mp3": …  default: unreachable(track);           ->   default: unreachable(track as never);
 */
import * as t from "@babel/types";
import { comparedWithNothing, isEquality, isOnlyTested } from "../../../project/absence/context";
import { absent } from "../../../project/absence/expressions";
import { entityAbsent } from "../../../project/absence/types";
import { type Analysis, once } from "../../../project/analysis/analysis";
import { shapeOf } from "../../../project/shapes/expressions";
import { entityShape } from "../../../project/shapes/types";
import { remember } from "../../../rules/lazy";
import { pathOf } from "../../../syntax/describe";
import { isAccess, isCall, isWrapper, undefinedNode, unwrap } from "../../../syntax/nodes";
import { slotsOf } from "../../../syntax/walk";
import type { Plan } from "./plan";

/** A name or a dotted path, and whether more was known of it than that it is not `null` or `undefined`. */
type Narrowed = [reference: t.Node, isTyped: boolean];

/** Whether a function asserts is in its signature, which may lie in a package. */
const ASSERTS = /assert|invariant|ensure/i;

export function keepNarrowing(plan: Plan): void {
  const reads = new Map<t.Node, boolean>();
  const note = (narrowed: Narrowed[], region: readonly t.Node[]): void => {
    for (const [reference, isTyped] of narrowed)
      for (const read of readsOf(plan, reference, region)) reads.set(read, isTyped || reads.get(read) === true);
  };
  for (const { node, change } of plan.findings) {
    const parent = plan.parentOf(node);
    if (change.type === "keep" && t.isLogicalExpression(node) && node.operator !== "&&" && !plan.stays(node.right)) {
      if (plan.stays(node.left) && mayBeNothing(node.left) && needsValue(plan, node))
        plan.wrap(node, t.tsNonNullExpression);
    } else if (change.type === "keep" && t.isAssignmentPattern(node) && t.isTSParameterProperty(parent)) {
      // Its field keeps its type only with a default.
      const type = (): t.TSType => (slotsOf(node.left).typeAnnotation ? t.tsNeverKeyword() : t.tsAnyKeyword());
      plan.edits.set(node, () => Object.assign(node, { right: t.tsAsExpression(undefinedNode(), type()) }));
    } else if (change.type === "keep" && t.isAssignmentPattern(node) && t.isIdentifier(node.left)) {
      note([[node.left, false]], [plan.scopes.bindingOf(node.left)?.scope.node ?? node]);
    } else if (t.isSwitchCase(node) && t.isSwitchStatement(parent) && node.test && !plan.stays(node.test)) {
      // An enum's type loses the member too.
      if (isAccess(node.test) && plan.unit.trailOf(absent(plan.unit.analysis(), node.test), node)) continue;
      note(
        discriminated(parent.discriminant),
        parent.cases.filter(({ test }) => !test),
      );
    } else if (change.type === "keep" && t.isConditional(node) && !plan.stays(node.test)) {
      // `isSong(item)` or `item.kind === Kind.Song` is decided, but the union that it told apart is not.
      const unions = narrowedBy(plan, node.test).filter(([reference, isTyped]) => isTyped && isUnion(plan, reference));
      const after =
        t.isIfStatement(node) && t.isCompletionStatement(lastOf(node.consequent)) ? statementsAfter(plan, node) : [];
      note(unions, [node.consequent, ...(node.alternate ? [node.alternate] : []), ...after]);
    } else if (change.type === "any" && isEnumMember(plan, node)) {
      // `{ kind: any }` would fit each test of a union's `kind`.
      plan.amend(node, () => t.tsNeverKeyword());
    } else if (change.type === "remove" && t.isStatement(node)) {
      const narrowed = narrowedAfter(plan, node);
      if (narrowed.length > 0) note(narrowed, statementsAfter(plan, node));
    }
  }
  for (const [read, isTyped] of reads) {
    if (isTyped) plan.cast(read, mayNeedNever(plan, read) ? t.tsNeverKeyword() : t.tsAnyKeyword());
    else if (needsValue(plan, read)) plan.wrap(read, t.tsNonNullExpression);
  }
  for (const test of testsOfUncalled(plan)) if (!reads.has(test)) plan.wrap(test, t.tsNonNullExpression);
}

function isUnion(plan: Plan, reference: t.Node): boolean {
  const values = plan.valuesOf(shapeOf(plan.unit.analysis(), reference));
  return values.length > 1 && values.some(({ kind }) => kind === "structure");
}

/** Of an enum that stays. */
function isEnumMember(plan: Plan, type: t.Node): boolean {
  if (!t.isTSTypeReference(type) || !t.isTSQualifiedName(type.typeName)) return false;
  const analysis = plan.unit.analysis();
  const [value] = plan.valuesOf(entityShape(analysis, type.typeName, type, "value"));
  return value?.kind === "primitive" && !plan.unit.trailOf(entityAbsent(analysis, type.typeName.left, "type"), type);
}

function mayBeNothing(value: t.Node): boolean {
  return t.isLogicalExpression(value)
    ? mayBeNothing(value.right)
    : isAccess(value) || isCall(value) || t.isIdentifier(value);
}

function lastOf(branch: t.Statement): t.Statement | undefined {
  return t.isBlockStatement(branch) ? branch.body.at(-1) : branch;
}

function narrowedAfter(plan: Plan, statement: t.Node): Narrowed[] {
  if (t.isReturnStatement(statement) || t.isThrowStatement(statement)) {
    const guard = guardAround(plan, statement);
    return guard ? narrowedBy(plan, guard.test) : [];
  }
  if (t.isIfStatement(statement)) {
    const last = lastOf(statement.consequent);
    return t.isCompletionStatement(last) ? narrowedBy(plan, statement.test) : last ? narrowedAfter(plan, last) : [];
  }
  const expression = t.isExpressionStatement(statement) ? statement.expression : undefined;
  if (t.isAssignmentExpression(expression)) return [[expression.left, false]];
  if (!t.isCallExpression(expression) || !ASSERTS.test(pathOf(expression.callee) ?? "")) return [];
  const [subject] = expression.arguments;
  return subject ? narrowedBy(plan, subject).map(([one, isTyped]) => [one, isTyped || one === subject]) : [];
}

function narrowedBy(plan: Plan, test: t.Node): Narrowed[] {
  const node = unwrap(test);
  if (t.isUnaryExpression(node))
    return node.operator === "typeof" ? [[node.argument, true]] : narrowedBy(plan, node.argument);
  if (t.isLogicalExpression(node)) return [node.left, node.right].flatMap((side) => narrowedBy(plan, side));
  if (isCall(node)) return node.arguments.slice(0, 1).map((argument) => [argument, true]);
  if (t.isOptionalMemberExpression(node)) return [[node, false], ...narrowedBy(plan, node.object)];
  if (!t.isBinaryExpression(node)) return [[node, false]];
  if (!isEquality(node.operator))
    return node.operator === "in" ? [[node.right, true]] : node.operator === "instanceof" ? [[node.left, true]] : [];
  const compared = comparedWithNothing(plan.unit.analysis(), node);
  return compared ? narrowedBy(plan, compared) : discriminated(node.left);
}

function discriminated(subject: t.Node): Narrowed[] {
  const node = t.isUnaryExpression(subject) ? subject.argument : subject;
  const isTag = node === subject && isAccess(node) && !t.isThisExpression(node.object);
  return isTag
    ? [
        [node.object, true],
        [node, true],
      ]
    : [[node, true]];
}

/** The `if` of which a statement is all or part of a branch. */
function guardAround(plan: Plan, statement: t.Node): t.IfStatement | undefined {
  const parent = plan.parentOf(statement);
  const guard = t.isBlockStatement(parent) ? plan.parentOf(parent) : parent;
  return t.isIfStatement(guard) ? guard : undefined;
}

/** With those after its `if`, whose other branch may narrow as well. */
function statementsAfter(plan: Plan, statement: t.Node): t.Node[] {
  const parent = plan.parentOf(statement);
  const siblings: t.Node[] = t.isBlock(parent) ? parent.body : t.isSwitchCase(parent) ? parent.consequent : [];
  const guard = guardAround(plan, statement);
  return [...siblings.slice(siblings.indexOf(statement) + 1), ...(guard ? statementsAfter(plan, guard) : [])];
}

function isPath(node: t.Node): boolean {
  return (
    t.isIdentifier(node) ||
    (isAccess(node) && !node.computed && (t.isThisExpression(node.object) || isPath(node.object)))
  );
}

const accessesIn = once(({ scopes }: Analysis) => {
  const byPath = new Map<string | undefined, t.Node[]>();
  for (const node of scopes.ofType("MemberExpression", "OptionalMemberExpression"))
    if (isPath(node)) remember(byPath, pathOf(node), () => []).push(node);
  return byPath;
});

function readsOf(plan: Plan, reference: t.Node, region: readonly t.Node[]): t.Node[] {
  if (region.length === 0 || !isPath(reference)) return [];
  const named = plan.scopes
    .bindingOf(reference)
    ?.references.flatMap(({ id, access }) => (access === "read" && t.isIdentifier(id) ? id : []));
  const all = t.isIdentifier(reference) ? named : accessesIn(plan.unit.analysis()).get(pathOf(reference));
  const parts = new Set(region);
  const isInside = (node: t.Node): node is t.Node => parts.has(node);
  return (all ?? []).filter(
    (node) => plan.stays(node) && isValue(plan, node) && (parts.has(node) || plan.scopes.closest(node, isInside)),
  );
}

/** Neither a target nor an inner link of an optional chain, which a wrapper would end. */
function isValue(plan: Plan, node: t.Node): boolean {
  const parent = plan.parentOf(node);
  const holder = t.isObjectProperty(parent) && parent.value === node ? plan.parentOf(parent) : parent;
  const isTarget =
    ((t.isAssignmentExpression(parent) || t.isForXStatement(parent) || t.isAssignmentPattern(parent)) &&
      parent.left === node) ||
    t.isUpdateExpression(parent) ||
    t.isRestElement(parent) ||
    t.isExportSpecifier(parent) ||
    t.isTSType(parent) ||
    t.isTSQualifiedName(parent) ||
    t.isArrayPattern(holder) ||
    t.isObjectPattern(holder) ||
    t.isUnaryExpression(parent, { operator: "delete" });
  return (
    !isTarget &&
    (!isWrapper(parent) || t.isTSSatisfiesExpression(parent)) &&
    !(t.isOptionalMemberExpression(node) && parent.type.startsWith("Optional"))
  );
}

function needsValue(plan: Plan, node: t.Node): boolean {
  const parent = plan.parentOf(node);
  const isAllowedFor =
    (parent.type.startsWith("Optional") && "optional" in parent && parent.optional) ||
    (t.isLogicalExpression(parent) && parent.left === node) ||
    t.isUnaryExpression(parent, { operator: "typeof" }) ||
    (t.isBinaryExpression(parent) && isEquality(parent.operator));
  return (
    !isAllowedFor &&
    !t.isExpressionStatement(parent) &&
    !isOnlyTested(plan.unit.analysis(), node) &&
    isValue(plan, node)
  );
}

/** A check that all cases are handled takes `never` alone, and `any` will not do. */
function mayNeedNever(plan: Plan, read: t.Node): boolean {
  const user = plan.parentOf(read);
  if (t.isVariableDeclarator(user)) return "typeAnnotation" in user.id && !!user.id.typeAnnotation;
  if (t.isCallExpression(user) || t.isNewExpression(user))
    return user.callee !== read && t.isStatement(plan.parentOf(user));
  return t.isTSSatisfiesExpression(user);
}

/** TypeScript takes `if (host.start) { … }` for a slip once the call in its body has gone. */
function testsOfUncalled(plan: Plan): Set<t.Node> {
  const tests = new Set<t.Node>();
  for (const node of plan.lost) {
    if (!t.isCallExpression(node)) continue;
    for (let guard: t.Node | undefined = node; (guard = plan.scopes.closest(guard, t.isIfStatement));) {
      if (!plan.stays(guard) || readsOf(plan, node.callee, [guard.consequent]).length > 0) continue;
      for (const test of readsOf(plan, node.callee, [guard.test])) tests.add(test);
    }
  }
  return tests;
}
