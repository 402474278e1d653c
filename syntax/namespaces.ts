import type * as t from "@babel/types";

/**
 * Babel 8 has one node for `namespace A.B {}`, and the passes need one for each name. This writes it as
 * `namespace A { export namespace B {} }`, which means the same, and says whether there was any.
 */
export function nestDottedNamespaces(statements: readonly t.Statement[]): boolean {
  let found = false;
  for (const statement of statements) {
    const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    if (node?.type !== "TSModuleDeclaration") continue;
    for (let id = node.id as t.Node; id.type === "TSQualifiedName"; id = id.left) {
      const place = { start: id.right.start, end: node.end, loc: id.right.loc };
      const declaration = { type: node.type, kind: node.kind, id: id.right, body: node.body, ...place };
      const inner = { type: "ExportNamedDeclaration", declaration, specifiers: [], ...place };
      Object.assign(node, { id: id.left, body: { type: "TSModuleBlock", body: [inner], ...place } });
      found = true;
    }
    if (node.body?.type === "TSModuleBlock") found = nestDottedNamespaces(node.body.body) || found;
  }
  return found;
}
