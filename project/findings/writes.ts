import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { patternTargets } from "../../syntax/nodes";
import { absent, missing } from "../absence/expressions";
import { excluded } from "../absence/reachability";
import { cut } from "../absence/slots";
import type { Analysis } from "../analysis/analysis";
import { and, NEVER, not, or } from "../conditions/condition";
import type { Findings } from "./finding";
import { lostWrite } from "./problems";

/** `play(count++)` goes whole, which the author of `count++` may not expect. */
export function inspectWrite(
  analysis: Analysis,
  findings: Findings,
  write: t.AssignmentExpression | t.UpdateExpression,
): void {
  // One absent target takes the others of its pattern with it.
  let swallowed = t.isAssignmentExpression(write) && t.isPattern(write.left) ? absent(analysis, write.left) : NEVER;
  let outer: t.Node = analysis.parentOf(write);
  for (; !t.isStatement(outer) && !t.isFunction(outer) && !t.isClassBody(outer); outer = analysis.parentOf(outer)) {
    // JavaScript itself skips what follows the end of an optional chain.
    swallowed = or(swallowed, and(absent(analysis, outer), not(cut(analysis, outer))));
  }
  if (swallowed === NEVER) return;
  const isItselfAbsent = write.type === "AssignmentExpression" ? absent(analysis, write.right) : NEVER;
  for (const target of patternTargets(write.type === "AssignmentExpression" ? write.left : write.argument)) {
    const survives = not(or(isItselfAbsent, missing(analysis, target), excluded(analysis, write)));
    const problem = lostWrite(pathOf(target) ?? "a member");
    const within = t.isFunction(outer) ? outer : analysis.parentOf(outer);
    findings.faults.push({ node: write, problem, severity: "warning", when: and(swallowed, survives), within });
  }
}
