import * as t from "@babel/types";
import { spellFlag, truthSpeltBy } from "../../annotations/config-tags";
import type { Cause } from "../../diagnostics";
import { pathOf } from "../../syntax/describe";
import { accessedName, isAccess, isCall, stringValue, unwrap } from "../../syntax/nodes";
import { constantValue } from "../../syntax/scopes";
import { type Analysis, remembered } from "../analysis/analysis";
import { hasTrait, isMemberAbsent } from "../analysis/questions";
import { ALWAYS, and, type Comparison, type ComparisonOperator, type Condition, every } from "../conditions/condition";
import { NEVER, not, or, propertyPasses, ruleHolds, step, type Truth } from "../conditions/condition";
import { shapeOf } from "../shapes/expressions";
import { comparedWithNothing, isEquality, isReference } from "./context";
import { absent, brandAbsent, isProbe, lacking, missing, missingConstant } from "./expressions";
import { cut, empty } from "./slots";
import { propertyAt, sourceHas, sourceOf } from "./sources";

const UNDECIDED: Truth = { truthy: NEVER, falsy: NEVER };
const MIRRORED: Readonly<Record<string, ComparisonOperator>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

const opposite = ({ truthy, falsy }: Truth): Truth => ({ truthy: falsy, falsy: truthy });
const decidedBy = (truthy: Condition): Truth => ({ truthy, falsy: not(truthy) });
const falseWhen = (falsy: Condition): Truth => ({ truthy: NEVER, falsy });

export const truthOf = remembered((analysis: Analysis, expression: t.Node): Truth => {
  const node = unwrap(expression);
  const { truthy, falsy } = ownTruth(analysis, node);
  const isEmpty = empty(analysis, node);
  return truthy === NEVER && falsy === NEVER && isEmpty === NEVER ? UNDECIDED : { truthy, falsy: or(falsy, isEmpty) };
});

function ownTruth(analysis: Analysis, node: t.Node): Truth {
  const constant = analysis.annotations.constants.get(node);
  if (constant?.kind === "property") return propertyTruth(analysis, node, undefined);
  if (constant) {
    const { argument, entry } = constant;
    const { truthy, falsy } = decidedBy(ruleHolds(argument, entry?.place ?? analysis.placeOf(node)));
    const cause = (value: boolean): Cause =>
      entry
        ? { text: spellFlag(entry), place: entry.place }
        : analysis.cause(`rule(${JSON.stringify(argument)}) is ${value}`, node);
    return { truthy: step(truthy, cause(true)), falsy: step(falsy, cause(false)) };
  }
  if (isCall(node) && analysis.scopes.isGlobal(node.callee, "Boolean") && t.isExpression(node.arguments[0]))
    return truthOf(analysis, node.arguments[0]);
  const asked = memberAskedFor(node);
  if (asked) return falseWhen(isMemberAbsent(analysis, shapeOf(analysis, asked.object), asked.name, "read"));
  if (isReference(node) || isCall(node)) return membershipTruth(analysis, node) ?? sourceTruth(analysis, node);
  if (node.type === "UnaryExpression" && node.operator === "!") return opposite(truthOf(analysis, node.argument));
  if (node.type === "BinaryExpression") return binaryTruth(analysis, node);
  if (node.type === "ConditionalExpression") return conditionalTruth(analysis, node);
  return node.type === "LogicalExpression" ? logicalTruth(analysis, node) : UNDECIDED;
}

/** `"cast" in api`, `Object.hasOwn(api, "cast")` and `api.hasOwnProperty("cast")`. */
export function memberAskedFor(node: t.Node): { object: t.Node; name: string } | undefined {
  let [object, key]: (t.Node | undefined)[] = [];
  if (t.isBinaryExpression(node, { operator: "in" })) [object, key] = [node.right, node.left];
  else if (t.isCallExpression(node) && t.isMemberExpression(node.callee)) {
    const method = accessedName(node.callee);
    if (method === "hasOwnProperty") [object, key] = [node.callee.object, node.arguments[0]];
    else if (method === "hasOwn" || (method === "call" && pathOf(node.callee)?.endsWith(".hasOwnProperty.call")))
      [object, key] = node.arguments;
  }
  const name = stringValue(key);
  return object && name !== undefined ? { object, name } : undefined;
}

