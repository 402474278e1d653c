import * as t from "@babel/types";
import { requiredSpecifier } from "../../../project/analysis/modules";
import { analyseScopes } from "../../../syntax/analyse-scopes";
import type { Binding, Scopes } from "../../../syntax/scopes";
import { clone } from "../../../syntax/walk";
import type { Variables } from "../variables";
import type { Link } from "./links";

/**
 * Imports what the inlined bodies need, and drops the names that only the calls needed. Each module that was loaded
 * still is, and in the same order:
 *
 *   import { scaled } from "./math.js";    →    import { FACTOR } from "./math.js";    or    import "./math.js";
 */
export function updateImports(
  program: t.Program,
  links: ReadonlyMap<string, Link>,
  { variables, jsxFactories }: { variables: Variables; jsxFactories: readonly string[] },
): void {
  const scopes = analyseScopes(program);
  const isOrphan = (id: t.Node): boolean => {
    const { name, home } = variables.of(id) ?? {};
    return (
      !!home && isUsedAsValue(home.binding) && !isUsedAsValue(scopes.bindingOf(id)!) && !jsxFactories.includes(name!)
    );
  };
  const loaded = new Set<string>();
  program.body = program.body.flatMap((statement) => {
    if (t.isImportDeclaration(statement)) return thinImport(statement, isOrphan, scopes, loaded);
    return t.isVariableDeclaration(statement) ? thinRequire(statement, isOrphan, scopes) : statement;
  });
  const isOnlyType = new Map<string, boolean>();
  for (const { id, access } of scopes.references.values()) {
    if (links.has(id.name)) isOnlyType.set(id.name, access === "type" && isOnlyType.get(id.name) !== false);
  }
  for (const [name, isType] of isOnlyType)
    (isType ? addTypeImport : addImport)(program, { type: "Identifier", name }, links.get(name)!);
}

function isUsedAsValue({ references }: Binding): boolean {
  return references.some(({ access }) => access !== "type");
}

/** `loaded` gathers the modules that the imports so far are sure to load. */
function thinImport(
  node: t.ImportDeclaration,
  isOrphan: (id: t.Node) => boolean,
  scopes: Scopes,
  loaded: Set<string>,
): t.Statement[] {
  const bindingOf = ({ local }: t.ImportDeclaration["specifiers"][number]): Binding => scopes.bindingOf(local)!;
  const hasOrphans = node.specifiers.some(({ local }) => isOrphan(local));
  const wasLoaded = loaded.has(node.source.value);
  node.specifiers = node.specifiers.filter(
    (specifier) => !isOrphan(specifier.local) || bindingOf(specifier).references.length > 0,
  );
  const loads = node.specifiers.map(bindingOf).some(isUsedAsValue);
  if (loads || hasOrphans) loaded.add(node.source.value);
  if (loads || !hasOrphans) return [node];
  if (node.specifiers.length === 0) return wasLoaded ? [] : [node];
  // TypeScript drops an import whose names are all types or unused, and the module's effects with it.
  return wasLoaded ? [node] : [node, importOf([], { specifier: node.source.value, attributes: node.attributes })];
}

function importOf(
  specifiers: t.ImportDeclaration["specifiers"],
  { specifier, attributes }: Omit<Link, "name">,
): t.ImportDeclaration {
  return { ...t.importDeclaration(specifiers, t.stringLiteral(specifier)), attributes: attributes?.map(clone) };
}

function thinRequire(node: t.VariableDeclaration, isOrphan: (id: t.Node) => boolean, scopes: Scopes): t.Statement {
  const [{ id, init }, ...others] = node.declarations as [t.VariableDeclarator];
  if (others.length > 0 || !init || requiredSpecifier(init, scopes) === undefined) return node;
  const isUnused = (name: t.Node): boolean => isOrphan(name) && scopes.bindingOf(name)!.references.length === 0;
  if (t.isObjectPattern(id) && id.properties.every((property) => t.isObjectProperty(property))) {
    const count = id.properties.length;
    id.properties = id.properties.filter(({ value }) => !isUnused(value));
    if (id.properties.length > 0 || count === 0) return node;
  } else if (!isUnused(id)) return node;
  return t.inheritsComments(t.expressionStatement(init), node);
}

function specifierOf(local: t.Identifier, name: string | undefined): t.ImportDeclaration["specifiers"][number] {
  if (name === undefined) return t.importNamespaceSpecifier(local);
  return t.importSpecifier(local, t.isValidIdentifier(name, false) ? t.identifier(name) : t.stringLiteral(name));
}

function addImport(program: t.Program, local: t.Identifier, link: Link): void {
  const takesIt = ({ source, importKind, specifiers }: t.ImportDeclaration): boolean =>
    source.value === link.specifier &&
    importKind !== "type" &&
    (link.name === undefined
      ? specifiers.length === 0
      : !specifiers.some((other) => t.isImportNamespaceSpecifier(other)));
  const sibling = program.body.filter((node) => t.isImportDeclaration(node)).findLast(takesIt);
  if (sibling) sibling.specifiers.push(specifierOf(local, link.name));
  else
    append(
      program,
      importOf([link.name === "default" ? t.importDefaultSpecifier(local) : specifierOf(local, link.name)], link),
    );
}

function addTypeImport(program: t.Program, local: t.Identifier, link: Link): void {
  append(program, { ...importOf([specifierOf(local, link.name)], link), importKind: "type" });
}

/** The imports that were there have loaded the module, so a new one after them changes no order. */
function append(program: t.Program, declaration: t.ImportDeclaration): void {
  program.body.splice(program.body.findLastIndex((node) => t.isImportDeclaration(node)) + 1, 0, declaration);
}
