/* The work that goes with a call: its callbacks, its other elements, what it wraps and its later links. */
import * as t from "@babel/types";
import { describe, pathOf } from "../../syntax/describe";
import { type Call, isCall, unwrap } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { isWork, LISTENS, methodOf, nextLink, promiseResolvedBy, receiverOf, STARTS_TIMER } from "../absence/chains";
import { contextOf, isReference, wrapped } from "../absence/context";
import { absent, lacking } from "../absence/expressions";
import { idle } from "../absence/statements";
import type { Analysis } from "../analysis/analysis";
import { isCallable } from "../analysis/questions";
import { ALWAYS, and, type Condition, NEVER, not, some } from "../conditions/condition";
import { VISITS_ELEMENTS } from "../shapes/builtins";
import { shapeOf } from "../shapes/expressions";
import { returnsOf } from "../shapes/results";
import type { Warn } from "./lost-work";
import { lostWork, sizeOf } from "./problems";

const UNDOES = /(^|\.)(off|(remove|un|clear|cancel)\w*)$/;

/** A call that may go. */
interface Lost {
  analysis: Analysis;
  call: Call | t.NewExpression;
  /** Its callee as written, or "". */
  callee: string;
  /** When it goes for an absent argument, and its callee is there. */
  forArgument: Condition;
  /** That argument. */
  cause: t.Node | undefined;
  warn: Warn;
}

const nameOf = ({ callee }: Lost): string => (callee ? `'${callee}'` : "the function");

export function inspectLostCall(analysis: Analysis, call: Call | t.NewExpression, warn: Warn): void {
  const lacks = lacking(analysis, call);
  if (lacks === NEVER) return;
  const hasAbsentArgument = some(call.arguments.map((argument) => absent(analysis, argument)));
  const forArgument = and(lacks, hasAbsentArgument, not(lacking(analysis, call.callee)));
  const cause = call.arguments.find((argument) => !t.isFunction(argument) && absent(analysis, argument) !== NEVER);
  const lost = { analysis, call, callee: pathOf(call.callee) ?? "", forArgument, cause, warn };
  for (const check of [inspectCallbacks, inspectElements, inspectWrapped, inspectHandler, inspectLaterLinks])
    check(lost);
}

function hasWork(analysis: Analysis, { body }: t.Function): Condition {
  if (t.isBlockStatement(body)) return not(idle(analysis, body));
  return isCall(unwrap(body)) || t.isAssignmentExpression(unwrap(body)) ? not(absent(analysis, body)) : NEVER;
}

/** `setTimeout(work, delay())`, whether the callback stands in place or has a name. */
function inspectCallbacks(lost: Lost): void {
  const { analysis, call, callee, forArgument, cause, warn } = lost;
  if (forArgument === NEVER) return;
  const isValue = contextOf(analysis, call) !== "discarded" && !nextLink(analysis, call);
  const isTimer = STARTS_TIMER.test(callee);
  const goes = and(forArgument, not(listensToAbsent(lost)));
  const reason = `the call of ${nameOf(lost)} goes for an absent argument`;
  for (const [index, argument] of call.arguments.entries()) {
    if (t.isFunction(argument)) {
      if (isValue && !isTimer && onlyComputes(lost, argument)) continue;
      const message = `${reason}, and with it this callback (${sizeOf([argument])})`;
      warn(argument, lostWork(message), and(goes, hasWork(analysis, argument)), cause);
    } else if (!promiseResolvedBy(analysis, argument)) {
      // A promise that is left waiting is told at its resolver. A first argument, or a class, is no callback.
      const isNamed =
        !isValue &&
        index > 0 &&
        !UNDOES.test(callee) &&
        isReference(argument) &&
        !/(^|\.)[A-Z][^.]*$/.test(pathOf(argument) ?? "");
      const isRun =
        isTimer && index === 0 ? ALWAYS : isNamed ? isCallable(analysis, shapeOf(analysis, argument)) : NEVER;
      const message = `${reason}, so '${pathOf(argument) ?? describe(argument)}' never runs`;
      warn(argument, lostWork(message), and(goes, isRun, not(absent(analysis, argument))), cause);
    }
  }
}

