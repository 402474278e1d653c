/* The holes that assignments leave, where they go and their targets stay. */
import * as t from "@babel/types";
import { type Access, isAccess, unwrap } from "../../syntax/nodes";
import { accessOf } from "../../syntax/roles";
import { walk } from "../../syntax/walk";
import { blankOf, followsProbe } from "../absence/allowance";
import { isNothing, throwsOnNothing } from "../absence/context";
import { absent } from "../absence/expressions";
import { isSame } from "../absence/proofs";
import { stubbed, tagged } from "../absence/reachability";
import { assignmentsTo, emptyVariable, insists, starved } from "../absence/slots";
import type { Analysis } from "../analysis/analysis";
import { ALWAYS, and, type Condition, NEVER, not, or, some } from "../conditions/condition";
import type { FileView } from "../file-view";
import { argumentsFor, isReached, type Spot, type Trace } from "../flow";
import { globalNamedBy, receiverShape } from "../shapes/expressions";
import { accessKey, memberKey } from "../shapes/keys";
import { ownerNamedBy, thisBinder, writesIn } from "../shapes/owners";
import type { Findings } from "./finding";
import type { Hole } from "./holes";

/** `if (!codec) codec = absent()` is a default value. And a member that nothing else gives a value has none. */
export function assignmentHole(
  analysis: Analysis,
  findings: Findings,
  view: FileView,
  assignment: t.AssignmentExpression,
): Hole | undefined {
  const { right: value } = assignment;
  const [target, lost] = [unwrap(assignment.left), absent(analysis, value)];
  const method = taggedMethodAround(analysis, assignment);
  if (method && isAccess(target)) return fieldHole(analysis, findings, view, assignment, method);
  if (lost === NEVER || t.isPattern(target)) return undefined;
  const name = isAccess(target) ? accessKey(analysis, target) : undefined;
  const base = {
    at: value,
    from: target,
    start: isAccess(target) ? "store" : "name",
    path: [] as string[],
    blank: blankOf(analysis, target),
    value,
  } as const;
  const stays = and(lost, not(absent(analysis, target)));
  const isLater = (read: Spot): boolean =>
    read.analysis !== analysis || (read.node.start ?? 0) > (assignment.start ?? 0);
  if (followsProbe(analysis, assignment) || (insists(analysis, assignment) && assignment.operator !== "="))
    return { ...base, subject: "this default value", when: stays, counts: isLater };
  const binding = analysis.scopes.bindingOf(target);
  const declared = binding?.declarations[0]!.node;
  if (t.isVariableDeclarator(declared) && isNothing(analysis, declared.init) && isOnOneBranch(analysis, assignment))
    return {
      ...base,
      subject: "the value on this branch",
      when: stays,
      counts: (read) => isLater(read) && !followsAssignment(read),
    };
  if (binding && assignmentsTo(analysis, binding)[0] === assignment)
    return {
      ...base,
      subject: `the only value of '${binding.name}'`,
      when: and(stays, emptyVariable(analysis, binding)),
    };
  if (name === undefined || assignment.operator !== "=") return undefined;
  if (!findings.matters(stays)) return undefined;
  if (globalNamedBy(analysis, target)) {
    const when = and(stays, view.snapshot.linker.writes.allGone(name, analysis.home));
    return { ...base, subject: `the only value of the global '${name}'`, when, global: name };
  }
  return {
    ...base,
    subject: `the value of '${name}'`,
    ...onlyWrite(analysis, view, target as Access, name, stays),
  };
}

/** A write to an unknown receiver counts only if the object gets there. */
function onlyWrite(
  analysis: Analysis,
  view: FileView,
  target: Access,
  name: string,
  goes: Condition,
): Pick<Hole, "when" | "holds" | "stays" | "member"> {
  const holder = receiverShape(analysis, target);
  analysis.finish();
  const { linker } = view.snapshot;
  const isOnly = or(starved(analysis, target), linker.neverGiven(holder, name, analysis.home));
  const mayBeOnly = startsWithout(analysis, target, name)
    ? ALWAYS
    : linker.neverGiven(holder, name, analysis.home, "sure");
  const holds = ({ writes }: Trace): Condition => or(isOnly, not(some(writes.map(isReached))));
  const isFirst = or(isOnly, mayBeOnly);
  const next = linker.resolver.valuesOf(holder)?.length ? [] : readsAfter(analysis, target);
  if (next.length === 0) return { when: and(goes, isFirst), holds, member: name };
  // Nothing shows that an unknown object had a value before, for the code that goes on to use the new one.
  return { when: goes, stays: ({ node }) => (next.includes(node) ? ALWAYS : isOnly), member: name };
}

