/* What the outcome of a test proves to be there. */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { accessedName, isAccess, isCall, memberName, stringValue, unwrap } from "../../syntax/nodes";
import { constantValue } from "../../syntax/scopes";
import type { Analysis } from "../analysis/analysis";

/** What stands in place of a value that is not there, where that is known. `x !== undefined` lets a `null` through. */
export type Blank = "null" | "undefined";

export type Proves = (test: t.Node, outcome: boolean) => boolean;

/** What a constant that is declared before this use of it stands for. */
export function namedValue(analysis: Analysis, node: t.Node): t.Node | undefined {
  const named = t.isIdentifier(node) ? constantValue(analysis.scopes.bindingOf(node)) : undefined;
  return named && (named.end ?? 0) <= (node.start ?? 0) ? named : undefined;
}

/** Whether the subject must be there for the test to have this outcome. */
export function provesThere(
  analysis: Analysis,
  test: t.Node,
  outcome: boolean,
  subject: t.Node,
  blank?: Blank,
): boolean {
  const node = unwrap(test);
  const proves: Proves = (inner, wanted) => provesThere(analysis, inner, wanted, subject, blank);
  if (isSame(node, subject) || isAliasOf(analysis, subject, node)) return outcome;
  switch (node.type) {
    case "UnaryExpression":
      return node.operator === "!" && proves(node.argument, !outcome);
    case "LogicalExpression": {
      const sides = [node.left, node.right];
      const isEach = node.operator === (outcome ? "&&" : "||");
      return isEach ? sides.some((side) => proves(side, outcome)) : sides.every((side) => proves(side, outcome));
    }
    case "AssignmentExpression":
      return node.operator === "=" && (proves(node.left, outcome) || proves(node.right, outcome));
    case "BinaryExpression":
      return comparisonProves(node, outcome, subject, blank, proves);
    case "OptionalMemberExpression":
      return outcome && proves(node.object, true);
    case "OptionalCallExpression":
      return outcome && proves(node.callee, true);
    case "CallExpression":
      return (outcome && checkProves(node, subject, proves)) || helperProves(analysis, node, outcome, subject, blank);
    case "MemberExpression":
      return helperProves(analysis, node, outcome, subject, blank);
    default: {
      const named = namedValue(analysis, node);
      return !!named && proves(named, outcome);
    }
  }
}

/** The helpers that are being looked into, one of which may call itself. */
const entered = new Set<t.Node>();

/** Naming a test changes nothing: `hasCodec(job)`, `this.canPlay()` and the getter `this.hasCodec`. */
function helperProves(
  analysis: Analysis,
  use: t.CallExpression | t.MemberExpression,
  outcome: boolean,
  subject: t.Node,
  blank?: Blank,
): boolean {
  const fn = helperOf(analysis, use);
  if (!fn || entered.has(fn) || mayVary(analysis, fn)) return false;
  const given = t.isCallExpression(use) ? use.arguments : [];
  const inner = given
    .map((argument, index) => fn.params[index] && rebased(subject, argument, fn.params[index]))
    .find(Boolean);
  entered.add(fn);
  const isProved = resultProves(analysis, fn, outcome, inner ?? subject, blank);
  entered.delete(fn);
  return isProved;
}

/** Whether the subject must be there for a function of one expression to give this outcome. */
export function resultProves(
  analysis: Analysis,
  { body }: t.Function,
  outcome: boolean,
  subject: t.Node,
  blank?: Blank,
): boolean {
  const [only, other] = t.isBlockStatement(body) ? body.body : [body];
  const result = t.isReturnStatement(only) ? only.argument : only;
  return !other && t.isExpression(result) && provesThere(analysis, result, outcome, subject, blank);
}

/** A helper under an annotation may be gone, or have another body. */
function mayVary(analysis: Analysis, node: t.Node): boolean {
  const { annotations, scopes } = analysis;
  const parent = scopes.parentOf(node)!;
  if (annotations.isOn(node) || annotations.stubs.has(node)) return true;
  return !t.isBlock(parent) && !t.isClassBody(parent) && mayVary(analysis, parent);
}

function helperOf({ scopes }: Analysis, use: t.CallExpression | t.MemberExpression): t.Function | undefined {
  const name = t.isCallExpression(use) ? use.callee : use;
  if (t.isMemberExpression(name)) {
    const members = t.isThisExpression(name.object) ? scopes.closest(use, t.isClassBody)?.body : undefined;
    const kind = name === use ? "get" : "method";
    return members?.find(
      (one): one is t.ClassMethod => t.isMethod(one, { kind }) && memberName(one) === accessedName(name),
    );
  }
  const binding = scopes.bindingOf(name);
  const value = constantValue(binding) ?? binding?.declarations[0]!.node;
  return t.isFunction(value) && !value.async ? value : undefined;
}

/** `job.codec` as it is spelt where `job` is called `given`. */
function rebased(subject: t.Node, argument: t.Node, parameter: t.Node): t.Expression | undefined {
  const node = unwrap(subject);
  if (isSame(argument, node)) return t.isIdentifier(parameter) ? t.identifier(parameter.name) : undefined;
  const object = isAccess(node) ? rebased(node.object, argument, parameter) : undefined;
  return object && { ...(node as t.MemberExpression), object };
}

