import type * as t from "@babel/types";
import { accessedName, dynamicImportSource, isAccess, keyName, stringValue, unwrap } from "../../syntax/nodes";
import type { Binding, Scopes } from "../../syntax/scopes";
import { slotsOf } from "../../syntax/walk";
import { type Loader, memberOf, type Shape, type Use } from "../facts";
import { type Analysis, rememberedByName } from "./analysis";

export function moduleShape(analysis: Analysis, specifier: string, by: Loader = "import"): Shape {
  return sharedModule(analysis, by, specifier);
}

const sharedModule = rememberedByName((analysis, by: Loader, specifier): Shape => ({
  kind: "import",
  from: analysis.file,
  specifier,
  by,
}));

/** The specifier of `require("…")`, be that the global or one made by `createRequire`. */
export function requiredSpecifier(node: t.Node, scopes: Scopes): string | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return undefined;
  if (node.callee.name !== "require" || node.arguments.length !== 1) return undefined;
  const declaration = scopes.bindingOf(node.callee)?.declarations[0]!.node;
  const isMade = declaration?.type === "VariableDeclarator" && declaration.init?.type === "CallExpression";
  return !declaration || isMade ? stringValue(node.arguments[0]) : undefined;
}

/** The module that a `require` or `import()` call loads. */
export function loadedModule(analysis: Analysis, node: t.Node): Shape | undefined {
  const required = requiredSpecifier(node, analysis.scopes);
  if (required !== undefined) return moduleShape(analysis, required, "require");
  const imported = stringValue(dynamicImportSource(node));
  return imported === undefined ? undefined : moduleShape(analysis, imported);
}

/** The specifier of the type `import("…").Name`, in either Babel's tree. */
export function importTypeSpecifier(node: t.TSImportType): string | undefined {
  const source = (slotsOf(node).source ?? node.argument) as t.Node;
  return stringValue(source.type === "TSLiteralType" ? source.literal : source);
}

/** The module behind an import specifier, and the export; no name for the module as a whole. */
export function importedBy(analysis: Analysis, node: t.Node): { module: Shape; name: string | undefined } | undefined {
  if (node.type === "TSImportEqualsDeclaration") {
    const source = node.moduleReference;
    if (source.type !== "TSExternalModuleReference") return undefined;
    return { module: moduleShape(analysis, source.expression.value, "require"), name: undefined };
  }
  const module = moduleShape(analysis, (analysis.parentOf(node) as t.ImportDeclaration).source.value);
  if (node.type === "ImportSpecifier") return { module, name: keyName(node.imported) };
  return { module, name: node.type === "ImportDefaultSpecifier" ? "default" : undefined };
}

export function importOf(analysis: Analysis, binding: Binding | undefined): ReturnType<typeof importedBy> {
  const declaration = binding?.declarations[0];
  return declaration?.kind === "import" ? importedBy(analysis, declaration.node) : undefined;
}

export function importShape(module: Shape, name: string | undefined, use: Use): Shape {
  return name === undefined ? module : memberOf(module, name, use);
}

export function isModuleExports(node: t.Node, scopes: Scopes): boolean {
  return isAccess(node) && accessedName(node) === "exports" && scopes.isGlobal(node.object, "module");
}

export function isExportsObject(node: t.Node, scopes: Scopes): boolean {
  return scopes.isGlobal(unwrap(node), "exports") || isModuleExports(unwrap(node), scopes);
}

export type Specifier = t.ExportNamedDeclaration["specifiers"][number];

export function reexportedName(specifier: Specifier): string | undefined {
  if (specifier.type === "ExportNamespaceSpecifier") return undefined;
  return specifier.type === "ExportSpecifier" ? keyName(specifier.local) : "default";
}
