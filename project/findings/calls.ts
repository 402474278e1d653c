import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { type Access, accessedName, isAccess, isCall, isWrapper, stringValue, unwrap } from "../../syntax/nodes";
import { contextOf } from "../absence/context";
import { missing } from "../absence/expressions";
import type { Analysis } from "../analysis/analysis";
import { mayMemberBeAbsent } from "../analysis/questions";
import { and, NEVER, not } from "../conditions/condition";
import { shapeOf } from "../shapes/expressions";
import type { Findings } from "./finding";
import { unresolvedCall } from "./problems";

const IGNORES_RESULT = /(^|\.)(forEach|setTimeout|setInterval|queueMicrotask|requestAnimationFrame|addEventListener)$/;

/** A call whose receiver may or may not be an object that lacks the method. */
export function inspectUncertainCall(analysis: Analysis, findings: Findings, access: Access): void {
  const name = accessedName(access);
  const user = userOf(analysis, access);
  if (name === undefined || access.property.type === "PrivateName" || !user) return;
  const uncertain = mayMemberBeAbsent(analysis, shapeOf(analysis, access.object), name);
  if (uncertain === NEVER) return;
  const when = and(uncertain, not(missing(analysis, access)));
  const isDirect = isCall(user) && unwrap(user.callee) === access;
  if (isDirect && (user.optional || isResultIgnored(analysis, user) || isProbedFirst(analysis, access))) {
    findings.change(user, { type: "guard" }, when);
  } else if (!isProbedFirst(analysis, access)) {
    findings.faults.push({ node: access, problem: unresolvedCall(name), severity: "unresolved", when });
  }
}

/** What invokes the member: a call, `new`, a template, or `.call`, `.apply` and `.bind`. */
function userOf(analysis: Analysis, node: t.Node): t.Node | undefined {
  const parent = analysis.parentOf(node);
  if (isWrapper(parent)) return userOf(analysis, parent);
  if (isCall(parent) || parent.type === "NewExpression") return parent.callee === node ? parent : undefined;
  if (parent.type === "TaggedTemplateExpression") return parent.tag === node ? parent : undefined;
  const isIndirect = isAccess(parent) && parent.object === node && !parent.optional;
  return isIndirect && /^(call|apply|bind)$/.test(accessedName(parent) ?? "") ? userOf(analysis, parent) : undefined;
}

function isResultIgnored(analysis: Analysis, call: t.Node): boolean {
  if (contextOf(analysis, call) === "discarded") return true;
  const arrow = analysis.parentOf(call);
  const outer = t.isArrowFunctionExpression(arrow) && arrow.body === call ? analysis.parentOf(arrow) : undefined;
  return outer !== undefined && isCall(outer) && IGNORES_RESULT.test(pathOf(outer.callee) ?? "");
}

/** `x.m && x.m()`, `if (typeof x.m === "function") …` and the like already allow for the absence. */
function isProbedFirst(analysis: Analysis, access: Access): boolean {
  for (let child: t.Node = access, parent; (parent = analysis.scopes.parentOf(child)); child = parent) {
    if (t.isFunction(parent)) return false;
    if (t.isConditional(parent) && child === parent.consequent && probes(parent.test, access)) return true;
    if (t.isLogicalExpression(parent, { operator: "&&" }) && child === parent.right && probes(parent.left, access)) {
      return true;
    }
  }
  return false;
}

function probes(test: t.Node, access: Access): boolean {
  const node = unwrap(test);
  if (node.type === "LogicalExpression") {
    return node.operator === "&&" && (probes(node.left, access) || probes(node.right, access));
  }
  if (node.type !== "BinaryExpression") return t.isNodesEquivalent(node, access);
  if (node.operator === "in") {
    return stringValue(node.left) === accessedName(access) && t.isNodesEquivalent(node.right, access.object);
  }
  const asksForFunction = /^===?$/.test(node.operator) && stringValue(node.right) === "function";
  return (
    asksForFunction && t.isUnaryExpression(node.left, { operator: "typeof" }) && probes(node.left.argument, access)
  );
}
