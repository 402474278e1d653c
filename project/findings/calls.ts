import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { type Access, accessedName, isAccess, isCall, isWrapper, memberName, unwrap } from "../../syntax/nodes";
import { constantValue, isWritten } from "../../syntax/scopes";
import { isAllowedFor } from "../absence/allowance";
import { contextOf, throwsOnNothing } from "../absence/context";
import { absent, missing } from "../absence/expressions";
import type { Analysis } from "../analysis/analysis";
import { isMemberAbsent, mayMemberBeAbsent } from "../analysis/questions";
import { and, NEVER, not } from "../conditions/condition";
import { FOREIGN, type Narrowing, type Shape } from "../facts";
import type { FileView } from "../file-view";
import { patternShape } from "../shapes/bindings";
import { globalPathOf, MAKES_BUILTIN } from "../shapes/builtins";
import { shapeOf } from "../shapes/expressions";
import { accessKey } from "../shapes/keys";
import type { Findings } from "./finding";
import { fittingClass, unassignedMember, uncertainRead, unresolvedCall, unresolvedRead } from "./problems";
import { mayReach } from "./receivers";

const IGNORES_RESULT = /(^|\.)(forEach|setTimeout|setInterval|queueMicrotask|requestAnimationFrame|addEventListener)$/;

/** A call of a method that its receiver may or may not have, also by way of `const { method } = receiver`. */
export function inspectUncertainCall(
  analysis: Analysis,
  findings: Findings,
  view: FileView,
  callee: Access | t.Identifier,
): void {
  const user = userOf(analysis, callee);
  const source = user && memberBehind(analysis, callee);
  if (!source) return;
  const { name, receiver, ...narrowing } = source;
  const uncertain = mayMemberBeAbsent(analysis, receiver, name, narrowing);
  if (uncertain === NEVER) return;
  const stays = not(absent(analysis, callee));
  const guard = guardFor(analysis, callee, user);
  if (guard) return findings.change(user, { type: "guard", through: guard === "through" }, and(uncertain, stays));
  if (isAllowedFor(analysis, callee)) return;
  const when = and(mayReach(analysis, findings, view, uncertain, callee), stays);
  if (when === NEVER) return;
  const isDeclared = mayMemberBeAbsent(analysis, receiver, name, { ...narrowing, path: undefined, declaredOnly: true });
  const remedies = [{ kind: "optional-chain", node: callee } as const, { kind: "otherwise", node: callee } as const];
  const isNamesake = mayMemberBeAbsent(analysis, receiver, name, { ...narrowing, path: undefined });
  findings.faults.push({
    node: callee,
    problem: unresolvedCall(name),
    severity: "unresolved",
    when: and(when, isDeclared),
    remedies,
  });
  findings.warn(callee, fittingClass(name), and(when, isNamesake, not(isDeclared)), { remedies });
  findings.warn(callee, unassignedMember(name), and(when, not(isNamesake)), { remedies });
}

function guardFor(analysis: Analysis, callee: t.Node, user: t.Node): "direct" | "through" | undefined {
  const isDirect = isCall(user) && unwrap(user.callee) === callee;
  if (isDirect)
    return user.optional || isResultIgnored(analysis, user) || isAllowedFor(analysis, callee) ? "direct" : undefined;
  return isCalledThrough(user, callee) && isResultIgnored(analysis, user) && !isAllowedFor(analysis, callee)
    ? "through"
    : undefined;
}

/** Whether a read is a call that gets its `?.` wherever some object lacks a member of this name. */
export function isGuardedByName(analysis: Analysis, callee: t.Node, name: string): boolean {
  const user = userOf(analysis, callee);
  return !!user && memberBehind(analysis, callee)?.name === name && guardFor(analysis, callee, user) !== undefined;
}

/**
 * `x.codec.name`, where `x` may or may not have `codec`. That is an error if its own class lacks it and only some
 * subclasses bring it back. For an unknown receiver it is a warning, since a field's name says little of its object.
 */