/** `const hasSound = rule("mp3")` decides tests as well as the call itself does, and so does a member or a helper. */
function sourceTruth(analysis: Analysis, node: t.Node): Truth {
  const source = sourceOf(analysis, node);
  const truthy = mayEndEarly(analysis, node) ? NEVER : sourceHas(analysis, source, "truthy");
  return { truthy, falsy: sourceHas(analysis, source, "falsy") };
}

/** Shapes do not say whether a value may be `null`, which a `?.` is written for. */
function mayEndEarly(analysis: Analysis, node: t.Node): boolean {
  if (!t.isOptionalMemberExpression(node) && !t.isOptionalCallExpression(node)) return false;
  const link = unwrap(t.isOptionalMemberExpression(node) ? node.object : node.callee);
  const isSure = t.isThisExpression(link) || t.isObjectExpression(constantValue(analysis.scopes.bindingOf(link)));
  return node.optional ? !isSure : mayEndEarly(analysis, link);
}

/** `property("formats").includes("mp3")`. */
function membershipTruth(analysis: Analysis, node: t.Node): Truth | undefined {
  const list = searchedList(node);
  const item = list && literalValue(analysis, unwrap((node as t.CallExpression).arguments[0]!));
  return item && propertyTruth(analysis, list, { operator: "includes", ...item });
}

function searchedList(node: t.Node): t.Node | undefined {
  const callee = isCall(node) && node.arguments.length === 1 ? node.callee : undefined;
  return callee && isAccess(callee) && accessedName(callee) === "includes" ? unwrap(callee.object) : undefined;
}

/** Beside a side that the build decides or drops, a literal counts too: `isReady() ?? false`. */
function truthBeside(analysis: Analysis, side: t.Node): Truth {
  const node = unwrap(side);
  const literal = literalValue(analysis, node);
  return literal ? decidedBy(literal.value ? ALWAYS : NEVER) : truthOf(analysis, node);
}

function conditionalTruth(analysis: Analysis, node: t.ConditionalExpression): Truth {
  const { truthy, falsy } = truthOf(analysis, node.test);
  if (truthy === NEVER && falsy === NEVER) return UNDECIDED;
  const [first, second] = [truthBeside(analysis, node.consequent), truthBeside(analysis, node.alternate)];
  return {
    truthy: or(and(truthy, first.truthy), and(falsy, second.truthy)),
    falsy: or(and(truthy, first.falsy), and(falsy, second.falsy)),
  };
}

function logicalTruth(analysis: Analysis, node: t.LogicalExpression): Truth {
  const [left, right] = [truthOf(analysis, node.left), truthOf(analysis, node.right)];
  const last = truthBeside(analysis, node.right);
  if (node.operator === "&&") return { truthy: and(left.truthy, last.truthy), falsy: or(left.falsy, right.falsy) };
  const skipsLeft = or(absent(analysis, node.left), node.operator === "??" ? empty(analysis, node.left) : left.falsy);
  const taken = { truthy: and(skipsLeft, last.truthy), falsy: and(skipsLeft, last.falsy) };
  if (node.operator === "??")
    return { truthy: or(left.truthy, taken.truthy), falsy: or(taken.falsy, and(left.falsy, last.falsy)) };
  return {
    truthy: or(left.truthy, right.truthy, taken.truthy),
    falsy: or(taken.falsy, and(left.falsy, absent(analysis, node.right))),
  };
}

