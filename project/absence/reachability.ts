import * as t from "@babel/types";
import { describe } from "../../syntax/describe";
import { type Analysis, remembered } from "../analysis/analysis";
import { ALWAYS, and, type Condition, NEVER, not, or, ruleHolds, some, step } from "../conditions/condition";
import { absent } from "./expressions";
import { caseTruth, truthOf } from "./truth";

/** When the node's own `@Existence` is false. */
export const tagged = remembered((analysis: Analysis, node: t.Node): Condition => {
  const annotations = analysis.annotations.on(node, "Existence");
  return some(
    annotations.map(({ rule, at }) => {
      const cause = analysis.cause(`${describe(node)} has @Existence(${JSON.stringify(rule)})`, at);
      return step(not(ruleHolds(rule, analysis.placeOf(at))), cause);
    }),
  );
});

/** When the node, or something around it, is annotated away or lies where the build knows that control never goes. */
export const excluded = remembered((analysis: Analysis, node: t.Node): Condition => {
  const parent = analysis.scopes.parentOf(node);
  return or(skipped(analysis, node), parent ? excluded(analysis, parent) : NEVER);
});

/** The same for the node itself, whatever becomes of its parent. */
export function skipped(analysis: Analysis, node: t.Node): Condition {
  if (node.type === "SwitchCase") return not(casesRun(analysis, analysis.parentOf(node)).get(node)!.bodyRuns);
  const parent = analysis.scopes.parentOf(node);
  return or(tagged(analysis, node), parent ? bypassed(analysis, node, parent) : NEVER);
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
