import * as t from "@babel/types";
import { type Access, accessedName, enumMembers, keyName, memberName, stringValue, unwrap } from "../../syntax/nodes";
import { constantValue } from "../../syntax/scopes";
import type { Analysis } from "../analysis/analysis";
import { importOf } from "../analysis/modules";

/** The name that an access reads, also by way of a constant key. */
export function accessKey(analysis: Analysis, access: Access): string | undefined {
  return accessedName(access) ?? constantKey(analysis, access.property);
}

/** The name of a member or of a pattern's part, also by way of a constant key. */
export function memberKey(analysis: Analysis, member: t.Node): string | undefined {
  return memberName(member) ?? ("key" in member ? constantKey(analysis, member.key) : undefined);
}

/**
 * A key's text where this file shows it. Else a name in brackets that all its uses share, and that starts with a word
 * which they all spell: `[kPlay]`, `[Play of Action]`, `[iterator of Symbol]`.
 */
export function constantKey(analysis: Analysis, key: t.Node): string | undefined {
  const { scopes } = analysis;
  const node = unwrap(key);
  const root = t.isMemberExpression(node) ? node.object : node;
  const binding = scopes.bindingOf(root);
  const imported = importOf(analysis, binding)?.name;
  const held = constantValue(binding);
  const value = held && unwrap(held);
  if (t.isIdentifier(node)) {
    const isSymbol =
      t.isCallExpression(value) &&
      /Symbol/.test(keyName(t.isMemberExpression(value.callee) ? value.callee.object : value.callee) ?? "");
    if (isSymbol || (imported && imported !== "default")) return `[${imported ?? node.name}]`;
    return value && keyName(value, true);
  }
  const name = t.isMemberExpression(node) ? accessedName(node) : undefined;
  if (name === undefined || !t.isIdentifier(root)) return undefined;
  const declared = binding?.declarations[0]!.node;
  const isTable = t.isTSEnumDeclaration(declared) || (/^[A-Z]/.test(root.name) && (!!value || !!imported));
  if (!isTable && !scopes.isGlobal(root, "Symbol")) return undefined;
  const symbolic = `[${name} of ${imported && imported !== "default" ? imported : root.name}]`;
  const isShared = !binding || !!imported || isExported(analysis, declared!);
  const member = t.isTSEnumDeclaration(declared) ? enumMembers(declared).find((one) => memberName(one) === name) : null;
  return isShared ? symbolic : (stringValue(member?.initializer) ?? symbolic);
}

function isExported(analysis: Analysis, declared: t.Node): boolean {
  return t.isExportDeclaration(analysis.parentOf(declared));
}
