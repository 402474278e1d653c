import * as t from "@babel/types";
import { accessedName, isAccess, isCall, isWrapper, unwrap } from "../../syntax/nodes";
import type { Analysis } from "../analysis/analysis";
import { isModuleExports, loadedModule } from "../analysis/modules";
import { shapeOf } from "../shapes/expressions";

/** Notes the module objects that the file gets and then passes on, after which any receiver may be that module. */
export function addEscapes(analysis: Analysis): void {
  const { facts, scopes } = analysis;
  // A name may be another file's `export * as`, and a default import the whole of a CommonJS module.
  for (const { local } of scopes.ofType("ImportNamespaceSpecifier", "ImportSpecifier", "ImportDefaultSpecifier")) {
    const escape = scopes
      .bindingOf(local)!
      .references.find(
        ({ id, access }) => access !== "type" && !isUsedAsItIs(analysis, id) && !isTakenApart(analysis, id),
      );
    if (escape) facts.escapes.push(shapeOf(analysis, escape.id));
  }
  for (const node of scopes.ofType("CallExpression", "ImportExpression")) {
    const module = loadedModule(analysis, node);
    if (module && !isTakenApart(analysis, node)) facts.escapes.push(module);
  }
}

/** Called, extended or rendered, or exported again, which the facts tell. */
function isUsedAsItIs(analysis: Analysis, id: t.Node): boolean {
  const user = analysis.parentOf(id);
  if (isCall(user) || t.isNewExpression(user)) return user.callee === id;
  return t.isClass(user) || t.isJSXOpeningElement(user) || t.isJSXClosingElement(user) || t.isExportSpecifier(user);
}

/** Whether a module object is used only in ways that end in this file, or that its exports tell. */
function isTakenApart(analysis: Analysis, node: t.Node): boolean {
  const parent = analysis.parentOf(node);
  if (isWrapper(parent) || parent.type === "AwaitExpression") return isTakenApart(analysis, parent);
  if (isAccess(parent) && accessedName(parent) === "then") {
    const call = analysis.parentOf(parent);
    return isCall(call) && call.arguments[0] !== undefined && t.isFunction(unwrap(call.arguments[0]));
  }
  if (parent.type === "AssignmentExpression")
    return isModuleExports(parent.left, analysis.scopes) && t.isCallExpression(node);
  if (parent.type !== "VariableDeclarator") {
    return isAccess(parent) || t.isJSXMemberExpression(parent) || t.isExpressionStatement(parent);
  }
  if (parent.id.type === "ObjectPattern") return parent.id.properties.every((property) => t.isObjectProperty(property));
  const isExported = t.isExportDeclaration(analysis.parentOf(analysis.parentOf(parent)));
  const uses = node.type === "Identifier" || isExported ? undefined : analysis.scopes.bindingOf(parent.id)?.references;
  return uses?.every(({ id }) => isTakenApart(analysis, id) || t.isNewExpression(analysis.parentOf(id))) ?? false;
}