function binaryTruth(analysis: Analysis, node: t.BinaryExpression): Truth {
  const { operator } = node;
  if (!isEquality(operator) && !(operator in MIRRORED)) return falseWhen(brandAbsent(analysis, node));
  const [left, right] = [unwrap(node.left), unwrap(node.right)];
  let compared = UNDECIDED;
  for (const [subject, other, turned] of [
    [left, right, operator],
    [right, left, MIRRORED[operator] ?? operator],
  ] as const) {
    const literal = literalValue(analysis, other);
    const truth = literal && propertyTruth(analysis, subject, { operator: turned as ComparisonOperator, ...literal });
    if (truth && truth !== UNDECIDED) compared = truth;
  }
  if (!isEquality(operator)) return compared;
  const nothing = comparedWithNothing(analysis, node);
  // An empty slot may hold either of the two, while a missing thing stands for both.
  const isMissing = (value: t.Node): Condition =>
    operator.length === 2 ? empty(analysis, value) : isProbe(analysis, unwrap(value));
  const equal = nothing
    ? { truthy: isMissing(nothing), falsy: NEVER }
    : (equalTruth(analysis, left, right) ??
      equalTruth(analysis, right, left) ??
      falseWhen(missingConstant(analysis, node)));
  const { truthy, falsy } = operator.startsWith("!") ? opposite(equal) : equal;
  return { truthy: or(truthy, compared.truthy), falsy: or(falsy, compared.falsy) };
}

/** Whether a `switch` on a `property()`, a probe or `true` takes a case. */
export function caseTruth(analysis: Analysis, discriminant: t.Node, test: t.Node): Truth {
  const [subject, label] = [unwrap(discriminant), unwrap(test)];
  if (subject.type === "BooleanLiteral" && subject.value) {
    const { truthy, falsy } = truthOf(analysis, label);
    const quiet = silent(analysis, label);
    return { truthy: isRule(analysis, label) ? truthy : NEVER, falsy: and(falsy, quiet) };
  }
  const literal = literalValue(analysis, label);
  if (!literal) return UNDECIDED;
  return typeofTruth(analysis, subject, label) ?? propertyTruth(analysis, subject, { operator: "===", ...literal });
}

function constantAt(analysis: Analysis, node: t.Node): t.Node {
  return unwrap(constantValue(analysis.scopes.bindingOf(node)) ?? node);
}

function isRule(analysis: Analysis, node: t.Node): boolean {
  return analysis.annotations.constants.get(constantAt(analysis, node))?.kind === "rule";
}

/** `rule("…") === true`, `process.env.TV === "true"` for a flag, and `typeof probe === "…"`. */
function equalTruth(analysis: Analysis, subject: t.Node, other: t.Node): Truth | undefined {
  const isFlag = analysis.annotations.constants.get(constantAt(analysis, subject))?.entry !== undefined;
  const wanted = isFlag || other.type === "BooleanLiteral" ? truthSpeltBy(other) : undefined;
  if (wanted === undefined || !isRule(analysis, subject)) return typeofTruth(analysis, subject, other);
  return wanted ? truthOf(analysis, subject) : opposite(truthOf(analysis, subject));
}

function typeofTruth(analysis: Analysis, subject: t.Node, other: t.Node): Truth | undefined {
  const name = stringValue(other);
  if (name === undefined || subject.type !== "UnaryExpression" || subject.operator !== "typeof") return undefined;
  if (analysis.annotations.constants.has(unwrap(subject.argument)) && isRule(analysis, unwrap(subject.argument)))
    return decidedBy(name === "boolean" ? ALWAYS : NEVER);
  const isEmpty = name === "undefined" || name === "object" ? NEVER : empty(analysis, subject.argument);
  const differs = falseWhen(or(typeofAbsent(analysis, subject), isEmpty));
  return name === "undefined" ? opposite(differs) : differs;
}

export function typeofAbsent(analysis: Analysis, node: t.UnaryExpression): Condition {
  return node.operator === "typeof" && isReference(node.argument)
    ? or(missing(analysis, node.argument), cut(analysis, unwrap(node.argument)))
    : NEVER;
}

