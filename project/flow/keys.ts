/* What can be told of a key that is computed at run time. */
import * as t from "@babel/types";
import { heldBy } from "../../syntax/definitions";
import { pathOf } from "../../syntax/describe";
import { piecesOf } from "../../syntax/loaders";
import { type Access, accessedName, isCall, unwrap } from "../../syntax/nodes";
import { type Binding, constantValue } from "../../syntax/scopes";
import { walk } from "../../syntax/walk";
import { methodOf, receiverOf } from "../absence/chains";
import { wrapped } from "../absence/context";
import { isSame } from "../absence/proofs";
import type { Analysis } from "../analysis/analysis";

const GIVES_NUMBER = /^(Math\.\w+|Number|parseInt)$|\.(indexOf|lastIndexOf|findIndex|findLastIndex|charCodeAt)$/;
/** Their callbacks get an index second. That of `forEach` may get a map's key. */
const COUNTS = /^(map|flatMap|filter|find|findLast|findIndex|some|every)$/;

/** `${type}Policy` is never `loader`, and nor is `index + 1`. */
export function maySpell(analysis: Analysis, key: t.Node, name: string): boolean {
  if (isNumber(analysis, key)) return /^\d+$/.test(name);
  const pieces = piecesOf(heldBy(key, analysis.scopes));
  return pieces.length === 1 ? pieces[0] === name : name.startsWith(pieces[0]!) && name.endsWith(pieces.at(-1)!);
}

/** `assumed` holds the variables that are being judged, since `i = i + 1` is a number if `i` is. */
function isNumber(analysis: Analysis, expression: t.Node, assumed = new Set<Binding>()): boolean {
  const node = unwrap(expression);
  const all = (...parts: (t.Node | null | undefined)[]): boolean =>
    parts.every((part) => !!part && isNumber(analysis, part, assumed));
  if (t.isNumericLiteral(node) || t.isUpdateExpression(node)) return true;
  if (t.isBinaryExpression(node))
    return node.operator === "+" ? all(node.left, node.right) : /^([-*/%&|^]|<<|>>>?)$/.test(node.operator);
  if (t.isUnaryExpression(node)) return /^[-+~]$/.test(node.operator);
  if (isCall(node)) return GIVES_NUMBER.test(pathOf(node.callee) ?? "");
  if (t.isMemberExpression(node)) return accessedName(node) === "length";
  const binding = analysis.scopes.bindingOf(node);
  if (!binding || assumed.has(binding)) return !!binding;
  const { id, node: declared } = binding.declarations[0]!;
  const type = id?.typeAnnotation;
  if (t.isTSTypeAnnotation(type) && t.isTSNumberKeyword(type.typeAnnotation)) return true;
  const fn = analysis.parentOf(declared);
  if (t.isFunction(fn)) return fn.params[1] === id && COUNTS.test(methodOf(analysis.parentOf(fn)) ?? "");
  if (!t.isVariableDeclarator(declared) || declared.id !== id) return false;
  assumed.add(binding);
  const writes = binding.references
    .filter(({ access }) => access !== "read")
    .map((write) => analysis.parentOf(write.id));
  const values = writes.map((write) => (t.isAssignmentExpression(write) ? write.right : write));
  return declared.init ? all(declared.init, ...values) : values.length > 0 && all(...values);
}

/** The `to` of `to[key] = from[key]`, which gets each member under its own name. */
export function copyTarget(analysis: Analysis, read: Access): t.Node | undefined {
  const assignment = analysis.parentOf(wrapped(analysis, read));
  const target = t.isAssignmentExpression(assignment, { operator: "=" }) ? unwrap(assignment.left) : undefined;
  const isCopy =
    target !== read && t.isMemberExpression(target, { computed: true }) && isSame(target.property, read.property);
  return isCopy ? unwrap(target.object) : undefined;
}

/** The key is one of those that the object itself lists. */
export function isOwnKey(analysis: Analysis, { object, property }: Access): boolean {
  return listedBy(analysis, property).some((listed) => pathOf(listed) === pathOf(object));
}

/** The objects from whose keys a key comes: in a loop or a callback over them, or by way of constants. */
export function listedBy({ scopes }: Analysis, key: t.Node): t.Node[] {
  const declared = scopes.bindingOf(unwrap(key))?.declarations[0]!.node;
  const holder = declared && scopes.closest(declared, (node) => t.isForXStatement(node) || t.isCallExpression(node));
  const listed: t.Node[] = t.isForInStatement(holder) ? [holder.right] : [];
  const sources = new Set([key, t.isForXStatement(holder) ? holder.right : holder?.callee]);
  for (const source of sources) {
    if (!source) continue;
    walk(source, (node) => {
      if (isCall(node) && /^(keys|ownKeys|entries|getOwnPropertyNames)$/.test(methodOf(node) ?? ""))
        listed.push(node.arguments[0] ?? receiverOf(node) ?? node);
      sources.add(constantValue(scopes.bindingOf(node)));
      return !t.isFunction(node);
    });
  }
  return listed;
}
