import * as t from "@babel/types";
import { spellFileRule } from "../../annotations/config-tags";
import { functionOf, heldValue } from "../../annotations/targets";
import { describe } from "../../syntax/describe";
import { isCall } from "../../syntax/nodes";
import { type Analysis, once, remembered } from "../analysis/analysis";
import { ALWAYS, and, type Condition, every, NEVER, not, or, ruleHolds, some, step } from "../conditions/condition";
import type { Stub } from "../facts";
import { classAbsent } from "./declarations";
import { absent } from "./expressions";
import { headAbsent, idle, isHeaded } from "./statements";
import { caseTruth, truthOf } from "./truth";

/** When the node's own `@Existence` is false. */
export function tagged(analysis: Analysis, node: t.Node): Condition {
  return analysis.annotations.isOn(node) ? failsOwnRule(analysis, node) : NEVER;
}

const failsOwnRule = remembered((analysis: Analysis, node: t.Node): Condition => {
  const annotations = analysis.annotations.on(node, "Existence");
  return some(
    annotations.map(({ rule, at, entry }) => {
      const text = entry ? spellFileRule(entry) : `${describe(node)} has @Existence(${JSON.stringify(rule)})`;
      const cause = entry?.place ? { text, place: entry.place } : analysis.cause(text, at);
      return step(not(ruleHolds(rule, cause.place!)), cause);
    }),
  );
});

/** What `otherwise` makes of a declaration. At most one applies. */
export function stubsOn(analysis: Analysis, holder: t.Node): Stub[] {
  if (!analysis.annotations.stubs.has(holder)) return [];
  let noneBefore = ALWAYS;
  return analysis.annotations.stubs.get(holder)!.map(({ rule, at, otherwise }) => {
    const text = `${describe(holder)} has @Existence(${JSON.stringify(rule)}) with 'otherwise'`;
    const holds = ruleHolds(rule, analysis.placeOf(at));
    const when = and(step(not(holds), analysis.cause(text, at)), noneBefore);
    noneBefore = and(noneBefore, holds);
    return { when, value: otherwise!.value };
  });
}

export function stubbed(analysis: Analysis, holder: t.Node | undefined): Condition {
  return holder && analysis.annotations.stubs.has(holder)
    ? some(stubsOn(analysis, holder).map(({ when }) => when))
    : NEVER;
}

/** By the body or value that a stub takes the place of: the declaration that has the tag. */
export const stubbedParts = once(({ annotations }: Analysis) => {
  const partOf = (holder: t.Node): t.Node => functionOf(holder)?.body ?? heldValue(holder)!;
  return new Map([...annotations.stubs.keys()].map((holder) => [partOf(holder), holder]));
});

/** When a node does not run: it is excluded, goes with something absent around it, or catches what has gone. */
export function unreached(analysis: Analysis, node: t.Node): Condition {
  return or(excluded(analysis, node), swallowed(analysis, node));
}

/** When it goes with something absent around it, though it needs nothing absent itself. */
export const swallowed = remembered((analysis: Analysis, node: t.Node): Condition => {
  const parent = analysis.scopes.parentOf(node);
  if (!parent) return NEVER;
  let goes = NEVER;
  if (t.isTryStatement(parent) && node === parent.handler) goes = isEmptied(analysis, parent.block);
  else if (isHeaded(parent) && t.isStatement(node)) goes = headAbsent(analysis, parent);
  else if (t.isFunction(node) && (isCall(parent) || t.isNewExpression(parent)) && parent.callee !== node)
    goes = absent(analysis, parent.callee);
  else if (t.isClass(node)) goes = classAbsent(analysis, node);
  return or(goes, swallowed(analysis, parent));
});

function isEmptied(analysis: Analysis, { body }: t.BlockStatement): Condition {
  return body.length > 0 ? every(body.map((statement) => idle(analysis, statement))) : NEVER;
}

/** When the node, or something around it, is annotated away or lies where the build knows that control never goes. */
export const excluded = remembered((analysis: Analysis, node: t.Node): Condition => {
  const parent = analysis.scopes.parentOf(node);
  // A function is hoisted out of its case, and the other cases may call it.
  const around = t.isFunctionDeclaration(node) && t.isSwitchCase(parent) ? analysis.parentOf(parent) : parent;
  const ownCase = around === parent ? NEVER : tagged(analysis, parent!);
  return or(skipped(analysis, node), ownCase, around ? excluded(analysis, around) : NEVER);
});

