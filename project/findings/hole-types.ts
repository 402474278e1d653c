/* A typed record or class that loses a member must still pass for its type. */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { isTypeScriptFile } from "../../syntax/parse";
import type { Analysis } from "../analysis/analysis";
import type { Condition } from "../conditions/condition";
import type { Trace } from "../flow";
import type { Findings } from "./finding";
import type { Hole } from "./holes";

export function keepTyped(analysis: Analysis, findings: Findings, hole: Hole, traced: Trace, when: Condition): void {
  const { from, start, path } = hole;
  if ((start !== "own" && start !== "instance") || !isTypeScriptFile(analysis.file)) return;
  if (traced.required.length > 0 || hasContextualType(analysis, from))
    findings.changes.push({ node: from, change: { type: "keep typed", name: path[0]! }, when });
}

/** Whether TypeScript holds a record against a type, which may be one that we cannot read. */
export function hasContextualType(analysis: Analysis, record: t.Node): boolean {
  const user = analysis.parentOf(record);
  if (t.isJSXOpeningElement(record)) return !t.react.isCompatTag(pathOf(record.name) ?? "");
  if (t.isClass(record) || t.isExportDeclaration(user) || t.isSpreadElement(user)) return false;
  if (t.isVariableDeclarator(user)) return "typeAnnotation" in user.id && !!user.id.typeAnnotation;
  if (t.isClassProperty(user)) return !!user.typeAnnotation;
  if (t.isTSAsExpression(user)) return pathOf(user.typeAnnotation) === "const" && hasContextualType(analysis, user);
  const isPassedUp =
    t.isObjectProperty(user) ||
    t.isObjectExpression(user) ||
    t.isArrayExpression(user) ||
    t.isConditionalExpression(user);
  return !isPassedUp || hasContextualType(analysis, user);
}
