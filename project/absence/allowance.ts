import * as t from "@babel/types";
import { accessedName, isAccess, stringValue, unwrap } from "../../syntax/nodes";
import { type Analysis, remembered } from "../analysis/analysis";

/** Whether a test around or before `subject` allows for its not being there: `x.m && x.m()`, `if (!x) return;`. */
export function isAllowedFor(analysis: Analysis, subject: t.Node): boolean {
  for (let child: t.Node = subject, parent; (parent = analysis.scopes.parentOf(child)); child = parent) {
    // A test outside a callback still holds for a variable; a receiver's name may be the callback's parameter.
    if (t.isFunctionDeclaration(parent) || (t.isFunction(parent) && !t.isIdentifier(subject))) return false;
    if (t.isConditional(parent) && child !== parent.test) {
      if (proves(parent.test, child === parent.consequent, subject)) return true;
    } else if (t.isLogicalExpression(parent) && child === parent.right && parent.operator !== "??") {
      if (proves(parent.left, parent.operator === "&&", subject)) return true;
    } else if (t.isWhileStatement(parent) && child === parent.body) {
      if (proves(parent.test, true, subject)) return true;
    } else if (t.isBlockStatement(parent) && isLeftBefore(analysis, parent, child, subject)) return true;
  }
  return false;
}

function isLeftBefore(analysis: Analysis, block: t.BlockStatement, statement: t.Node, subject: t.Node): boolean {
  const { exits, exitsBefore } = earlyExits(analysis, block);
  const count = exitsBefore.get(statement) ?? 0;
  return exits.some(({ test }, index) => index < count && proves(test, false, subject));
}

const earlyExits = remembered((_, { body }: t.BlockStatement) => {
  const leaves = (node: t.Node | undefined): boolean =>
    t.isBlockStatement(node) ? leaves(node.body.at(-1)) : t.isCompletionStatement(node);
  const exits: t.IfStatement[] = [];
  const exitsBefore = new Map<t.Node, number>();
  for (const statement of body) {
    if (exits.length > 0) exitsBefore.set(statement, exits.length);
    if (t.isIfStatement(statement) && leaves(statement.consequent)) exits.push(statement);
  }
  return { exits, exitsBefore };
});

/** Whether the subject must be there for the test to have this outcome. */
function proves(test: t.Node, outcome: boolean, subject: t.Node): boolean {
  const node = unwrap(test);
  switch (node.type) {
    case "UnaryExpression":
      return node.operator === "!" && proves(node.argument, !outcome, subject);
    case "LogicalExpression":
      if (node.operator !== (outcome ? "&&" : "||")) return false;
      return proves(node.left, outcome, subject) || proves(node.right, outcome, subject);
    case "BinaryExpression":
      return comparisonProves(node, outcome, subject);
    case "OptionalMemberExpression":
      return outcome && (isSame(node, subject) || proves(node.object, true, subject));
    default:
      return outcome && isSame(node, subject);
  }
}

function comparisonProves({ operator, left, right }: t.BinaryExpression, outcome: boolean, subject: t.Node): boolean {
  if (operator === "instanceof") return outcome && isSame(left, subject);
  if (operator === "in")
    return outcome && isAccess(subject) && stringValue(left) === accessedName(subject) && isSame(right, subject.object);
  if (!/^[=!]==?$/.test(operator)) return false;
  const areEqual = operator.startsWith("=") === outcome;
  if (t.isUnaryExpression(left, { operator: "typeof" })) {
    const type = stringValue(right);
    return type !== undefined && isSame(left.argument, subject) && areEqual === (type !== "undefined");
  }
  // An absent member is undefined, which `!== null` lets through; a variable may start as null.
  const isNull = t.isNullLiteral(right) && (operator.length === 2 || t.isIdentifier(subject));
  return !areEqual && isSame(left, subject) && (isNull || t.isIdentifier(right, { name: "undefined" }));
}

function isSame(node: t.Node, subject: t.Node): boolean {
  return t.isNodesEquivalent(unwrap(node), subject);
}
