import * as t from "@babel/types";
import { isAccess } from "../../syntax/nodes";
import { importedTruth } from "../absence/truth";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, NEVER, or, some } from "../conditions/condition";
import type { Finding } from "./finding";
import type { Liveness } from "./liveness";

/** A test of an imported `rule()` is folded, not removed: the code around it still needs the module's effects. */
export function modulesBehindFlags(analysis: Analysis, liveness: Liveness): Finding[] {
  const { scopes } = analysis;
  const isFolded = (id: t.Node): Condition => {
    const parent = analysis.parentOf(id);
    const truth = importedTruth(analysis, isAccess(parent) && parent.object === id ? parent : id);
    const statement = truth && scopes.closest(id, t.isStatement)!;
    return statement ? and(or(truth.truthy, truth.falsy), liveness.survivesAround(statement)) : NEVER;
  };
  return analysis.program.body
    .filter((node) => t.isImportDeclaration(node))
    .map((node) => {
      const uses = node.specifiers.flatMap(({ local }) => scopes.bindingOf(local)!.references);
      const tests = uses.filter(({ id, access }) => access === "read" && !isCallee(analysis, id));
      const when = and(some(tests.map(({ id }) => isFolded(id))), liveness.survives(node));
      return { node, change: { type: "keep loading" }, when };
    });
}

function isCallee(analysis: Analysis, id: t.Node): boolean {
  const parent = analysis.parentOf(id);
  return "callee" in parent && parent.callee === id;
}
