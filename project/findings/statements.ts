import * as t from "@babel/types";
import { functionOf } from "../../annotations/targets";
import { describe } from "../../syntax/describe";
import { bindingAbsent, referenceAbsent, specifierAbsent } from "../absence/bindings";
import {
  classAbsent,
  declaratorAbsent,
  declaredFunctionAbsent,
  firstValueLost,
  functionAbsent,
} from "../absence/declarations";
import { isEffectFree } from "../absence/effects";
import { absent } from "../absence/expressions";
import { bypassedStatement, casesRun, skipped, tagged } from "../absence/reachability";
import { type Headed, headAbsent, isHeaded, obstacles, removable } from "../absence/statements";
import { silent, truthOf } from "../absence/truth";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, every, NEVER, not, or } from "../conditions/condition";
import type { Findings } from "./finding";
import { ABSENT_THROW, absentResult, ambiguousHead } from "./problems";
import { remediesFor } from "./remedies";

/** Statements, declarations, and the parts of imports and exports. */
export function inspectStatement(analysis: Analysis, findings: Findings, node: t.Node): void {
  const parent = analysis.parentOf(node);
  // A branch that its test rules out goes by the change to the `if`.
  const leftOut = parent.type === "IfStatement" ? tagged(analysis, node) : skipped(analysis, node);
  if (t.isSwitchCase(node) && node.consequent.some((inner) => t.isFunctionDeclaration(inner)))
    findings.change(node, { type: "keep functions" }, and(leftOut, not(tagged(analysis, node))));
  if (t.isVariableDeclaration(node) || t.isVariableDeclarator(node)) return inspectVariable(analysis, findings, node);
  findings.remove(node, or(leftOut, needsAbsent(analysis, node)));
  if (isHeaded(node)) inspectHead(analysis, findings, node);
  if (node.type === "SwitchCase") {
    findings.change(node, { type: "drop label" }, casesRun(analysis, parent).get(node)!.labelAbsent);
  }
  if (node.type === "ExportSpecifier")
    findings.change(node, { type: "type only" }, specifierAbsent(analysis, node, "read"));
  if (node.type === "ThrowStatement")
    findings.refuse(node, ABSENT_THROW, absent(analysis, node.argument), remediesFor(analysis, node.argument, node));
  if (node.type === "ReturnStatement" && node.argument) inspectResult(analysis, findings, node, node.argument);
}

/** Its tag takes each declarator, but for one that an assignment gives another value. */
function inspectVariable(
  analysis: Analysis,
  findings: Findings,
  node: t.VariableDeclaration | t.VariableDeclarator,
): void {
  const parent = analysis.parentOf(node);
  if (t.isVariableDeclaration(node)) {
    const allGo =
      tagged(analysis, node) === NEVER ? NEVER : every(node.declarations.map((one) => declaratorAbsent(analysis, one)));
    return findings.remove(
      node,
      or(and(tagged(analysis, node), allGo), t.isIfStatement(parent) ? NEVER : bypassedStatement(analysis, node)),
    );
  }
  if (t.isForXStatement(analysis.parentOf(parent))) return;
  findings.remove(node, declaratorAbsent(analysis, node));
  if (node.init && analysis.scopes.bindingOf(node.id)?.writes)
    findings.change(node, { type: "drop value" }, firstValueLost(analysis, node));
}

/** A namespace goes with the function, class or enum that it merges with. */
function hostAbsent(analysis: Analysis, { id }: t.TSModuleDeclaration): Condition {
  const binding = analysis.scopes.bindingOf(id);
  const hasHost = binding?.declarations.some(({ kind, space }) => kind !== "namespace" && space !== "type");
  return hasHost ? bindingAbsent(analysis, binding!, "value") : NEVER;
}

function needsAbsent(analysis: Analysis, node: t.Node): Condition {
  switch (node.type) {
    case "ExpressionStatement":
      return absent(analysis, node.expression);
    case "TSModuleDeclaration":
      return hostAbsent(analysis, node);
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
    findings.refuse(
      node,
      ambiguousHead(keyword, obstacle),
      and(unexplained, when),
      remediesFor(analysis, headOf(node), node),
    );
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

function headOf(node: Headed): t.Node {
  if (t.isSwitchStatement(node)) return node.discriminant;
  return t.isForXStatement(node) ? node.right : t.isWithStatement(node) ? node.object : (node.test ?? node);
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
  // It may lie in code that is refused, and so not removed. An owner is judged as the function that it becomes.
  const isOwner = analysis.annotations.ofKind("ImplementationOwner").some(({ target }) => functionOf(target) === fn);
  const goes = fn && !t.isMethod(fn) && !isOwner ? functionAbsent(analysis, fn) : NEVER;
  findings.refuse(
    at,
    absentResult(fn ? describe(fn) : "the module", t.isMethod(fn)),
    and(gone, not(goes)),
    remediesFor(analysis, value),
  );
}
