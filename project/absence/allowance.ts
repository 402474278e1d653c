/* The tests by which code allows for something that is not there. */
import * as t from "@babel/types";
import { isAccess, isCall, unwrap } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { type Analysis, remembered } from "../analysis/analysis";
import { firstValueOf } from "../shapes/first-values";
import { type Blank, isSame, namedValue, type Proves, provesThere } from "./proofs";

/** Whether a test around or before `subject` allows for its not being there: `x.m && x.m()`, `if (!x) return;`. */
export function isAllowedFor(analysis: Analysis, subject: t.Node, blank = blankOf(analysis, subject)): boolean {
  return standsBehind(analysis, subject, (test, outcome) => provesThere(analysis, test, outcome, subject, blank));
}

/** The same for a member of an object that is handed on: `if (options.codec) play(options)`. */
export function isMemberAllowedFor(analysis: Analysis, object: t.Node, name: string, blank?: Blank): boolean {
  return isAllowedAs(analysis, object, t.memberExpression(object as t.Expression, t.stringLiteral(name), true), blank);
}

/** Whether a test that leads to `place` proves a subject that is not spelt there. */
export function isAllowedAs(analysis: Analysis, place: t.Node, subject: t.Node, blank?: Blank): boolean {
  return standsBehind(analysis, place, (test, outcome) => provesThere(analysis, test, outcome, subject, blank));
}

/** Whether a test around or before a use of a collection asks what it holds, as by `list.length` or `map.has(key)`. */
export function isSizeTested(analysis: Analysis, collection: t.Node): boolean {
  const asks = (test: t.Node): boolean => {
    let found = false;
    walk(test, (node) => {
      const named = namedValue(analysis, node);
      found ||= isAccess(node) ? isSame(node.object, collection) : !!named && asks(named);
      found ||= t.isBinaryExpression(node, { operator: "in" }) && isSame(node.right, collection);
      found ||= isCall(node) && node.arguments.some((argument) => isSame(argument, collection));
    });
    return found;
  };
  return standsBehind(analysis, collection, asks);
}

/** What a variable or field is left with when its assignments go. */
export function blankOf(analysis: Analysis, slot: t.Node): Blank | undefined {
  const declared = analysis.scopes.bindingOf(slot)?.declarations[0]!.node;
  const isBare = t.isVariableDeclarator(declared) && !declared.init;
  if (isBare) return t.isForXStatement(analysis.parentOf(analysis.parentOf(declared))) ? undefined : "undefined";
  const first = firstValueOf(analysis, slot);
  return t.isNullLiteral(first) ? "null" : first && isAccess(slot) ? "undefined" : undefined;
}

/** Whether one of the tests that lead to `subject` proves what is wanted. */
function standsBehind(analysis: Analysis, subject: t.Node, proves: Proves): boolean {
  for (let child: t.Node = subject, parent; (parent = analysis.scopes.parentOf(child)); child = parent) {
    if (t.isFunctionDeclaration(parent) || (t.isFunction(parent) && !meansSameOutside(analysis, subject, parent)))
      return false;
    if (t.isConditional(parent) && child !== parent.test) {
      if (proves(parent.test, child === parent.consequent)) return true;
    } else if (t.isLogicalExpression(parent) && child === parent.right && parent.operator !== "??") {
      if (proves(parent.left, parent.operator === "&&")) return true;
    } else if (t.isWhileStatement(parent) || t.isForStatement(parent)) {
      const isBehindTest = child === parent.body || ("update" in parent && child === parent.update);
      if (isBehindTest && parent.test && proves(parent.test, true)) return true;
    } else if (t.isBlockStatement(parent) || t.isSwitchCase(parent)) {
      const { exits, exitsBefore } = earlyExits(analysis, parent);
      const count = exitsBefore.get(child) ?? 0;
      if (exits.some(({ test, goesOn }, index) => index < count && proves(test, goesOn))) return true;
    }
  }
  return false;
}

/** A test outside a callback holds within it, unless the callback gives the subject's names another meaning. */
function meansSameOutside(analysis: Analysis, subject: t.Node, fn: t.Function): boolean {
  let isSame = true;
  walk(subject, (node) => {
    const scope = analysis.scopes.references.get(node)?.binding?.scope;
    if (scope ? analysis.scopes.isWithin(scope.node, fn) : t.isThisExpression(node) && !t.isArrowFunctionExpression(fn))
      isSame = false;
  });
  return isSame;
}

/** Whether an assignment runs where a test has found its target missing, or falls back on it: `x = x || other`. */
export function followsProbe(analysis: Analysis, assignment: t.AssignmentExpression): boolean {
  const [target, value] = [unwrap(assignment.left), unwrap(assignment.right)];
  if (t.isLogicalExpression(value) && value.operator !== "&&" && isSame(value.left, target)) return true;
  for (
    let child: t.Node = assignment, parent;
    (parent = analysis.parentOf(child)) && !t.isFunction(parent);
    child = parent
  ) {
    if (t.isConditional(parent) && child !== parent.test)
      return provesThere(analysis, parent.test, child !== parent.consequent, target);
    if (t.isLogicalExpression(parent) && child === parent.right)
      return provesThere(analysis, parent.left, parent.operator !== "&&", target);
  }
  return false;
}

/** Each `if` of a block with a branch that leaves it, and the outcome with which the block goes on. */
const earlyExits = remembered((_, block: t.BlockStatement | t.SwitchCase) => {
  const leaves = (node: t.Node | null | undefined): boolean =>
    t.isBlockStatement(node) ? leaves(node.body.at(-1)) : t.isCompletionStatement(node);
  const exits: { test: t.Node; goesOn: boolean }[] = [];
  const exitsBefore = new Map<t.Node, number>();
  for (const statement of t.isSwitchCase(block) ? block.consequent : block.body) {
    if (exits.length > 0) exitsBefore.set(statement, exits.length);
    for (let link: t.Node | null | undefined = statement; t.isIfStatement(link); link = link.alternate) {
      if (leaves(link.alternate)) exits.push({ test: link.test, goesOn: true });
      if (!leaves(link.consequent)) break;
      exits.push({ test: link.test, goesOn: false });
    }
  }
  return { exits, exitsBefore };
});
