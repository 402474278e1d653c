import * as t from "@babel/types";
import { unwrap } from "../../../syntax/nodes";
import { accessOf } from "../../../syntax/roles";
import { isWritten } from "../../../syntax/scopes";
import { contains } from "../tree";
import { idOf, type Variables } from "../variables";
import { Outline } from "./outline";
import { replaceInFrame } from "./parameters";

const MOST_ARGUMENTS = 16;

/** `function () { return arguments[1]; }` → `function (arg0, arg1) { return arg1; }`, where that is the same. */
export function nameIndexedArguments(fn: t.FunctionExpression, strict: boolean, variables: Variables): void {
  if (!fn.params.every((parameter) => t.isIdentifier(parameter)) || !contains(fn, (node) => indexOf(node) >= 0)) return;
  const { scopes } = new Outline(fn, strict);
  const isSteady = fn.params.every(
    (id) => !isWritten(scopes.declared.get(id)!) && scopes.declared.get(id)!.declarations.length === 1,
  );
  if (!isSteady) return;
  replaceInFrame(fn.body, (node) => {
    const index = indexOf(node);
    if (index < 0 || !isOnlyRead(node, scopes.parents)) return undefined;
    while (fn.params.length <= index) fn.params.push(idOf(variables.temporary(`arg${fn.params.length}`)));
    return { type: "Identifier", name: (fn.params[index] as t.Identifier).name, loc: node.loc };
  });
}

function indexOf(node: t.Node): number {
  if (!t.isMemberExpression(node) || !t.isIdentifier(node.object, { name: "arguments" })) return -1;
  const index = t.isNumericLiteral(node.property) ? node.property.value : -1;
  return Number.isInteger(index) && index < MOST_ARGUMENTS ? index : -1;
}

/** Called, it would get `arguments` as its `this`. */
export function isOnlyRead(access: t.Node, parents: ReadonlyMap<t.Node, t.Node>): boolean {
  let user = parents.get(access)!;
  while (unwrap(user) === access) user = parents.get(user)!;
  const called = "callee" in user ? user.callee : "tag" in user ? user.tag : undefined;
  const isDeleted = t.isUnaryExpression(user, { operator: "delete" });
  return accessOf(access, parents) === "read" && !isDeleted && !(called && unwrap(called) === access);
}
