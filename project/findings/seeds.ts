/*
 * Absence enters a file by a tag, an import or a member's name. From these seeds it spreads to the names that they
 * decide, and on to their uses. Only the nodes around a seed are surveyed, so the cost follows the uses.
 */
import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { type Access, isCall } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { forEachChild } from "../../syntax/walk";
import { bindingAbsent } from "../absence/bindings";
import { throwsOnNothing, wrapped } from "../absence/context";
import { missing } from "../absence/expressions";
import { excluded } from "../absence/reachability";
import { emptyVariable } from "../absence/slots";
import { type Source, sourceHas, sourceOf, sourceOfName } from "../absence/sources";
import { memberAskedFor } from "../absence/truth";
import type { Analysis } from "../analysis/analysis";
import { importOf } from "../analysis/modules";
import { mayMemberBeAbsent } from "../analysis/questions";
import { ALWAYS, type Condition, NEVER, or, some } from "../conditions/condition";
import { VISIBLE_TRAITS } from "../facts";
import { accessKey, memberKey } from "../shapes/keys";
import { taggedMethodAround } from "./assignment-holes";
import { memberBehind } from "./calls";
import { doubtfulEntry } from "./entries";
import type { Findings } from "./finding";
import { isBlindRead } from "./holes";

/** Each node that a survey must look at, with its parent, from the outside in. */
export function nodesToSurvey(analysis: Analysis, findings: Findings): ReadonlyMap<t.Node, t.Node> {
  if (!analysis.oracle) return analysis.scopes.parents;
  const seeded = seededNodes(analysis, findings);
  const nodes = new Map<t.Node, t.Node>();
  const addWrites = (parent: t.Node): void =>
    forEachChild(parent, (node) => {
      if (t.isAssignmentExpression(node) || t.isUpdateExpression(node)) nodes.set(node, parent);
      if (!t.isFunction(node) && !t.isClass(node)) addWrites(node);
    });
  const addChildren = (parent: t.Node): void =>
    forEachChild(parent, (node) => {
      nodes.set(node, parent);
      if (seeded.has(node) || t.isImportOrExportDeclaration(node) || t.isVariableDeclaration(node)) addChildren(node);
      else if (t.isExpression(parent) && !t.isFunction(parent) && !t.isFunction(node)) addWrites(node);
    });
  addChildren(analysis.program);
  return nodes;
}

/** The seeds, and all that lies around them. */
function seededNodes(analysis: Analysis, findings: Findings): Set<t.Node> {
  const { scopes, annotations, program } = analysis;
  const seeded = new Set<t.Node>([program]);
  const seed = (start: t.Node | undefined): void => {
    for (let node = start; node && !seeded.has(node); node = scopes.parentOf(node)) seeded.add(node);
  };
  for (const { target } of annotations.all) seed(target);
  for (const holder of annotations.stubs.keys()) seed(holder);
  for (const node of annotations.constants.keys()) seed(node);
  scopes.parents.forEach((parent, node) => findings.matters(entersAt(analysis, node, parent)) && seed(node));
  const waiting = bindingsByDecider(analysis);
  const judged = new Set<Binding>();
  for (const node of seeded) {
    for (const binding of waiting.get(node) ?? []) {
      if (judged.has(binding)) continue;
      judged.add(binding);
      if (!findings.matters(isAffected(analysis, binding))) continue;
      for (const { id } of [...binding.declarations, ...binding.references]) seed(id);
    }
  }
  return seeded;
}

/** By the node that must hold a seed for a name to be affected: its scope, or at the top its own statement. */
function bindingsByDecider({ scopes, program }: Analysis): Map<t.Node, Binding[]> {
  const waiting = new Map<t.Node, Binding[]>();
  const statementOf = (node: t.Node): t.Node =>
    scopes.parentOf(node) === program ? node : statementOf(scopes.parentOf(node)!);
  for (const binding of scopes.bindings) {
    for (const { kind, node } of binding.references.length > 0 ? binding.declarations : []) {
      const isByScope = binding.scope !== scopes.program || kind === "import" || binding.writes > 0;
      const decider = kind === "parameter" ? node : isByScope ? binding.scope.node : statementOf(node);
      remember(waiting, decider, () => []).push(binding);
    }
  }
  return waiting;
}

