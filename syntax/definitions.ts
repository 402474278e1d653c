import * as t from "@babel/types";
import { accessedName, type Call, isAccess, memberName, stringValue, unwrap } from "./nodes";
import { constantValue, type Scopes } from "./scopes";

/** A member that a call gives to an object, or takes from it. */
export interface Definition {
  object: t.Node;
  name: string;
  /** Where the name is written. */
  at: t.Node;
}

const TAKES_NAME = /^((define|delete|replace)Property|set|spyOn|stub)$/;
const MIXERS = "assign|assignIn|defineProperties|extend|mixin";
const TAKES_MEMBERS = new RegExp(`^(${MIXERS})$`);
/** A text without these defines no member by a key alone. */
export const MAY_MIX = new RegExp(`\\b(${MIXERS})\\b`);
/** Constants that hold constants are followed this far. */
const DEEPEST_ALIAS = 8;

/** `Object.defineProperty(o, "name", …)`, `jest.spyOn(o, "name")`, `Object.assign(o, { name })`. */
export function definitionsBy(call: Call, scopes: Scopes): Definition[] {
  const [object, ...others] = call.arguments;
  if (!object || others.length === 0) return [];
  const callee = heldBy(call.callee, scopes);
  if (t.isMemberExpression(callee) && /^__define[GS]etter__$/.test(accessedName(callee) ?? ""))
    return named(callee.object, object, scopes);
  const method = methodOf(call, scopes);
  // A map's `set` takes two arguments, and that of `Reflect` or lodash three.
  if (method === "set" && others.length < 2) return [];
  if (TAKES_NAME.test(method)) return named(object, others[0]!, scopes);
  return mixinsOf(call, scopes).flatMap((source) => listed(object, source, scopes, 0));
}

/** The arguments whose members a call gives to its first. */
export function mixinsOf(call: Call, scopes: Scopes): t.Node[] {
  return call.arguments.length > 1 && TAKES_MEMBERS.test(methodOf(call, scopes)) ? call.arguments.slice(1) : [];
}

/** `Object.getOwnPropertyDescriptors(mixin)` and `Object.freeze(mixin)` have the mixin's names. */
export function namesakeOf(node: t.Node): t.Node | undefined {
  const isOfObject =
    t.isCallExpression(node) && isAccess(node.callee) && t.isIdentifier(node.callee.object, { name: "Object" });
  return isOfObject ? node.arguments[0] : undefined;
}

function methodOf(call: Call, scopes: Scopes): string {
  const callee = heldBy(call.callee, scopes);
  return (isAccess(callee) ? accessedName(callee) : t.isIdentifier(callee) && callee.name) || "";
}

/** The expression itself, or the value of the constant that it names. */
export function heldBy(expression: t.Node, scopes: Scopes): t.Node {
  let node = unwrap(expression);
  for (let depth = 0, value; depth < DEEPEST_ALIAS && (value = constantValue(scopes.bindingOf(node))); depth++)
    node = unwrap(value);
  return node;
}

function named(object: t.Node, key: t.Node, scopes: Scopes): Definition[] {
  const name = stringValue(heldBy(key, scopes));
  return name === undefined ? [] : [{ object, name, at: key }];
}

function listed(object: t.Node, source: t.Node, scopes: Scopes, depth: number): Definition[] {
  const node = heldBy(source, scopes);
  const within = (inner: t.Node | undefined): Definition[] =>
    inner && depth < DEEPEST_ALIAS ? listed(object, inner, scopes, depth + 1) : [];
  if (!t.isObjectExpression(node)) return within(namesakeOf(node));
  return node.properties.flatMap((property) => {
    if (t.isSpreadElement(property)) return within(property.argument);
    const name = memberName(property);
    return name === undefined ? named(object, property.key, scopes) : { object, name, at: property };
  });
}