/** The same for the node itself, whatever becomes of its parent. */
export function skipped(analysis: Analysis, node: t.Node): Condition {
  if (node.type === "SwitchCase") return not(casesRun(analysis, analysis.parentOf(node)).get(node)!.bodyRuns);
  const parent = analysis.scopes.parentOf(node);
  const replaced = analysis.annotations.stubs.size > 0 ? stubbed(analysis, stubbedParts(analysis).get(node)) : NEVER;
  return or(tagged(analysis, node), replaced, parent ? bypassed(analysis, node, parent) : NEVER);
}

export function bypassedStatement(analysis: Analysis, node: t.Node): Condition {
  return bypassed(analysis, node, analysis.parentOf(node));
}

function bypassed(analysis: Analysis, node: t.Node, parent: t.Node): Condition {
  switch (parent.type) {
    case "IfStatement":
    case "ConditionalExpression":
      if (node === parent.test) return NEVER;
      return truthOf(analysis, parent.test)[node === parent.consequent ? "falsy" : "truthy"];
    case "LogicalExpression":
      if (node === parent.left || parent.operator === "??") return NEVER;
      return truthOf(analysis, parent.left)[parent.operator === "&&" ? "falsy" : "truthy"];
    case "BlockStatement":
    case "SwitchCase":
      return isHoisted(node) ? NEVER : (afterExit(analysis, parent).get(node) ?? NEVER);
    default:
      return NEVER;
  }
}

function isHoisted(node: t.Node): boolean {
  return t.isFunctionDeclaration(node) || (t.isTypeScript(node) && !t.isTSEnumDeclaration(node));
}

/** `if (!rule("mp3")) return;` makes the rest of its block dead. Code that was dead as written stays. */
const afterExit = remembered((analysis: Analysis, block: t.BlockStatement | t.SwitchCase) => {
  const dead = new Map<t.Node, Condition>();
  let left = NEVER;
  for (const statement of block.type === "SwitchCase" ? block.consequent : block.body) {
    if (left !== NEVER) dead.set(statement, left);
    const leaves = exits(analysis, statement);
    if (leaves.kind === "constant") continue;
    left = or(step(left), step(leaves, analysis.cause("the code before it always leaves", statement)));
  }
  return dead;
});

/** When control cannot go on to the next statement. */
const exits = remembered((analysis: Analysis, statement: t.Node): Condition => {
  let leaves = t.isCompletionStatement(statement) ? ALWAYS : NEVER;
  if (statement.type === "BlockStatement") leaves = some(statement.body.map((inner) => exits(analysis, inner)));
  if (statement.type === "IfStatement") {
    const consequent = exits(analysis, statement.consequent);
    const alternate = statement.alternate ? exits(analysis, statement.alternate) : NEVER;
    if (consequent === NEVER && alternate === NEVER) return NEVER;
    const { truthy, falsy } = truthOf(analysis, statement.test);
    leaves = or(and(truthy, consequent), and(falsy, alternate), and(consequent, alternate));
  }
  return leaves === NEVER ? NEVER : and(leaves, not(tagged(analysis, statement)));
});

/** A case can lose its label and keep its body, for the case before it that falls through. */
export const casesRun = remembered((analysis: Analysis, node: t.Node) => {
  const statement = node as t.SwitchStatement;
  const truths = statement.cases.map(({ test }) => test && caseTruth(analysis, statement.discriminant, test));
  const cases = new Map<t.Node, { labelAbsent: Condition; bodyRuns: Condition }>();
  let fallsIn = NEVER;
  for (const [index, clause] of statement.cases.entries()) {
    const ruledOut =
      truths[index]?.falsy ??
      some(statement.cases.map((other, i) => and(truths[i]?.truthy ?? NEVER, not(tagged(analysis, other)))));
    const labelAbsent = or(tagged(analysis, clause), clause.test ? absent(analysis, clause.test) : NEVER, ruledOut);
    const bodyRuns = or(not(labelAbsent), fallsIn);
    cases.set(clause, { labelAbsent, bodyRuns });
    fallsIn = step(and(bodyRuns, not(some(clause.consequent.map((inner) => exits(analysis, inner))))));
  }
  return cases;
});
