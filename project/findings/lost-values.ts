/* The holes that are left where all the code that gives a value goes, though the value itself needs nothing absent. */
import * as t from "@babel/types";
import { describe, pathOf } from "../../syntax/describe";
import { type Access, memberName } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { blankOf, isAllowedFor } from "../absence/allowance";
import { receiverOf } from "../absence/chains";
import { isNothing, isReference, throwsOnNothing } from "../absence/context";
import { absent } from "../absence/expressions";
import { provesThere } from "../absence/proofs";
import { stubbed, stubbedParts } from "../absence/reachability";
import { emptyVariable, starvedUse } from "../absence/slots";
import { and, type Condition, NEVER, not, or, some, step } from "../conditions/condition";
import { isGone } from "../flow";
import { accessKey } from "../shapes/keys";
import { sideOf, writesIn } from "../shapes/owners";
import { returnsOf } from "../shapes/results";
import { tellHole } from "./hole-readers";
import { emptyField, hole } from "./problems";
import type { Remains } from "./remains";

/** `let sum; if (absent()) sum = 1;` */
export function inspectUnsetVariable(remains: Remains, declarator: t.VariableDeclarator): void {
  const { analysis, findings, view } = remains;
  const binding = isNothing(analysis, declarator.init) ? analysis.scopes.bindingOf(declarator.id) : undefined;
  if (!binding?.writes || t.isForXStatement(analysis.parentOf(analysis.parentOf(declarator)))) return;
  const writes = binding.references.filter(({ access }) => access === "write" || access === "update");
  // Where the values themselves are absent, it is told at the assignment.
  const when = and(remains.allGo(writes.map(({ id }) => id)), not(emptyVariable(analysis, binding)));
  tellHole(analysis, findings, view, {
    at: declarator,
    around: declarator,
    subject: `the code that assigns '${binding.name}'`,
    fix: "Give it a first value.",
    when,
    from: declarator.id,
    start: "name",
    path: [],
    blank: blankOf(analysis, declarator.id),
    stays: (use) => (use.analysis === analysis ? remains.survives(use.node) : undefined),
  });
}

/** A `#private` field that only private methods assign, which only absent code called. */
export function inspectUnsetField(remains: Remains, field: t.ClassPrivateProperty): void {
  const { analysis, findings, view } = remains;
  const [name, body] = [memberName(field)!, analysis.parentOf(field)];
  const all = isNothing(analysis, field.value) ? (writesIn(analysis).byName.get(name) ?? []) : [];
  const writes = all
    .map(({ assignment }) => assignment)
    .filter((one) => analysis.scopes.isWithin(one, body) && !isNothing(analysis, one.right));
  const allGo = remains.allGo(writes);
  if (allGo === NEVER) return;
  // Where the assignments go for what they are or where they stand, it is told there.
  const isUnused = some(writes.map((node) => not(isGone({ analysis, node }))));
  tellHole(analysis, findings, view, {
    at: field,
    subject: `the code that assigns '${name}'`,
    fix: "Give it a first value.",
    when: and(allGo, isUnused, remains.survives(field)),
    from: analysis.parentOf(body),
    start: sideOf(field),
    path: [name],
    isDeclaredStill: true,
    stays: (use) => (use.analysis === analysis ? remains.survives(use.node) : undefined),
  });
}

/** `if (absent.size) return 1;` in a function that stays, and has no other result. */
export function inspectLostResult(remains: Remains, fn: t.Function): void {
  const { analysis, findings, view } = remains;
  if (!t.isBlockStatement(fn.body) || fn.generator) return;
  const results = returnsOf(fn.body).filter(({ argument }) => !isNothing(analysis, argument));
  const allGo = remains.allGo(results);
  if (allGo === NEVER || neverEnds(fn.body.body.at(-1))) return;
  const isStub = stubbed(analysis, stubbedParts(analysis).get(fn.body));
  tellHole(analysis, findings, view, {
    at: results[0]!,
    around: fn.body,
    subject: `each result of ${describe(fn)}`,
    fix: "Return a fallback after it.",
    when: and(allGo, remains.survives(fn.body), not(isStub)),
    from: fn,
    start: "result",
    path: [],
  });
}

function neverEnds(last: t.Node | undefined): boolean {
  const call = t.isExpressionStatement(last) && t.isCallExpression(last.expression) ? last.expression : undefined;
  return (
    t.isThrowStatement(last) ||
    (!!call && /(^|\.)(die|fail|panic|unreachable|assertNever|throw\w*)$/.test(pathOf(call.callee) ?? ""))
  );
}

/** `if (!this.mixer) this.openMixer();` loses its call, and the code after it counts on what that made. */
export function inspectLostSetUp(remains: Remains, statement: t.IfStatement): void {
  const { analysis, findings } = remains;
  const { test, consequent } = statement;
  const body = t.isBlockStatement(consequent) ? consequent.body : [consequent];
  if (remains.allGo(body.slice(-1)) === NEVER) return;
  const isOnOwnVariable = (one: t.Node): boolean => {
    const receiver = t.isExpressionStatement(one) ? receiverOf(one.expression) : undefined;
    return !!receiver && analysis.scopes.bindingOf(receiver)?.scope.node === consequent;
  };
  const work = body.filter((one) => !t.isVariableDeclaration(one) && !isOnOwnVariable(one));
  // An assignment that goes is told as a default value.
  let isCallOnly = work.every((one) => t.isExpressionStatement(one));
  if (isCallOnly) walk(consequent, (node) => void (isCallOnly &&= !t.isAssignmentExpression(node)));
  const allGo = isCallOnly && !statement.alternate ? and(remains.allGoUnasked(work), remains.survives(test)) : NEVER;
  if (!findings.matters(allGo)) return;
  const needs: t.Node[] = [];
  walk(analysis.parentOf(statement), (node) => {
    const isNeeded = (node.start ?? 0) > (statement.end ?? 0) && isReference(node) && throwsOnNothing(analysis, node);
    if (isNeeded && provesThere(analysis, test, false, node) && !isAllowedFor(analysis, node)) needs.push(node);
    return !t.isFunction(node);
  });
  const problem = hole(
    "what is done where this test finds nothing",
    "the code after it needs a value",
    "Leave or give a default there.",
  );
  findings.warn(test, problem, and(allGo, some(needs.map((use) => remains.survives(use)))));
}

/** `return this.decoder.rate` stays where the field has lost all its values. A file tells of each field once. */
export function inspectEmptyFields(remains: Remains, reads: readonly Access[]): void {
  const { analysis, findings } = remains;
  const told = new Map<string | undefined, Condition>();
  for (const read of reads) {
    const throws = starvedUse(analysis, read);
    if (throws === NEVER) continue;
    const name = accessKey(analysis, read);
    const [stays, isTold] = [and(throws, not(absent(analysis, read)), remains.survives(read)), told.get(name) ?? NEVER];
    const remedies = [{ kind: "optional-chain", node: read } as const];
    findings.warn(read, emptyField(pathOf(read) ?? "the field"), and(stays, not(isTold)), { remedies });
    told.set(name, step(or(isTold, stays)));
  }
}
