import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { pathOf } from "../../syntax/describe";
import { accessedName, assignedValue, isAccess, isWrapper, keyName, memberName, unwrap } from "../../syntax/nodes";
import { isEvaluatedOutside, isWritten } from "../../syntax/scopes";
import { type Analysis, once, remembered } from "../analysis/analysis";

/** A class, function or object literal of this file, or the instances of one. */
export interface Owner {
  node: t.Node;
  side: "own" | "instance";
}

/** The function or class member that gives `this` its meaning at `node`. */
export function thisBinder(analysis: Analysis, node: t.Node): t.Node | undefined {
  for (let child = node, parent; (parent = analysis.scopes.parentOf(child)); child = parent) {
    if (parent.type === "ArrowFunctionExpression" || isEvaluatedOutside(child, parent)) continue;
    if (t.isFunction(parent)) return parent;
    const isClassMember = analysis.scopes.parentOf(parent)?.type === "ClassBody";
    const isOutside =
      child.type === "Decorator" ||
      ("computed" in parent && parent.computed && "key" in parent && parent.key === child);
    if (isClassMember && !isOutside) return parent;
  }
  return undefined;
}

export function ownerOfThis(analysis: Analysis, node: t.Node): Owner | undefined {
  const binder = analysis.parentOf(node).type === "ClassBody" ? node : thisBinder(analysis, node);
  if (!binder) return undefined;
  let holder = analysis.parentOf(binder);
  while (isWrapper(holder)) holder = analysis.parentOf(holder);
  if (holder.type === "ClassBody") return { node: analysis.parentOf(holder), side: sideOf(binder) };
  if (holder.type === "ObjectExpression") return { node: holder, side: "own" };
  if (holder.type === "ObjectProperty") return { node: analysis.parentOf(holder), side: "own" };
  if (holder.type === "AssignmentExpression" && isAccess(holder.left)) {
    return isConstructorName(accessedName(holder.left)) ? undefined : ownerNamedBy(analysis, holder.left.object);
  }
  const id = holder.type === "VariableDeclarator" ? holder.id : "id" in binder ? binder.id : undefined;
  return id && isConstructorName(keyName(id)) ? { node: binder, side: "instance" } : undefined;
}

function isConstructorName(name: string | undefined): boolean {
  return /^[A-Z]/.test(name ?? "");
}

export function sideOf(member: t.Node): Owner["side"] {
  return member.type === "StaticBlock" || ("static" in member && member.static) ? "own" : "instance";
}

export function privateOwner(analysis: Analysis, name: t.PrivateName): Owner | undefined {
  for (
    let body = analysis.scopes.closest(name, t.isClassBody);
    body;
    body = analysis.scopes.closest(body, t.isClassBody)
  ) {
    const member = privateMembers(analysis, body).get(keyName(name));
    if (member) return { node: analysis.parentOf(body), side: sideOf(member) };
  }
  return undefined;
}

const privateMembers = remembered(
  (_, body: t.ClassBody) =>
    new Map(body.body.filter((member) => t.isPrivate(member)).map((member) => [memberName(member), member])),
);

/** The owner that `this`, `Name` or `Name.prototype` plainly stands for. */
export function ownerNamedBy(analysis: Analysis, expression: t.Node): Owner | undefined {
  const node = unwrap(expression);
  if (t.isFunction(node) || t.isObjectExpression(node)) return { node, side: "own" };
  if (node.type === "ThisExpression") return ownerOfThis(analysis, node);
  if (isAccess(node) && accessedName(node) === "prototype") {
    const owner = ownerNamedBy(analysis, node.object);
    return owner && owner.node.type !== "ObjectExpression" ? { node: owner.node, side: "instance" } : undefined;
  }
  const binding = analysis.scopes.bindingOf(node);
  if (binding?.declarations.length !== 1 || isWritten(binding)) return undefined;
  const declared = binding.declarations[0]!.node;
  const isPlain = declared.type === "VariableDeclarator" && declared.id.type === "Identifier";
  const value = isPlain && declared.init ? assignedValue(declared.init) : declared;
  return t.isFunction(value) || t.isClass(value) || t.isObjectExpression(value)
    ? { node: value, side: "own" }
    : undefined;
}

const MIXES = /^(Object\.assign|(Object|Reflect)\.setPrototypeOf)$/;

export interface Write {
  assignment: t.AssignmentExpression;
  name: string;
  owner: Owner | undefined;
}

/** The file's `x.name = value` and `Object.assign(x, …)`, which add members or change what they hold. */
export const writesIn = once((analysis: Analysis) => {
  const byName = new Map<string, Write[]>();
  const byOwner = new Map<t.Node, Write[]>();
  const mixins = new Map<t.Node, { source: t.Node; side: Owner["side"]; isBehind: boolean }[]>();
  for (const node of analysis.scopes.ofType("AssignmentExpression", "CallExpression")) {
    if (node.type === "AssignmentExpression" && isAccess(node.left)) {
      const name = accessedName(node.left);
      if (name === undefined) continue;
      const write = { assignment: node, name, owner: ownerNamedBy(analysis, node.left.object) };
      remember(byName, name, () => []).push(write);
      if (write.owner) remember(byOwner, write.owner.node, () => []).push(write);
    } else if (node.type === "CallExpression" && isAccess(node.callee) && MIXES.test(pathOf(node.callee) ?? "")) {
      const [target, ...sources] = node.arguments;
      const isBehind = accessedName(node.callee) !== "assign";
      const owner = target && ownerNamedBy(analysis, target);
      if (owner)
        remember(mixins, owner.node, () => []).push(
          ...sources.map((source) => ({ source, side: owner.side, isBehind })),
        );
    }
  }
  return { byName, byOwner, mixins };
});
