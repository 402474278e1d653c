import * as t from "@babel/types";
import { accessedName, isAccess, isCall, isWrapper, keyName, patternIds, unwrap } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { type Analysis, once } from "../analysis/analysis";
import { isExportsObject, isModuleExports, loadedModule, moduleShape } from "../analysis/modules";
import { isMemberAbsent, isModuleAbsent } from "../analysis/questions";
import { type Condition, NEVER, or } from "../conditions/condition";
import { addMember, type Member, memberOf, type ModuleFacts } from "../facts";
import { shapeOf } from "../shapes/expressions";
import { membersFor, structureOf } from "../shapes/structures";
import { bindingAbsent } from "./bindings";
import { classAbsent, declaredFunctionAbsent } from "./declarations";
import { absent } from "./expressions";
import { excluded, tagged } from "./reachability";

const STRUCTURES = new Set(["ClassDeclaration", "ClassExpression", "ObjectExpression", "TSInterfaceDeclaration"]);

/** Fills in and gives the facts that other files need. */
export const factsOf = once((analysis: Analysis): ModuleFacts => {
  const { program } = analysis;
  analysis.facts.absent = tagged(analysis, program);
  for (const statement of program.body) addExports(analysis, statement);
  for (const node of analysis.scopes.parents.keys()) {
    if (STRUCTURES.has(node.type) || node.type === "TSEnumDeclaration") structureOf(analysis, node);
    else if (node.type === "FunctionDeclaration" && /^[A-Z]/.test(node.id?.name ?? "")) structureOf(analysis, node);
    else if (node.type === "AssignmentExpression") addCommonJsExport(analysis, node);
    else if (node.type === "CallExpression" || node.type === "ImportExpression") addLoad(analysis, node);
    else if (node.type === "ImportNamespaceSpecifier") addEscape(analysis, analysis.scopes.bindingOf(node.local)!);
  }
  analysis.finish();
  return analysis.facts;
});

function addExports(analysis: Analysis, node: t.Statement): void {
  const { facts, scopes } = analysis;
  const add = (name: string, members: Member[], gone: Condition): void => {
    for (const member of members) addMember(facts.exports, name, { ...member, absent: or(member.absent, gone) });
  };
  if (node.type === "ExportAllDeclaration") {
    facts.stars.push({ absent: excluded(analysis, node), shape: moduleShape(analysis, node.source.value) });
  } else if (node.type === "ExportDefaultDeclaration") {
    add("default", membersOfValue(analysis, node.declaration), excluded(analysis, node.declaration));
  } else if (node.type === "TSExportAssignment") {
    facts.isCommonJs = true;
    const gone = or(excluded(analysis, node), absent(analysis, node.expression));
    facts.replacements.push({ absent: gone, shape: shapeOf(analysis, node.expression) });
  } else if (node.type === "ExportNamedDeclaration") {
    for (const id of declaredIds(node.declaration)) {
      const binding = scopes.bindingOf(id);
      if (binding && !facts.exports.has(id.name)) add(id.name, membersFor(analysis, binding), NEVER);
    }
    for (const specifier of node.specifiers) {
      add(keyName(specifier.exported)!, membersOfSpecifier(analysis, specifier), excluded(analysis, specifier));
    }
  }
}

function declaredIds(declaration: t.Node | null | undefined): t.Identifier[] {
  if (declaration?.type === "VariableDeclaration") return declaration.declarations.flatMap(({ id }) => patternIds(id));
  return declaration && "id" in declaration ? patternIds(declaration.id) : [];
}

function membersOfValue(analysis: Analysis, node: t.Node): Member[] {
  const id = t.isDeclaration(node) ? declaredIds(node)[0] : node;
  const binding = id && analysis.scopes.bindingOf(id);
  if (binding) return membersFor(analysis, binding);
  if (!t.isDeclaration(node)) return [{ absent: absent(analysis, node), shape: shapeOf(analysis, node) }];
  const gone = t.isClass(node) ? classAbsent(analysis, node) : declaredFunctionAbsent(analysis, node);
  return [{ absent: gone, shape: { kind: "structure", structure: structureOf(analysis, node), exact: true } }];
}

