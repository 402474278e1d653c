/* A variable or member holds a value only from where it gets it to where it gets another. */
import * as t from "@babel/types";
import { unwrap } from "../../syntax/nodes";
import { followsProbe } from "../absence/allowance";
import { isNothing } from "../absence/context";
import { absent } from "../absence/expressions";
import { isSame } from "../absence/proofs";
import { tagged } from "../absence/reachability";
import { type Analysis, remembered } from "../analysis/analysis";
import { NEVER, or } from "../conditions/condition";

interface Refill {
  assignment: t.AssignmentExpression;
  /** It runs only where its target is missing. */
  isDefault: boolean;
}

const startOf = (node: t.Node): number => node.start ?? 0;

/** Whether a read of a variable can see what `target` has put there. `isMissing` where that is the hole itself. */
export function maySee(analysis: Analysis, read: t.Node, target: t.Node, isMissing: boolean): boolean {
  const { scopes } = analysis;
  const fn = scopes.closest(target, t.isFunction);
  if (scopes.closest(read, t.isFunction) !== fn) return true;
  const isRepeated = (node: t.Node): node is t.Loop => t.isLoop(node) && scopes.isWithin(read, node);
  const binding = scopes.bindingOf(target)!;
  const isLocal =
    (t.isFunction(binding.scope.node) ? binding.scope.node : scopes.closest(binding.scope.node, t.isFunction)) === fn;
  if (startOf(read) < startOf(target)) return !isLocal || scopes.closest(target, isRepeated) !== undefined;
  return !refillsBefore(analysis, read).some(
    ({ assignment, isDefault }) => startOf(assignment) > startOf(target) && (isMissing || !isDefault),
  );
}

/** `if (!job.codec) job.codec = new Codec();` before a read of the member. */
export function hasDefault(analysis: Analysis, read: t.Node): boolean {
  const isMade = (value: t.Node): boolean =>
    /^(New|Object|Array)Expression$|Literal$|FunctionExpression$/.test(value.type);
  return refillsBefore(analysis, read).some(({ assignment, isDefault }) => {
    const value = unwrap(assignment.right);
    const fallback = t.isLogicalExpression(value) && value.operator !== "&&" ? unwrap(value.right) : undefined;
    return isMade(fallback ?? value) || ((isDefault || !!fallback) && t.isIdentifier(fallback ?? value));
  });
}

/** The assignments to a reference that every way to it passes, and that no device loses. */
function refillsBefore(analysis: Analysis, read: t.Node): Refill[] {
  const found: Refill[] = [];
  for (let child = read, parent; (parent = analysis.scopes.parentOf(child)) && !t.isFunction(parent); child = parent) {
    if (!t.isBlock(parent)) continue;
    for (const refill of refillsIn(analysis, parent))
      if ((refill.assignment.end ?? 0) <= startOf(child) && isSame(refill.assignment.left, read)) found.push(refill);
  }
  const goes = ({ assignment }: Refill): boolean =>
    or(absent(analysis, assignment), tagged(analysis, analysis.parentOf(assignment))) !== NEVER;
  return found.filter((refill) => !goes(refill));
}

const refillsIn = remembered((analysis: Analysis, block: t.Block): Refill[] => {
  const assignmentOf = (statement: t.Node): t.AssignmentExpression[] => {
    const value = t.isExpressionStatement(statement) ? statement.expression : undefined;
    const isFill = t.isAssignmentExpression(value) && /^(\?\?|\|\|)?=$/.test(value.operator);
    return isFill && !isNothing(analysis, value.right) ? [value] : [];
  };
  return block.body.flatMap((statement): Refill[] => {
    if (!t.isIfStatement(statement))
      return assignmentOf(statement).map((assignment) => ({ assignment, isDefault: assignment.operator !== "=" }));
    const branch = t.isBlockStatement(statement.consequent) ? statement.consequent.body : [statement.consequent];
    const defaults = branch.flatMap(assignmentOf).filter((assignment) => followsProbe(analysis, assignment));
    return defaults.map((assignment) => ({ assignment, isDefault: true }));
  });
});