/** When a node brings in what another file, or another object, lacks or has decided. */
function entersAt(analysis: Analysis, node: t.Node, parent: t.Node): Condition {
  const mayVary = (name: string | undefined): boolean => name !== undefined && analysis.oracle!.mayVary(name);
  switch (node.type) {
    case "MemberExpression":
    case "OptionalMemberExpression":
      if (isBlindRead(analysis, node)) return ALWAYS;
      return mayVary(accessKey(analysis, node)) ? isAccessAffected(analysis, node) : NEVER;
    case "Identifier":
      if (node.name !== "require" && !mayVary(node.name)) return NEVER;
      if (t.isTSQualifiedName(parent)) return ALWAYS;
      if (!analysis.scopes.references.has(node) || analysis.scopes.bindingOf(node)) return NEVER;
      return node.name === "require" ? ALWAYS : isUncertain(analysis, node);
    case "AssignmentExpression":
      return taggedMethodAround(analysis, node) ? ALWAYS : NEVER;
    case "CallExpression":
      return doubtfulEntry(analysis, node) ? ALWAYS : NEVER;
    case "JSXMemberExpression":
      return mayVary(node.property.name) ? ALWAYS : NEVER;
    case "ObjectProperty":
      return parent.type === "ObjectPattern" && mayVary(memberKey(analysis, node)) ? ALWAYS : NEVER;
    case "StringLiteral":
      return (parent.type === "TSLiteralType" || memberAskedFor(parent)) && mayVary(node.value) ? ALWAYS : NEVER;
    case "PrivateName":
      return parent.type === "BinaryExpression" ? ALWAYS : NEVER;
    case "Import":
    case "ImportExpression":
    case "TSImportType":
    case "MetaProperty":
      return ALWAYS;
    default:
      return parent.type === "ClassBody" && "override" in node && node.override ? ALWAYS : NEVER;
  }
}

function isAccessAffected(analysis: Analysis, access: Access): Condition {
  const user = analysis.parentOf(wrapped(analysis, access));
  const mayThrow = throwsOnNothing(analysis, access) || isCall(user) || t.isVariableDeclarator(user);
  return or(
    missing(analysis, access),
    isKnown(analysis, sourceOf(analysis, access)),
    mayThrow ? isUncertain(analysis, access) : NEVER,
  );
}

function isAffected(analysis: Analysis, binding: Binding): Condition {
  const imported = binding.declarations.length === 1 ? importOf(analysis, binding) : undefined;
  if (imported && analysis.oracle!.isOutOfReach(imported.module, imported.name))
    return excluded(analysis, binding.declarations[0]!.node);
  const callOf = (use: t.Node): t.Node | undefined => {
    const user = analysis.parentOf(use);
    return isCall(user) && user.callee === use ? user : undefined;
  };
  const call = binding.references.map(({ id }) => callOf(wrapped(analysis, id))).find(Boolean);
  return or(
    bindingAbsent(analysis, binding, "value"),
    bindingAbsent(analysis, binding, "type"),
    emptyVariable(analysis, binding),
    isKnown(analysis, sourceOfName(analysis, binding)),
    call ? isKnown(analysis, sourceOf(analysis, call)) : NEVER,
    isUncertain(analysis, binding.references[0]!.id),
  );
}

/** When the build knows something of a value, or of what calling it gives. */
function isKnown(analysis: Analysis, source: Source | null): Condition {
  const sources = source ? [source, { ...source, isCall: true }] : [];
  return some(sources.flatMap((one) => VISIBLE_TRAITS.map((trait) => sourceHas(analysis, one, trait))));
}

function isUncertain(analysis: Analysis, read: t.Node): Condition {
  const member = memberBehind(analysis, read);
  if (!member) return NEVER;
  const { name, receiver, ...narrowing } = member;
  return some([false, true].map((isRead) => mayMemberBeAbsent(analysis, receiver, name, { ...narrowing, isRead })));
}
