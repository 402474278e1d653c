import * as t from "@babel/types";
import { isCall } from "../../syntax/nodes";
import { isModuleLoad } from "../absence/effects";
import { sourceHas, sourceOf } from "../absence/sources";
import { isPath } from "../absence/truth";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, NEVER, some } from "../conditions/condition";
import type { Finding, Findings } from "./finding";
import type { Liveness } from "./liveness";

/** A test of an imported fact is folded, not removed: the code around it still needs the module's effects. */
export function modulesBehindFlags(
  analysis: Analysis,
  liveness: Liveness,
  surveyed: ReadonlyMap<t.Node, t.Node>,
): Finding[] {
  const { scopes } = analysis;
  const isFolded = (id: t.Node): Condition => {
    const statement = scopes.closest(id, t.isStatement)!;
    const decided = surveyed.has(statement) ? isDecided(analysis, id) : NEVER;
    return decided === NEVER ? NEVER : and(decided, liveness.survivesAround(statement));
  };
  return analysis.program.body
    .filter((node) => t.isImportDeclaration(node))
    .map((node) => {
      const uses = node.specifiers.flatMap(({ local }) => scopes.bindingOf(local)!.references);
      const tests = uses.filter(({ access }) => access === "read");
      const when = and(some(tests.map(({ id }) => isFolded(id))), liveness.survives(node));
      return { node, change: { type: "keep loading" }, when };
    });
}

/** The same for `const os = require("./os")`, which stays as it is. */
export function keepRequiresBehindFlags(analysis: Analysis, findings: Findings): void {
  const { scopes } = analysis;
  for (const binding of scopes.bindings) {
    const { node } = binding.declarations[0]!;
    if (!t.isVariableDeclarator(node) || !isModuleLoad(analysis, node.init)) continue;
    for (const { id, access } of binding.references) {
      const when = access === "read" ? isDecided(analysis, id) : NEVER;
      if (when !== NEVER)
        findings.impliedUses.push({ binding, at: analysis.parentOf(scopes.closest(id, t.isStatement)!), when });
    }
  }
}

/** When the build decides a name, or a member or call that starts with it. */
function isDecided(analysis: Analysis, id: t.Node): Condition {
  const decided: Condition[] = [];
  for (let node = id; isPath(node) || isCall(node); node = analysis.parentOf(node)) {
    const source = sourceOf(analysis, node);
    decided.push(...(["truthy", "falsy", "stub"] as const).map((trait) => sourceHas(analysis, source, trait)));
    if (isCall(node)) break;
  }
  return some(decided);
}
