/*
 * What only removed code read, and cannot go itself, would fail `noUnusedLocals` or `noUnusedParameters`.
 *
 *     function show({ title, volume }, level) {}   ->   function show({ title, volume: _volume }, _level) {}
 */
import * as t from "@babel/types";
import { type Analysis, once } from "../../../project/analysis/analysis";
import { accessedName, isAccess, memberName } from "../../../syntax/nodes";
import type { Binding, Declaration, Reference } from "../../../syntax/scopes";
import { walk } from "../../../syntax/walk";
import { predicateOf } from "../values";
import type { Plan } from "./plan";

const REASON = "only removed code used it";

const namesIn = once(({ scopes }: Analysis) => scopes.allNames());

export function excuseUnused(plan: Plan): void {
  if (!plan.isChecked("noUnusedLocals") && !plan.isChecked("noUnusedParameters")) return;
  const bindings = new Set<Binding | undefined>();
  const classes = new Set<t.Class | undefined>();
  const names = new Set<string | undefined>();
  for (const node of plan.lost) {
    bindings.add(plan.scopes.references.get(node)?.binding);
    const name = readName(plan, node);
    if (name === undefined) continue;
    names.add(name);
    classes.add(plan.scopes.closest(node, t.isClass));
  }
  for (const binding of bindings) if (binding) excuseBinding(plan, binding);
  if (!plan.isChecked("noUnusedLocals")) return;
  for (const node of classes) if (node && plan.stays(node)) excuseMembers(plan, node, names);
}

function excuseBinding(plan: Plan, binding: Binding): void {
  const declaration = binding.declarations[0]!;
  const { kind, id, node } = declaration;
  if (!plan.stays(id ?? node) || binding.scope.seenByEval || ["import", "catch", "self", "enum member"].includes(kind))
    return;
  if (!plan.isChecked(kind.endsWith("parameter") ? "noUnusedParameters" : "noUnusedLocals")) return;
  const left = binding.references.filter((reference) => plan.stays(reference.id));
  if (left.some((reference) => isUse(plan, reference, declaration))) return;
  const statement = t.isVariableDeclarator(node) ? plan.parentOf(node) : node;
  if (t.isExportDeclaration(plan.parentOf(statement)) || t.isTSParameterProperty(node)) return;
  const fn = plan.parentOf(node);
  // A stub names its parameters itself.
  if (t.isFunction(fn) && kind === "parameter" && !plan.stays(fn.body) && !plan.edits.has(fn.body)) return;
  const isAsserted = t.isFunction(fn) && !!predicateOf(fn);
  if (isAsserted || !takesUnderscore(plan, declaration)) return plan.excuse(lineAround(plan, id ?? node), REASON);
  const holder = plan.parentOf(id!);
  let name = binding.name;
  if (name.startsWith("_") && !t.isObjectProperty(holder, { shorthand: true })) return;
  const taken = namesIn(plan.unit.analysis());
  while (taken.has(name)) name = `_${name}`;
  for (const spelt of [id!, ...left.map((reference) => reference.id)]) {
    const parent = plan.parentOf(spelt);
    const property = t.isAssignmentPattern(parent) ? plan.parentOf(parent) : parent;
    plan.amend(spelt, () => {
      if (t.isObjectProperty(property)) property.shorthand = false;
      spelt.name = name;
    });
  }
}

function isUse(plan: Plan, { id, access }: Reference, { kind, node }: Declaration): boolean {
  if (access === "write" || t.isTSTypePredicate(plan.parentOf(id))) return false;
  if (access === "update") return !t.isExpressionStatement(plan.parentOf(plan.parentOf(id)));
  return kind !== "function" || !plan.scopes.isWithin(id, node);
}

/** Where TypeScript takes a leading `_` to say that a name is meant to be unused. */
function takesUnderscore(plan: Plan, { kind, id, node }: Declaration): boolean {
  if (!id || (kind !== "parameter" && !t.isVariableDeclarator(node))) return false;
  const parent = plan.parentOf(id);
  if (t.isRestElement(parent) && t.isObjectPattern(plan.parentOf(parent))) return false;
  return kind === "parameter" || parent !== node || t.isForXStatement(plan.parentOf(plan.parentOf(node)));
}

function lineAround(plan: Plan, node: t.Node): t.Node {
  const parent = plan.parentOf(node);
  const opensLine =
    t.isStatement(node) ||
    t.isVariableDeclarator(node) ||
    t.isRestElement(node) ||
    t.isMethod(node) ||
    t.isProperty(node) ||
    t.isTSTypeElement(node);
  const isOnOwnLine = t.isTSTypeParameter(node) && node.loc?.start.line !== parent.loc?.start.line;
  // If all are unused, TypeScript says so once, where their list opens.
  if (isOnOwnLine) plan.excuse(lineAround(plan, parent), REASON);
  return opensLine || isOnOwnLine ? node : lineAround(plan, parent);
}

/** The member that a node reads. */
function readName(plan: Plan, node: t.Node): string | undefined {
  const parent = plan.scopes.parentOf(node);
  if (t.isObjectPattern(parent)) return memberName(node);
  if (!isAccess(node)) return undefined;
  const isTarget = t.isUpdateExpression(parent) || (t.isAssignmentExpression(parent) && parent.left === node);
  const isOnlyWritten = isTarget && (parent.operator === "=" || t.isExpressionStatement(plan.parentOf(parent)));
  return isOnlyWritten ? undefined : accessedName(node);
}

function excuseMembers(plan: Plan, { body }: t.Class, lostReads: ReadonlySet<string | undefined>): void {
  const unread = new Map<string | undefined, t.Node>();
  const parameters = body.body.flatMap((member) =>
    t.isClassMethod(member, { kind: "constructor" }) ? member.params : [],
  );
  for (const member of [...body.body, ...parameters].filter(plan.stays)) {
    const isPrivate = t.isPrivate(member) || ("accessibility" in member && member.accessibility === "private");
    const name = t.isTSParameterProperty(member)
      ? Object.keys(t.getBindingIdentifiers(member.parameter))[0]
      : memberName(member);
    if (isPrivate && lostReads.has(name) && !unread.has(name)) unread.set(name, member);
  }
  if (unread.size === 0) return;
  walk(body, (node) => {
    const name = plan.stays(node) ? readName(plan, node) : undefined;
    const member = unread.get(name);
    if (member && !plan.scopes.isWithin(node, member)) unread.delete(name);
  });
  for (const member of unread.values()) plan.excuse(member, REASON);
}
