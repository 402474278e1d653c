/* Work that merely stands near an absent thing, and goes with it because keeping it would have no one meaning. */
import * as t from "@babel/types";
import type { Problem } from "../../diagnostics";
import { describe, pathOf } from "../../syntax/describe";
import { type Call, isAccess, isCall, memberName } from "../../syntax/nodes";
import { methodOf } from "../absence/chains";
import { contextOf, isNothing, wrapped } from "../absence/context";
import { absent, keepsSurvivors, lacking, tagAbsent } from "../absence/expressions";
import { tagged, unreached } from "../absence/reachability";
import { denial } from "../absence/results";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, NEVER, not, some } from "../conditions/condition";
import { VISITS_ELEMENTS } from "../shapes/builtins";
import type { Findings } from "./finding";
import { inspectLostCall } from "./lost-calls";
import { lostWork, sizeOf } from "./problems";
import { remediesFor } from "./remedies";

export function inspectLostWork(analysis: Analysis, findings: Findings, node: t.Node): void {
  // The declaration around it may go as well, and all the more is lost.
  const warn = (at: t.Node, problem: Problem, when: Condition, value?: t.Node): void => {
    if (when === NEVER) return;
    const details = { within: analysis.program, ...(value && remediesFor(analysis, value)) };
    findings.warn(at, problem, and(when, not(unreached(analysis, node)), not(goesAsArgument(analysis, node))), details);
  };
  if (isCall(node) || t.isNewExpression(node)) inspectLostCall(analysis, node, warn);
  if (isCall(node) || t.isLogicalExpression(node)) inspectPartialNeed(analysis, node, warn);
  else if (t.isJSXElement(node)) inspectWrapper(analysis, node, warn);
  else if (t.isConditionalExpression(node)) inspectChoice(analysis, node, warn);
  else if (t.isSequenceExpression(node)) inspectSequence(analysis, node, warn);
  else if (t.isUnaryExpression(node, { operator: "!" })) inspectDenial(analysis, node, warn);
}

export type Warn = (at: t.Node, problem: Problem, when: Condition, value?: t.Node) => void;

/** When it lies in what is given to an absent function or component, which goes by its own right. */
function goesAsArgument(analysis: Analysis, node: t.Node): Condition {
  const ways: Condition[] = [];
  for (let child = node, parent; (parent = analysis.scopes.parentOf(child)); child = parent) {
    if ((isCall(parent) || t.isNewExpression(parent)) && child !== parent.callee)
      ways.push(absent(analysis, parent.callee));
    else if (t.isJSXElement(parent)) ways.push(tagAbsent(analysis, parent));
    else if (t.isLogicalExpression(parent, { operator: "&&" }) && child === parent.right)
      ways.push(absent(analysis, parent.left));
  }
  return some(ways);
}

function inspectWrapper(analysis: Analysis, element: t.JSXElement, warn: Warn): void {
  const gone = tagAbsent(analysis, element);
  if (gone === NEVER || element.children.length === 0) return;
  const survivors: Condition[] = [];
  const visit = (child: t.Node, stays: Condition): void => {
    const here = and(stays, not(tagged(analysis, child)));
    if (t.isJSXExpressionContainer(child) && /(^|\.)children$/.test(pathOf(child.expression) ?? ""))
      survivors.push(here);
    if (!t.isJSXElement(child) && !t.isJSXFragment(child)) return;
    const isComponent = t.isJSXElement(child) && /^[A-Z]|\./.test(pathOf(child.openingElement.name) ?? "");
    if (isComponent) survivors.push(and(here, not(tagAbsent(analysis, child))));
    for (const inner of child.children) visit(inner, here);
  };
  for (const child of element.children) visit(child, gone);
  const message = `${describe(element)} is absent, and takes its children with it (${sizeOf(element.children)})`;
  const fix =
    "To keep them, wrap them in `const Wrapper = Absent ?? Fragment`. If they should go, put @Existence on the element.";
  warn(element.openingElement, lostWork(message, fix), some(survivors));
}

