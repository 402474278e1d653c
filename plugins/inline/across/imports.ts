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
  program.body = program.body.flatMap((statement) => {
    if (t.isImportDeclaration(statement)) return thinImport(statement, isOrphan, scopes);
    return t.isVariableDeclaration(statement) ? thinRequire(statement, isOrphan, scopes) : statement;
  });
  const needed = new Set(
    [...scopes.references.values()].flatMap(({ id, access }) => (access === "type" ? [] : id.name)),
  );
  for (const [alias, link] of links)
    if (needed.has(alias)) addImport(program, { type: "Identifier", name: alias }, link);
}

function isUsedAsValue({ references }: Binding): boolean {
  return references.some(({ access }) => access !== "type");
}

function thinImport(node: t.ImportDeclaration, isOrphan: (id: t.Node) => boolean, scopes: Scopes): t.Statement[] {
  if (!node.specifiers.some(({ local }) => isOrphan(local))) return [node];
  const bindingOf = ({ local }: t.ImportDeclaration["specifiers"][number]): Binding => scopes.bindingOf(local)!;
  node.specifiers = node.specifiers.filter(
    (specifier) => !isOrphan(specifier.local) || bindingOf(specifier).references.length > 0,
  );
  if (node.specifiers.length === 0 || node.specifiers.map(bindingOf).some(isUsedAsValue)) return [node];
  // TypeScript drops an import whose names are all types or unused, and the module's effects with it.
  return [node, { ...t.importDeclaration([], clone(node.source)), attributes: node.attributes?.map(clone) }];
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

/** The module has been loaded by the imports that were there, so a new one after them changes no order. */
function addImport(program: t.Program, local: t.Identifier, { specifier, name, attributes }: Link): void {
  const imports = program.body.filter((node) => t.isImportDeclaration(node));
  const imported =
    name === undefined || t.isValidIdentifier(name, false) ? t.identifier(name ?? "") : t.stringLiteral(name);
  const added = name === undefined ? t.importNamespaceSpecifier(local) : t.importSpecifier(local, imported);
  const sibling = imports.findLast(
    ({ source, importKind, specifiers }) =>
      source.value === specifier &&
      importKind !== "type" &&
      (name === undefined ? specifiers.length === 0 : !specifiers.some((other) => t.isImportNamespaceSpecifier(other))),
  );
  if (sibling) return void sibling.specifiers.push(added);
  const declaration = {
    ...t.importDeclaration([added], t.stringLiteral(specifier)),
    attributes: attributes?.map(clone),
  };
  program.body.splice(program.body.indexOf(imports.at(-1)!) + 1, 0, declaration);
}
