import * as t from "@babel/types";
import { describe } from "../../syntax/describe";
import { bindingAbsent, referenceAbsent } from "../absence/bindings";
import { classAbsent, declaratorAbsent, declaredFunctionAbsent } from "../absence/declarations";
import { isEffectFree } from "../absence/effects";
import { specifierAbsent } from "../absence/exports";
import { absent } from "../absence/expressions";
import { casesRun, skipped, tagged } from "../absence/reachability";
import { type Headed, headAbsent, isHeaded, obstacles, removable } from "../absence/statements";
import { silent, truthOf } from "../absence/truth";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, NEVER, not, or } from "../conditions/condition";
import type { Findings } from "./finding";
import { ABSENT_THROW, absentResult, ambiguousHead } from "./problems";

/** Statements, declarations, and the parts of imports and exports. */
export function inspectStatement(analysis: Analysis, findings: Findings, node: t.Node): void {
  const parent = analysis.parentOf(node);
  // A branch that its test rules out goes by the change to the `if`.
  const leftOut = parent.type === "IfStatement" ? tagged(analysis, node) : skipped(analysis, node);
  findings.remove(node, or(leftOut, needsAbsent(analysis, node)));
  if (isHeaded(node)) inspectHead(analysis, findings, node);
  if (node.type === "SwitchCase") {
    findings.change(node, { type: "drop label" }, casesRun(analysis, parent).get(node)!.labelAbsent);
  }
  if (node.type === "ExportSpecifier")
    findings.change(node, { type: "type only" }, specifierAbsent(analysis, node, "read"));
  if (node.type === "ThrowStatement") findings.refuse(node, ABSENT_THROW, absent(analysis, node.argument));
  if (node.type === "ReturnStatement" && node.argument) inspectResult(analysis, findings, node, node.argument);
}

function needsAbsent(analysis: Analysis, node: t.Node): Condition {
  switch (node.type) {
    case "ExpressionStatement":
      return absent(analysis, node.expression);
    case "VariableDeclarator":
      return t.isForXStatement(analysis.parentOf(analysis.parentOf(node))) ? NEVER : declaratorAbsent(analysis, node);
    case "FunctionDeclaration":
    case "TSDeclareFunction":
      return declaredFunctionAbsent(analysis, node);
    case "ClassDeclaration":
      return classAbsent(analysis, node);
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
    case "TSImportEqualsDeclaration":
      return bindingAbsent(analysis, analysis.scopes.bindingOf("local" in node ? node.local : node.id)!, "both");
    case "ExportSpecifier":
    case "ExportDefaultSpecifier":
    case "ExportNamespaceSpecifier":
      return specifierAbsent(analysis, node, "any");
    case "ExportDefaultDeclaration":
      return exportedAbsent(analysis, node.declaration);
    case "TSExportAssignment":
      return exportedAbsent(analysis, node.expression);
    default:
      return isHeaded(node) ? removable(analysis, node) : NEVER;
  }
}

function exportedAbsent(analysis: Analysis, node: t.Node): Condition {
  return node.type === "Identifier" ? referenceAbsent(analysis, node) : absent(analysis, node);
}

const KEYWORDS: Readonly<Record<string, string>> = {
  If: "if",
  Switch: "switch",
  With: "with",
  While: "while",
  DoWhile: "do",
};

function inspectHead(analysis: Analysis, findings: Findings, node: Headed): void {
  const head = headAbsent(analysis, node);
  let unexplained = head;
  for (const [obstacle, when] of head === NEVER ? [] : obstacles(analysis, node)) {
    const keyword = KEYWORDS[node.type.replace("Statement", "")] ?? "for";
    findings.refuse(node, ambiguousHead(keyword, obstacle), and(unexplained, when));
    unexplained = and(unexplained, not(when));
  }
  // One error is enough for a statement; what lies inside it may well go once its head is mended.
  const inner =
    node.type === "IfStatement" ? [node.consequent, node.alternate] : "body" in node ? [node.body] : node.cases;
  for (const part of inner) if (part) findings.discard(part, head);
  if (node.type === "IfStatement") foldBranches(analysis, findings, node);
  const isLoop = node.type === "WhileStatement" || (node.type === "ForStatement" && isEffectFreeHead(analysis, node));
  if (isLoop && node.test) findings.remove(node, and(truthOf(analysis, node.test).falsy, silent(analysis, node.test)));
}

function isEffectFreeHead(analysis: Analysis, { init }: t.ForStatement): boolean {
  if (!t.isVariableDeclaration(init)) return !init;
  return init.kind !== "var" && init.declarations.every((declarator) => isEffectFree(analysis, declarator));
}

/** Leaves the branch that the build decides on, after the test if that has effects. */
export function foldBranches(analysis: Analysis, findings: Findings, node: t.Conditional): void {
  const { truthy, falsy } = truthOf(analysis, node.test);
  if (truthy === NEVER && falsy === NEVER) return;
  const quiet = silent(analysis, node.test);
  for (const [key, decided] of [
    ["consequent", truthy],
    ["alternate", falsy],
  ] as const) {
    findings.change(node, { type: "keep", keys: [key] }, and(decided, quiet));
    findings.change(node, { type: "keep", keys: ["test", key] }, decided);
  }
}

/** A function that is absent for its result is removed, and this fault with it. */
export function inspectResult(analysis: Analysis, findings: Findings, at: t.Node, value: t.Node): void {
  const gone = absent(analysis, value);
  if (gone === NEVER) return;
  const fn = analysis.scopes.closest(at, t.isFunction);
  findings.refuse(at, absentResult(fn ? describe(fn) : "the module", t.isMethod(fn)), gone);
}
