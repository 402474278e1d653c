import * as t from "@babel/types";
import { accessedName, isAccess, keyName, memberName, stringValue } from "../syntax/nodes";
import type { Scopes } from "../syntax/scopes";

/** One name taken from `annocracy`, by `import` or `require`. */
export interface ApiImport {
  /** The specifier, pattern property or declarator to drop once its uses are compiled away. */
  node: t.Node;
  /** Nothing for the whole module. */
  name: string | undefined;
  /** Each expression that stands for an export, with the export's name where the code tells it. */
  uses: { expression: t.Node; name: string | undefined }[];
}

const PACKAGE = "annocracy";

export function findApiImports(scopes: Scopes): ApiImport[] {
  const imports: ApiImport[] = [];
  for (const { declarations, references } of scopes.bindings) {
    const { node, id } = declarations[0]!;
    const taken = id && takenBy(node, id, scopes);
    if (!taken) continue;
    const ids = references.filter(({ access }) => access !== "type").map((reference) => reference.id);
    const uses = ids.map((use) => (taken.name ? { expression: use, name: taken.name } : useOfModule(use, scopes)));
    // A name that types still need stays imported; it is gone with them.
    if (uses.length > 0 || references.length === 0) imports.push({ ...taken, uses });
  }
  return imports;
}

/** `require("annocracy").rule(…)`, which takes no name. */
export function findNamelessUses(scopes: Scopes): ApiImport["uses"] {
  return [...scopes.references.keys()].flatMap((id) => {
    const call = scopes.parentOf(id)!;
    if (!isRequire(call)) return [];
    const use = useOfModule(call, scopes);
    const holder = scopes.parentOf(use.expression);
    return t.isVariableDeclarator(holder) || t.isExpressionStatement(holder) ? [] : [use];
  });
}

/** Re-exports would hide annotations from the files that use them. */
export function findApiReexports(program: t.Program): t.Node[] {
  return program.body.filter(
    (node) =>
      (t.isExportAllDeclaration(node) || t.isExportNamedDeclaration(node)) &&
      node.source?.value === PACKAGE &&
      node.exportKind !== "type",
  );
}

function takenBy(node: t.Node, id: t.Identifier, scopes: Scopes): Omit<ApiImport, "uses"> | undefined {
  if (node.type === "TSImportEqualsDeclaration") {
    const source = node.moduleReference;
    const isOurs = source.type === "TSExternalModuleReference" && source.expression.value === PACKAGE;
    return isOurs ? { node, name: undefined } : undefined;
  }
  if (node.type === "VariableDeclarator") {
    const { init } = node;
    if (init && isAccess(init) && isRequire(init.object) && node.id === id) return { node, name: accessedName(init) };
    if (!isRequire(init)) return undefined;
    const property = scopes.parentOf(id)!;
    return node.id === id ? { node, name: undefined } : { node: property, name: memberName(property) };
  }
  const declaration = scopes.parentOf(node);
  if (declaration?.type !== "ImportDeclaration" || declaration.source.value !== PACKAGE) return undefined;
  return { node, name: node.type === "ImportSpecifier" ? keyName(node.imported) : undefined };
}

function isRequire(node: t.Node | null | undefined): boolean {
  return (
    node?.type === "CallExpression" &&
    stringValue(node.arguments[0]) === PACKAGE &&
    t.isIdentifier(node.callee, { name: "require" })
  );
}

function useOfModule(id: t.Node, scopes: Scopes): ApiImport["uses"][number] {
  const parent = scopes.parentOf(id)!;
  return isAccess(parent) && parent.object === id
    ? { expression: parent, name: accessedName(parent) }
    : { expression: id, name: undefined };
}