/** The callback is there to make the call's value, which is absent anyway: it gives a result, and is no listener. */
function onlyComputes({ analysis, call, callee }: Lost, fn: t.Function): boolean {
  if (/(^|\.)use[A-Z]/.test(callee) || VISITS_ELEMENTS.has(methodOf(call) ?? "")) return true;
  if (t.isBlockStatement(fn.body)) return returnsOf(fn.body).some(({ argument }) => argument) && !fn.async;
  // `(item) => format(item)` works on what it is given, and `() => save()` does something else.
  let usesParameter = false;
  walk(fn.body, (node) => void (usesParameter ||= analysis.scopes.bindingOf(node)?.scope.node === fn));
  return usesParameter && !LISTENS.test(callee);
}

/** `on(dialog, "close", callback)` waits for something that is not there, so its callback would never run. */
function listensToAbsent({
  analysis,
  call: {
    arguments: [subject],
  },
  callee,
}: Lost): Condition {
  return LISTENS.test(callee) && subject && isReference(subject) ? absent(analysis, subject) : NEVER;
}

/** `list.push(kept, absent)`. */
function inspectElements(lost: Lost): void {
  const { analysis, call, forArgument, cause, warn } = lost;
  if (!/^(push|unshift)$/.test(methodOf(call) ?? "") || call.arguments.length < 2) return;
  const hasOthers = some(call.arguments.map((argument) => not(absent(analysis, argument))));
  const isOwnMethod = isCallable(analysis, shapeOf(analysis, call.callee));
  const message = `the call of ${nameOf(lost)} goes for one absent element, and with it the others`;
  warn(call, lostWork(message), and(forArgument, hasOthers, not(isOwnMethod)), cause);
}

/** `withSound(Player)`. */
function inspectWrapped({ analysis, call, callee, warn }: Lost): void {
  const [inner] = call.arguments;
  if (!/(^|\.)with[A-Z]/.test(callee) || !t.isIdentifier(inner) || !/^[A-Z]/.test(inner.name)) return;
  if (contextOf(analysis, call) === "discarded" || t.isLogicalExpression(analysis.parentOf(wrapped(analysis, call))))
    return;
  const message = `'${callee}' is absent, so what it makes of '${inner.name}' goes whole`;
  const fix = `To keep it unwrapped, write \`${callee}(…) ?? ${inner.name}\`. If it should go, put @Existence on the statement.`;
  warn(call, lostWork(message, fix), and(absent(analysis, call.callee), not(absent(analysis, inner))));
}

/** `load().then(() => start())` takes nothing from the promise but its end. */
function inspectHandler({ analysis, call, warn }: Lost): void {
  const [[handler], method] = [call.arguments, methodOf(call)];
  if (!t.isFunction(handler) || !(method === "finally" || (method === "then" && handler.params.length === 0))) return;
  const message = `this callback (${sizeOf([handler])}) needs nothing absent, but goes with the promise that it waits for`;
  const fix = "Give the promise a fallback, as in `(load() ?? Promise.resolve())`, or put @Existence on the statement.";
  const goes = lacking(analysis, receiverOf(call) ?? call.callee);
  warn(handler, lostWork(message, fix), and(goes, hasWork(analysis, handler)));
}

function inspectLaterLinks({ analysis, call, forArgument, cause, warn }: Lost): void {
  const earlier = receiverOf(call);
  const later: Call[] = [];
  for (let next = nextLink(analysis, call); next; next = nextLink(analysis, next)) later.push(next);
  const onlyWaits = (link: Call): boolean => /^(then|catch|finally|forEach|map|filter)$/.test(methodOf(link) ?? "");
  if (!earlier || later.every(onlyWaits) || contextOf(analysis, later.at(-1)!) !== "discarded") return;
  const names = later.map((link) => `'${methodOf(link) ?? "a call"}'`).join(", ");
  const message = `this link of the chain is absent, and takes the later ones with it: ${names}`;
  // The first link may be one that only finds what the rest works on.
  const goes = isCall(earlier) ? lacking(analysis, call) : isWork(analysis, call as Call) ? forArgument : NEVER;
  warn(unwrap(call.callee), lostWork(message), and(goes, not(lacking(analysis, earlier))), cause);
}
