import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { keyName, patternIds } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { type Analysis, once } from "../analysis/analysis";
import { moduleShape } from "../analysis/modules";
import { isExportDecided, isMemberAbsent, isModuleAbsent } from "../analysis/questions";
import { type Condition, NEVER, or } from "../conditions/condition";
import { addMember, type Member, memberOf, type ModuleFacts } from "../facts";
import { shapeOf } from "../shapes/expressions";
import { membersFor, structureOf } from "../shapes/structures";
import { bindingAbsent } from "./bindings";
import { addCommonJsExports } from "./commonjs";
import { classAbsent, declaredFunctionAbsent } from "./declarations";
import { addEscapes } from "./escapes";
import { absent } from "./expressions";
import { excluded, tagged } from "./reachability";
import { exportTruth, heldTruth } from "./truth";
import { valuelessName } from "./valueless";

const STRUCTURES = new Set([
  "ClassDeclaration",
  "ClassExpression",
  "ObjectExpression",
  "TSInterfaceDeclaration",
  "TSEnumDeclaration",
]);

/** Fills in and gives the facts that other files need. */
export const factsOf = once((analysis: Analysis): ModuleFacts => {
  const { program } = analysis;
  analysis.facts.absent = tagged(analysis, program);
  for (const statement of program.body) addExports(analysis, statement);
  for (const node of analysis.scopes.parents.keys()) {
    if (mayHaveMembers(node)) structureOf(analysis, node);
    addCommonJsExports(analysis, node);
    addEscapes(analysis, node);
  }
  analysis.finish();
  return analysis.facts;
});

function mayHaveMembers(node: t.Node): boolean {
  // A constructor function has its prototype's, and a component's props are an object like any other.
  const named =
    node.type === "FunctionDeclaration" ? node.id : node.type === "JSXOpeningElement" ? node.name : undefined;
  return named ? /^[A-Z]|\./.test(pathOf(named) ?? "") : STRUCTURES.has(node.type);
}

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
      if (binding && !facts.exports.has(id.name)) add(id.name, membersOfBinding(analysis, binding), NEVER);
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

function membersOfBinding(analysis: Analysis, binding: Binding): Member[] {
  const held = { truth: heldTruth(analysis, binding), valueless: valuelessName(analysis, binding) };
  return membersFor(analysis, binding).map((member) => (member.role === "value" ? { ...member, ...held } : member));
}

function membersOfValue(analysis: Analysis, node: t.Node): Member[] {
  const id = t.isDeclaration(node) ? declaredIds(node)[0] : node;
  const binding = id && analysis.scopes.bindingOf(id);
  if (binding) return membersOfBinding(analysis, binding);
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
    truth: use === "read" ? exportTruth(analysis, module, name) : undefined,
    valueless: use === "read" ? isExportDecided(analysis, module, name, "valueless") : undefined,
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