/** `const { codec } = options` and `const codec = options.codec` make a name for what a test of `options.codec` proves. */
function isAliasOf(analysis: Analysis, name: t.Node, member: t.Node): boolean {
  const binding = isAccess(member) ? analysis.scopes.bindingOf(name) : undefined;
  if (!binding || binding.writes > 0) return false;
  const { id, node } = binding.declarations[0]!;
  if (!t.isVariableDeclarator(node) || !node.init) return false;
  if (node.id === id) return isSame(node.init, member);
  const part = analysis.parentOf(id!);
  const { object } = member as t.MemberExpression;
  const isTaken = analysis.parentOf(part) === node.id && t.isObjectProperty(part);
  return isTaken && memberName(part) === accessedName(member as t.MemberExpression) && isSame(node.init, object);
}

/** `Boolean(x)`, such checks as `isFunction(x)` and `Array.isArray(x)`, and `map.has(key)` before `map.get(key)`. */
function checkProves({ callee, arguments: given }: t.CallExpression, subject: t.Node, proves: Proves): boolean {
  const [first, name] = [given[0], pathOf(callee) ?? ""];
  if (!first) return false;
  if (/(^|\.)(Boolean$|is[A-Z](?!il|ull|ndef|mpty))/.test(name)) return proves(first, true);
  if (/(^|\.)has(?!Own)[A-Z]/.test(name)) return given.length === 1 && proves(first, true);
  if (!/(^|\.)has(Own(Property)?(\.call)?)?$/.test(name)) return false;
  return namesEntry(given[1] || !isAccess(callee) ? first : callee.object, given.at(-1)!, subject);
}

/** Whether the subject is what this object has under this key. */
function namesEntry(object: t.Node, key: t.Node, subject: t.Node): boolean {
  if (isCall(subject) && isAccess(subject.callee) && subject.arguments[0])
    return isSame(object, subject.callee.object) && isSame(key, subject.arguments[0]);
  if (!isAccess(subject) || !isSame(object, subject.object)) return false;
  const name = accessedName(subject);
  return name === undefined ? isSame(key, subject.property) : stringValue(key) === name;
}

function comparisonProves(
  { operator, left, right }: t.BinaryExpression,
  outcome: boolean,
  subject: t.Node,
  blank: Blank | undefined,
  proves: Proves,
): boolean {
  if (operator === "instanceof") return outcome && proves(left, true);
  if (operator === "in") return outcome && blank !== "null" && namesEntry(right, left, subject);
  // `undefined` is neither more nor less than anything.
  if (/^[<>]=?$/.test(operator))
    return outcome && [left, right].some((side) => t.isOptionalMemberExpression(side) && proves(side, true));
  if (!/^[=!]==?$/.test(operator)) return false;
  const areEqual = operator.startsWith("=") === outcome;
  const sideProves = (side: t.Node, other: t.Node): boolean => {
    const isTypeof = t.isUnaryExpression(side, { operator: "typeof" });
    const value = unwrap(isTypeof ? side.argument : side);
    const isChain = t.isOptionalMemberExpression(value) || t.isOptionalCallExpression(value);
    const isItself = isSame(t.isAssignmentExpression(value) ? value.left : value, subject);
    if (!isItself && !(isChain && proves(value, true))) return false;
    // A chain that ends early is undefined, whatever it ends at.
    const found = isItself ? blank : "undefined";
    if (isTypeof)
      return t.isStringLiteral(other) && areEqual === (other.value !== (found === "null" ? "object" : "undefined"));
    const isUndefined =
      t.isIdentifier(other, { name: "undefined" }) || t.isUnaryExpression(other, { operator: "void" });
    if (!isUndefined && !t.isNullLiteral(other)) return areEqual && (t.isLiteral(other) || isConstantName(other));
    // A variable of which we know no more may start as null.
    const mayBe = isUndefined ? found !== "null" : found === "null" || (!found && t.isIdentifier(subject));
    return !areEqual && (operator.length === 2 || mayBe);
  };
  return sideProves(left, right) || sideProves(right, left);
}

/** `Kind.Audio` and `AUDIO`. */
function isConstantName(node: t.Node): boolean {
  return /^[A-Z]/.test(pathOf(node) ?? "");
}

export function isSame(node: t.Node, subject: t.Node): boolean {
  const [one, other] = [unwrap(node), unwrap(subject)];
  // `a?.b`, `a!.b` and `a.b` are the same member, and `<A />` names `A`.
  if (isAccess(one) && (isAccess(other) || t.isJSXMemberExpression(other))) {
    const [name, otherName] = [accessedName(one), isAccess(other) ? accessedName(other) : other.property.name];
    return (
      name === otherName &&
      isSame(one.object, other.object) &&
      (name !== undefined || isSame(one.property, other.property))
    );
  }
  return t.isJSXIdentifier(other) ? pathOf(one) === other.name && !isAccess(one) : t.isNodesEquivalent(one, other);
}