/** The reads of a member in the statements after an assignment to it, up to the next that assigns it. */
function readsAfter(analysis: Analysis, target: Access): t.Node[] {
  const statement = analysis.parentOf(analysis.parentOf(target));
  const block = analysis.parentOf(statement);
  const reads: t.Node[] = [];
  let isWritten = false;
  for (const other of t.isExpressionStatement(statement) && t.isBlock(block) ? block.body : []) {
    walk(other, (node) => {
      if (node === target || !isAccess(node) || !isSame(node, target)) return;
      const isLater = (node.start ?? 0) > (statement.end ?? 0);
      // A use before it shows that there was a value.
      isWritten ||= !isLater || accessOf(node, analysis.scopes.parents) !== "read";
      if (!isWritten && throwsOnNothing(analysis, node)) reads.push(node);
    });
  }
  return reads;
}

/** The object, or one that this file passes for it, is a literal that has no such member. */
function startsWithout(analysis: Analysis, { object }: Access, name: string): boolean {
  const declared = analysis.scopes.bindingOf(unwrap(object))?.declarations[0]!.node;
  const fn = declared && analysis.parentOf(declared);
  const isOther = (part: t.Node): boolean => !t.isSpreadElement(part) && (memberKey(analysis, part) ?? name) !== name;
  return (t.isFunction(fn) ? argumentsFor(analysis, fn, declared!) : [object]).some((one) => {
    const literal = ownerNamedBy(analysis, one)?.node;
    return t.isObjectExpression(literal) && literal.properties.every(isOther);
  });
}

/** The method with a tag of its own in which `this.name = …` stands. */
export function taggedMethodAround(analysis: Analysis, { left }: t.AssignmentExpression): t.Node | undefined {
  const method = isAccess(left) && t.isThisExpression(left.object) ? thisBinder(analysis, left) : undefined;
  const isTagged = method && or(tagged(analysis, method), stubbed(analysis, method)) !== NEVER;
  return isTagged && t.isClassBody(analysis.parentOf(method)) ? method : undefined;
}

/** A field that only an absent method assigns has no value. */
function fieldHole(
  analysis: Analysis,
  findings: Findings,
  view: FileView,
  assignment: t.AssignmentExpression,
  method: t.Node,
): Hole | undefined {
  const target = assignment.left as Access;
  const name = accessKey(analysis, target);
  const stays = and(or(tagged(analysis, method), stubbed(analysis, method)), not(absent(analysis, target)));
  if (name === undefined || isNothing(analysis, assignment.right) || !findings.matters(stays)) return undefined;
  const [first] =
    writesIn(analysis)
      .byName.get(name)
      ?.filter((write) => taggedMethodAround(analysis, write.assignment)) ?? [];
  if (first?.assignment !== assignment) return undefined;
  const around = analysis.parentOf(method);
  return {
    at: assignment,
    around,
    subject: `the only assignment of '${name}'`,
    ...onlyWrite(analysis, view, target, name, stays),
    from: target,
    start: "store",
    path: [],
    blank: blankOf(analysis, target),
    fix: "Give the field a first value.",
  };
}

function isOnOneBranch(analysis: Analysis, assignment: t.Node): boolean {
  const around = analysis.scopes.closest(
    assignment,
    (node) => t.isConditional(node) || t.isSwitchCase(node) || t.isFunction(node) || t.isTryStatement(node),
  );
  return around !== undefined && !t.isFunction(around);
}

/** Whether a statement before the read, in a block around it, plainly assigns the variable. */
export function followsAssignment({ analysis, node }: Spot): boolean {
  const binding = analysis.scopes.bindingOf(node);
  return !!binding?.references.some(({ id, access }) => {
    const assignment = analysis.parentOf(id);
    if (access === "read" || !t.isAssignmentExpression(assignment) || (id.start ?? 0) > (node.start ?? 0)) return false;
    const statement = analysis.parentOf(assignment);
    const isSure = followsProbe(analysis, assignment) || analysis.scopes.isWithin(node, analysis.parentOf(statement));
    return isSure;
  });
}