export function inspectUncertainRead(analysis: Analysis, findings: Findings, view: FileView, read: t.Node): void {
  const source = throwsOnNothing(analysis, read) && !userOf(analysis, read) && memberBehind(analysis, read);
  if (!source) return;
  const { name, receiver, ...narrowing } = source;
  const user = analysis.parentOf(read);
  // A tag and a superclass are functions, as a callee is.
  const isRead = !t.isJSXOpeningElement(user) && !t.isClass(user);
  const question = mayMemberBeAbsent(analysis, receiver, name, { ...narrowing, isRead });
  if (question === NEVER || isAllowedFor(analysis, read)) return;
  const stays = not(t.isJSX(read) ? missing(analysis, read) : absent(analysis, read));
  const uncertain = mayReach(analysis, findings, view, question, read);
  const remedies = t.isJSX(read) ? [] : [{ kind: "optional-chain", node: read } as const];
  const isDirect = isAccess(read) && t.isMemberExpression(analysis.parentOf(read));
  const classLacks = isDirect ? isMemberAbsent(analysis, receiver, name, "any") : NEVER;
  findings.faults.push(
    {
      node: read,
      problem: unresolvedRead(name),
      severity: "unresolved",
      when: and(uncertain, classLacks, stays),
      remedies,
    },
    {
      node: read,
      problem: uncertainRead(name),
      severity: "warning",
      when: and(uncertain, not(classLacks), stays),
      remedies,
    },
  );
}

/** The member that a name or an access reads. */
export function memberBehind(
  analysis: Analysis,
  callee: t.Node,
): ({ receiver: Shape; name: string } & Narrowing) | undefined {
  if (t.isJSXMemberExpression(callee))
    return { receiver: shapeOf(analysis, callee.object), name: callee.property.name };
  const binding = analysis.scopes.bindingOf(callee);
  const access = unwrap(constantValue(binding) ?? callee);
  if (isAccess(access)) {
    const name = accessKey(analysis, access);
    if (name === undefined || access.property.type === "PrivateName") return undefined;
    return {
      receiver: shapeOf(analysis, access.object),
      name,
      madeBy: makerOf(analysis, access.object),
      path: globalPathOf(pathOf(access) ?? name),
    };
  }
  if (!binding && t.isIdentifier(callee) && analysis.scopes.references.has(callee))
    return { receiver: FOREIGN, name: callee.name, path: callee.name };
  const id = binding && !isWritten(binding) ? binding.declarations[0]!.id : undefined;
  const property = id && analysis.parentOf(id);
  const name = t.isObjectProperty(property) ? memberName(property) : undefined;
  return name === undefined ? undefined : { receiver: patternShape(analysis, analysis.parentOf(property!)), name };
}

function makerOf(analysis: Analysis, receiver: t.Node): string | undefined {
  const call = unwrap(constantValue(analysis.scopes.bindingOf(receiver)) ?? receiver);
  const method = isCall(call) && isAccess(call.callee) ? accessedName(call.callee) : undefined;
  return method !== undefined && MAKES_BUILTIN.test(method) ? method : undefined;
}

/** What invokes the member: a call, `new`, a template, or `.call`, `.apply` and `.bind`. */
export function userOf(analysis: Analysis, node: t.Node): t.Node | undefined {
  const parent = analysis.parentOf(node);
  if (isWrapper(parent)) return userOf(analysis, parent);
  if (isCall(parent) || parent.type === "NewExpression") return parent.callee === node ? parent : undefined;
  if (parent.type === "TaggedTemplateExpression") return parent.tag === node ? parent : undefined;
  const isIndirect = isAccess(parent) && parent.object === node && !parent.optional;
  return isIndirect && /^(call|apply|bind)$/.test(accessedName(parent) ?? "") ? userOf(analysis, parent) : undefined;
}

/** `callee.call(…)` or `callee.apply(…)`. */
function isCalledThrough(user: t.Node, callee: t.Node): boolean {
  const access = isCall(user) ? unwrap(user.callee) : undefined;
  return !!access && isAccess(access) && unwrap(access.object) === callee && accessedName(access) !== "bind";
}

function isResultIgnored(analysis: Analysis, call: t.Node): boolean {
  if (contextOf(analysis, call) === "discarded") return true;
  const arrow = analysis.parentOf(call);
  const outer = t.isArrowFunctionExpression(arrow) && arrow.body === call ? analysis.parentOf(arrow) : undefined;
  const attribute = t.isJSXExpressionContainer(outer) ? memberName(analysis.parentOf(outer)) : undefined;
  if (attribute !== undefined) return /^on[A-Z]/.test(attribute);
  return outer !== undefined && isCall(outer) && IGNORES_RESULT.test(pathOf(outer.callee) ?? "");
}
