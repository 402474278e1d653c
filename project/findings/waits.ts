/* A promise or a caller that waits for a call which has gone. */
import * as t from "@babel/types";
import type { Problem } from "../../diagnostics";
import { describe, pathOf } from "../../syntax/describe";
import { type Call, isCall } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { absent } from "../absence/expressions";
import { excluded, unreached } from "../absence/reachability";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, NEVER, not, or, some } from "../conditions/condition";
import { bindingOfFunction } from "../flow";
import { lostWork } from "./problems";
import type { Remains } from "./remains";
import { remediesFor } from "./remedies";

/** By custom a parameter of such a name is called when the work is done. */
const CONTINUATION = /^(next|done|callback|cb|resolve|reject)$/;

const readsOf = ({ references }: Binding): t.Node[] =>
  references.filter(({ access }) => access === "read").map(({ id }) => id);

export function inspectContinuations(remains: Remains, fn: t.Function): void {
  const { analysis, findings } = remains;
  for (const parameter of isExecutor(analysis, fn) ? [] : fn.params) {
    if (!t.isIdentifier(parameter) || !CONTINUATION.test(parameter.name)) continue;
    const uses = readsOf(analysis.scopes.bindingOf(parameter)!);
    if (!uses.some((id) => t.isCallExpression(analysis.parentOf(id)))) continue;
    const allGo = parameter.name === "reject" ? NEVER : and(remains.allGoUnasked(uses), remains.survives(fn.body));
    findings.warn(parameter, neverCalled(parameter.name, "whoever waits for it waits for ever"), allGo);
    if (/^(resolve|reject)$/.test(parameter.name))
      for (const call of callsAmong(analysis, uses)) inspectSettling(remains, call, not(allGo));
  }
}

function isExecutor(analysis: Analysis, fn: t.Node): boolean {
  const maker = analysis.parentOf(fn);
  return t.isNewExpression(maker) && pathOf(maker.callee) === "Promise";
}

/** The executor of a promise that a node is, or whose `resolve` or `reject` it keeps. */
export function executorsAt(analysis: Analysis, node: t.Node): t.Function[] {
  if (t.isFunction(node)) return isExecutor(analysis, node) ? [node] : [];
  const keeper = t.isVariableDeclarator(node) ? analysis.scopes.bindingOf(node.id) : undefined;
  return (keeper?.writes ? keeper.references : []).flatMap(({ id, access }) => {
    const fn = access === "write" ? analysis.scopes.closest(id, t.isFunction) : undefined;
    return fn && isExecutor(analysis, fn) ? [fn] : [];
  });
}

/** What settles a promise: the executor's two parameters, and the variables that keep one for later. */
export function inspectPromise(remains: Remains, executor: t.Function): void {
  const { analysis, findings } = remains;
  const [resolve, reject] = executor.params.map((one) => analysis.scopes.bindingOf(one));
  const [fulfils, rejects] = [resolve, reject].map((settler) => (settler ? usesOf(analysis, settler) : []));
  const stays = remains.survives(executor.body);
  const isUnfulfilled = and(remains.allGoUnasked(fulfils!), stays);
  if (resolve) {
    const { name, declarations } = keeperOf(analysis, readsOf(resolve)[0]) ?? resolve;
    findings.warn(declarations[0]!.node, neverCalled(name, "this promise is never fulfilled"), isUnfulfilled);
  }
  const waits = and(stays, not(isUnfulfilled));
  const calls = new Set(callsAmong(analysis, [...fulfils!, ...rejects!]));
  const settlers = new Set<t.Node | undefined>([executor]);
  for (const call of calls) {
    inspectSettling(remains, call, waits);
    // A function that calls one settles the promise too.
    const fn = analysis.scopes.closest(call, t.isFunction);
    const binding = fn && !settlers.has(fn) ? bindingOfFunction(analysis, fn) : undefined;
    settlers.add(fn);
    if (!binding) continue;
    if (excluded(analysis, fn!) !== NEVER) inspectSettler(remains, binding, waits);
    for (const outer of callsAmong(analysis, readsOf(binding))) calls.add(outer);
  }
}

function callsAmong(analysis: Analysis, uses: t.Node[]): Call[] {
  return uses
    .map((use) => analysis.parentOf(use))
    .filter((call, at): call is Call => isCall(call) && call.callee === uses[at]);
}

function usesOf(analysis: Analysis, settler: Binding): t.Node[] {
  return readsOf(settler).flatMap((use) => {
    const keeper = keeperOf(analysis, use);
    return keeper && readsOf(keeper).length > 0 ? readsOf(keeper) : [use];
  });
}

/** The `finish` of `finish = resolve`. Another file may call a variable at the top of this one. */
function keeperOf({ scopes }: Analysis, use: t.Node | undefined): Binding | undefined {
  const assignment = use && scopes.parentOf(use);
  const keeper = t.isAssignmentExpression(assignment) ? scopes.bindingOf(assignment.left) : undefined;
  const declaration = keeper && scopes.parentOf(keeper.declarations[0]!.node);
  return declaration && !t.isExportDeclaration(scopes.parentOf(declaration)) ? keeper : undefined;
}

/** `reject(new Absent())`, on a way that stays. */
function inspectSettling({ analysis, findings }: Remains, call: Call, when: Condition): void {
  const value = call.arguments.find((argument) => absent(analysis, argument) !== NEVER);
  if (!value) return;
  const problem = lostWork(`the ${describe(call)} goes for an absent argument, so a promise may wait for ever`);
  const details = { ...remediesFor(analysis, value), within: analysis.scopes.closest(call, t.isBlock) };
  findings.warn(
    call,
    problem,
    and(when, absent(analysis, value), not(absent(analysis, call.callee)), not(unreached(analysis, call))),
    details,
  );
}

/** An absent function settles the promise, and code that stays would have called it. */
function inspectSettler(remains: Remains, binding: Binding, when: Condition): void {
  const { analysis, findings } = remains;
  const isMissed = (use: t.Node): Condition => {
    const around = analysis.scopes.closest(use, t.isBlock)!;
    const isSkipped = or(unreached(analysis, use), not(remains.survives(around)));
    return and(absent(analysis, use), not(isSkipped));
  };
  const problem = lostWork(
    `'${binding.name}' is absent, and its calls go, so a promise that it settles may wait for ever`,
    "Put @Existence on the work in it, and not on the whole function. Or settle the promise where it was called.",
  );
  findings.warn(binding.declarations[0]!.id!, problem, and(when, some(readsOf(binding).map(isMissed))), {
    within: analysis.program,
  });
}

function neverCalled(name: string, outcome: string): Problem {
  return lostWork(
    `every use of '${name}' goes with absent code, so ${outcome}`,
    `Call it where the device lacks the rest, as in \`if (!Absent) return ${name}();\`, or put @Existence on what waits.`,
  );
}