type Specifier = t.ExportNamedDeclaration["specifiers"][number];

function membersOfSpecifier(analysis: Analysis, specifier: Specifier): Member[] {
  const { source } = analysis.parentOf(specifier) as t.ExportNamedDeclaration;
  if (!source) return membersOfValue(analysis, (specifier as t.ExportSpecifier).local);
  const module = moduleShape(analysis, source.value);
  const name = reexportedName(specifier);
  if (name === undefined) return [{ absent: isModuleAbsent(analysis, module), shape: module }];
  return (["read", "type", "any"] as const).map((use) => ({
    role: use === "read" ? "value" : use,
    absent: isMemberAbsent(analysis, module, name, use),
    shape: memberOf(module, name, use),
  }));
}

function reexportedName(specifier: Specifier): string | undefined {
  if (specifier.type === "ExportNamespaceSpecifier") return undefined;
  return specifier.type === "ExportSpecifier" ? keyName(specifier.local) : "default";
}

/** When an export specifier has no value left to export, or with `any`, no type either. */
export function specifierAbsent(analysis: Analysis, specifier: Specifier, use: "read" | "any"): Condition {
  const { source } = analysis.parentOf(specifier) as t.ExportNamedDeclaration;
  if (!source) {
    const binding = analysis.scopes.bindingOf((specifier as t.ExportSpecifier).local);
    return binding ? bindingAbsent(analysis, binding, use === "any" ? "both" : "value") : NEVER;
  }
  const [module, name] = [moduleShape(analysis, source.value), reexportedName(specifier)];
  return name === undefined ? isModuleAbsent(analysis, module) : isMemberAbsent(analysis, module, name, use);
}

function addCommonJsExport(analysis: Analysis, node: t.AssignmentExpression): void {
  const { facts, scopes } = analysis;
  const { left, right } = node;
  const isWhole = isModuleExports(left, scopes);
  const name = isAccess(left) && isExportsObject(left.object, scopes) ? accessedName(left) : undefined;
  if (!isWhole && name === undefined) return;
  facts.isCommonJs = true;
  if (isPlaceholder(right)) return;
  const member = { absent: or(excluded(analysis, node), absent(analysis, right)), shape: shapeOf(analysis, right) };
  if (isWhole) facts.replacements.push(member);
  else addMember(facts.exports, name!, { ...member, form: "assigned" });
}

/** Compilers open a module with `exports.a = exports.b = void 0`. */
function isPlaceholder(value: t.Node): boolean {
  return value.type === "AssignmentExpression"
    ? isPlaceholder(value.right)
    : t.isUnaryExpression(value, { operator: "void" });
}

function addLoad(analysis: Analysis, node: t.CallExpression | t.ImportExpression): void {
  const module = loadedModule(analysis, node);
  if (module && !isTakenApart(analysis, node)) analysis.facts.escapes.push(module);
}

function addEscape(analysis: Analysis, binding: Binding): void {
  const escape = binding.references.find(({ id, access }) => access !== "type" && !isTakenApart(analysis, id));
  if (escape) analysis.facts.escapes.push(shapeOf(analysis, escape.id));
}

/** Whether a module object is used only in ways that shapes can follow. */
function isTakenApart(analysis: Analysis, node: t.Node): boolean {
  const parent = analysis.parentOf(node);
  if (isWrapper(parent) || parent.type === "AwaitExpression") return isTakenApart(analysis, parent);
  if (isAccess(parent) && accessedName(parent) === "then") {
    const call = analysis.parentOf(parent);
    return isCall(call) && call.arguments[0] !== undefined && t.isFunction(unwrap(call.arguments[0]));
  }
  if (parent.type === "VariableDeclarator" && parent.id.type === "Identifier" && node.type !== "Identifier") {
    return analysis.scopes.bindingOf(parent.id)!.references.every(({ id }) => isTakenApart(analysis, id));
  }
  const isDestructured = parent.type === "VariableDeclarator" && parent.id.type === "ObjectPattern";
  return isDestructured || isAccess(parent) || t.isJSXMemberExpression(parent) || t.isExpressionStatement(parent);
}