function propertyTruth(analysis: Analysis, node: t.Node, comparison: Comparison | undefined): Truth {
  const constant = analysis.annotations.constants.get(node);
  const own = constant?.kind === "property" ? { name: constant.argument, place: analysis.placeOf(node) } : undefined;
  const found =
    own ?? (constant || mayEndEarly(analysis, node) ? undefined : propertyAt(analysis, sourceOf(analysis, node)));
  if (!found) return UNDECIDED;
  if ("place" in found) return decidedBy(propertyPasses(found.name, comparison, found.place));
  const truthy = hasTrait(analysis, found, "truthy", comparison);
  return truthy === NEVER ? UNDECIDED : { truthy, falsy: hasTrait(analysis, found, "falsy", comparison) };
}

function literalValue(analysis: Analysis, node: t.Node): Pick<Comparison, "value"> | undefined {
  if (node.type === "NumericLiteral" || node.type === "BooleanLiteral" || node.type === "StringLiteral") {
    return { value: node.value };
  }
  if (node.type === "UnaryExpression" && node.operator === "-" && node.argument.type === "NumericLiteral") {
    return { value: -node.argument.value };
  }
  if (node.type === "NullLiteral") return { value: null };
  return analysis.scopes.isGlobal(node, "undefined") ? { value: undefined } : undefined;
}

/** When what is left of a test, after folding, can go unevaluated without anyone noticing. */
export const silent = remembered((analysis: Analysis, expression: t.Node): Condition => {
  const node = unwrap(expression);
  const of = (inner: t.Node): Condition => or(silent(analysis, inner), absent(analysis, inner));
  if (analysis.annotations.constants.has(node) || literalValue(analysis, node)) return ALWAYS;
  const isDecided = (): Condition => or(truthOf(analysis, node).truthy, truthOf(analysis, node).falsy);
  switch (node.type) {
    case "Identifier":
      return analysis.scopes.bindingOf(node) ? ALWAYS : NEVER;
    case "ThisExpression":
    case "PrivateName":
      return ALWAYS;
    case "UnaryExpression":
      if (node.operator === "!") return of(node.argument);
      return node.operator === "typeof" && node.argument.type === "Identifier" ? ALWAYS : typeofAbsent(analysis, node);
    case "BinaryExpression": {
      const { truthy, falsy } = truthOf(analysis, node);
      const convertsNothing = node.operator.length === 3 && isEquality(node.operator) ? ALWAYS : or(truthy, falsy);
      const side = (inner: t.Node): Condition => or(of(inner), and(isPath(inner) ? ALWAYS : NEVER, or(truthy, falsy)));
      return and(convertsNothing, side(node.left), side(node.right));
    }
    case "LogicalExpression": {
      const { truthy, falsy } = truthOf(analysis, node.left);
      const stopsEarly = node.operator === "&&" ? falsy : node.operator === "||" ? truthy : NEVER;
      return and(of(node.left), or(stopsEarly, of(node.right)));
    }
    case "ConditionalExpression": {
      const { truthy, falsy } = truthOf(analysis, node.test);
      return and(of(node.test), or(falsy, of(node.consequent)), or(truthy, of(node.alternate)));
    }
    case "CallExpression":
    case "OptionalCallExpression": {
      const list = searchedList(node);
      const hasQuietCallee = isPath(node.callee) || (!!list && analysis.annotations.constants.has(list));
      const isQuiet = hasQuietCallee
        ? and(isDecided(), every(node.arguments.map((one) => (isPath(one) ? ALWAYS : of(one)))))
        : NEVER;
      return or(isQuiet, cut(analysis, node), isProbe(analysis, node));
    }
    default:
      if (!isAccess(node)) return isProbe(analysis, node);
      return or(lacking(analysis, node), cut(analysis, node), isPath(node) ? isDecided() : NEVER);
  }
});

/** `a.b.c`, which only reads. */
export function isPath(expression: t.Node): boolean {
  const node = unwrap(expression);
  if (isAccess(node)) return accessedName(node) !== undefined && isPath(node.object);
  return t.isIdentifier(node) || t.isThisExpression(node) || t.isSuper(node);
}