function inspectChoice(analysis: Analysis, choice: t.ConditionalExpression, warn: Warn): void {
  const gone = absent(analysis, choice.test);
  if (gone === NEVER || keepsSurvivors(analysis, choice) || isNothing(analysis, choice.alternate)) return;
  const parent = analysis.parentOf(wrapped(analysis, choice));
  if (t.isLogicalExpression(parent) && parent.operator !== "&&" && parent.left === wrapped(analysis, choice)) return;
  const message =
    "the test of this '?:' is absent, so the whole value goes, though its last branch needs nothing absent";
  warn(choice.test, lostWork(message), and(gone, not(absent(analysis, choice.alternate))), choice.test);
}

/** `const result = (save(), absent())`. */
function inspectSequence(analysis: Analysis, sequence: t.SequenceExpression, warn: Warn): void {
  const gone = absent(analysis, sequence);
  for (const call of gone === NEVER ? [] : sequence.expressions.slice(0, -1).filter(isCall)) {
    const message = `the ${describe(call)} needs nothing absent, but goes with the value after it`;
    warn(call, lostWork(message), and(gone, not(absent(analysis, call))), sequence.expressions.at(-1));
  }
}

/** The part of a value that only some runs need, and what the other runs have. */
function partNeededSometimes(node: t.Node): [part: t.Node, what: string, otherRuns: string] | undefined {
  if (t.isLogicalExpression(node, { operator: "&&" }))
    return [node.right, "the right side of this '&&'", "the left side is false"];
  const [first] = isCall(node) ? node.arguments : [];
  if (t.isFunction(first) && VISITS_ELEMENTS.has(methodOf(node) ?? ""))
    return [first, "this callback", "the list is empty"];
  return first && t.isOptionalCallExpression(node) ? [first, "this argument", "its chain ends early"] : undefined;
}

/** `setPlayable(isOn && canPlay())` has a value wherever `isOn` is false, and goes all the same. */
function inspectPartialNeed(analysis: Analysis, value: t.LogicalExpression | Call, warn: Warn): void {
  const [part, what, otherRuns] = partNeededSometimes(value) ?? [];
  if (!part || absent(analysis, part) === NEVER || contextOf(analysis, value) !== "value") return;
  let whole = wrapped(analysis, value);
  while (isAccess(analysis.parentOf(whole)) || calleeOf(analysis.parentOf(whole)) === whole)
    whole = wrapped(analysis, analysis.parentOf(whole));
  const holder = analysis.parentOf(whole);
  const named = t.isVariableDeclarator(holder) ? analysis.scopes.bindingOf(holder.id)?.references : [];
  const calls = [whole, ...(named ?? []).map(({ id }) => wrapped(analysis, id))].flatMap((given) => {
    const user = analysis.parentOf(given);
    const isTaken = isCall(user) && user.callee !== given;
    return isTaken ? [and(not(lacking(analysis, user.callee)), not(unreached(analysis, user)))] : [];
  });
  const rest = lacking(analysis, isCall(value) ? value.callee : value.left);
  const message = `${what} is absent, so the call that takes the value goes, also where ${otherRuns}`;
  const when = and(absent(analysis, part), absent(analysis, value), not(rest), some(calls));
  warn(part, lostWork(message), when, t.isFunction(part) ? undefined : part);
}

const calleeOf = (node: t.Node): t.Node | undefined => (isCall(node) ? node.callee : undefined);

/** `setVisible(!isJukebox())` says what to do where there is no such thing, and goes on just that device. */
function inspectDenial(analysis: Analysis, test: t.UnaryExpression, warn: Warn): void {
  const user = analysis.parentOf(wrapped(analysis, test));
  const isHandedOn = isCall(user) || t.isNewExpression(user) || t.isAssignmentExpression(user) || t.isProperty(user);
  const attribute = t.isJSXExpressionContainer(user) ? memberName(analysis.parentOf(user)) : undefined;
  if (!isHandedOn && attribute === undefined) return;
  const targetGoes = t.isAssignmentExpression(user) ? absent(analysis, user.left) : NEVER;
  const message = "this negated result is absent, so what it is given to goes, where it might have been true";
  warn(test, lostWork(message), and(denial(analysis, test), not(targetGoes)), test);
}
