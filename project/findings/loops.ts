/* A loop that stays, though all that moves it towards its end has gone. */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { isAccess, isCall, patternTargets, unwrap } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { receiverOf } from "../absence/chains";
import { headAbsent } from "../absence/statements";
import { and, type Condition, every, NEVER, not, or } from "../conditions/condition";
import { lostWork } from "./problems";
import type { Remains } from "./remains";

export function inspectLoop(remains: Remains, loop: t.While | t.ForStatement): void {
  const message = "this loop stays, but all that moves it towards its end is absent, so it may never end";
  const fix = "Give the step a fallback, as in `offset += size() ?? 1`, or put @Existence on the loop.";
  const exits = exitsIn(loop.body);
  const isEndless = !loop.test || t.isBooleanLiteral(loop.test, { value: true });
  const steps = isEndless ? [] : stepsOf(loop, loop.test!);
  const stalls = isEndless
    ? neverLeaves(remains, loop, exits)
    : exits.length === 0
      ? remains.allGo(steps)
      : remains.allGoUnasked(steps);
  remains.findings.warn(
    loop.test ?? loop,
    lostWork(message, fix),
    and(stalls, not(headAbsent(remains.analysis, loop))),
  );
}

/** When each exit has gone, or stands behind a test that nothing changes any more. */
function neverLeaves(remains: Remains, loop: t.While | t.ForStatement, exits: readonly t.Node[]): Condition {
  const { scopes } = remains.analysis;
  const isBarred = (exit: t.Node): Condition => {
    const guard = scopes.closest(exit, t.isIfStatement);
    const steps = guard && scopes.isWithin(guard, loop) ? stepsOf(loop, guard.test) : [];
    return or(remains.allGo([exit]), remains.allGoUnasked(steps));
  };
  return exits.length === 0 ? NEVER : every(exits.map(isBarred));
}

/** What may leave a loop, or pause it for good. */
function exitsIn(body: t.Node): t.Node[] {
  const exits: t.Node[] = [];
  walk(body, (node) => {
    if ((t.isCompletionStatement(node) && !t.isContinueStatement(node)) || t.isYieldExpression(node)) exits.push(node);
  });
  return exits;
}

/** What may change the outcome of a loop's test. Nothing if the test moves on by itself. */
function stepsOf(loop: t.While | t.ForStatement, test: t.Node): t.Node[] {
  const read = new Set<string>();
  let movesItself = false;
  walk(test, (node) => {
    movesItself ||= t.isUpdateExpression(node) || t.isAssignmentExpression(node) || t.isAwaitExpression(node);
    movesItself ||=
      isCall(node) && !/^(is|has)|^(length|size|includes)$/.test(pathOf(node.callee)?.split(".").at(-1) ?? "");
    if (t.isIdentifier(node) || t.isThisExpression(node) || isAccess(node)) read.add(pathOf(node) ?? "");
  });
  const isReadInto = (node: t.Node): boolean => [...read].some((path) => path.startsWith(`${pathOf(node)}.`));
  const steps: t.Node[] = [];
  for (const part of movesItself ? [] : [loop.body, ...(t.isForStatement(loop) && loop.update ? [loop.update] : [])]) {
    walk(part, (node) => {
      const target = t.isAssignmentExpression(node)
        ? node.left
        : t.isUpdateExpression(node)
          ? node.argument
          : undefined;
      const objects = isCall(node) ? [receiverOf(node) ?? node, ...node.arguments.map(unwrap)] : [];
      const isWait = t.isAwaitExpression(node) || t.isYieldExpression(node);
      if (isWait || objects.some(isReadInto) || patternTargets(target).some((one) => read.has(pathOf(one) ?? "?")))
        steps.push(node);
    });
  }
  return steps;
}
