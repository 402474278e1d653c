import type * as t from "@babel/types";
import { isAccess, stringValue, unwrap } from "../../syntax/nodes";
import { type Binding, constantValue } from "../../syntax/scopes";
import { type Analysis, recursiveCondition, remembered } from "../analysis/analysis";
import { exportNamedBy, importOf } from "../analysis/modules";
import { isExportDecided } from "../analysis/questions";
import { ALWAYS, and, type ComparisonOperator, type Condition, NEVER, not, or } from "../conditions/condition";
import { passes, ruleHolds, step, type Test, type Truth } from "../conditions/condition";
import type { Shape } from "../facts";
import { comparedWithNothing, isEquality, isReference } from "./context";
import { absent, brandAbsent, missing, probed } from "./expressions";

type Comparison = Extract<Test, { kind: "property" }>["comparison"];

const UNDECIDED: Truth = { truthy: NEVER, falsy: NEVER };
const MIRRORED: Readonly<Record<string, ComparisonOperator>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

const opposite = ({ truthy, falsy }: Truth): Truth => ({ truthy: falsy, falsy: truthy });
const decidedBy = (truthy: Condition): Truth => ({ truthy, falsy: not(truthy) });
const falseWhen = (falsy: Condition): Truth => ({ truthy: NEVER, falsy });

export const truthOf = remembered((analysis: Analysis, expression: t.Node): Truth => {
  const node = unwrap(expression);
  const constant = analysis.annotations.constants.get(node);
  if (constant?.kind === "property") return propertyTruth(analysis, node, undefined);
  if (constant) {
    const { truthy, falsy } = decidedBy(ruleHolds(constant.argument, analysis.placeOf(node)));
    const because = (value: boolean): string => `rule(${JSON.stringify(constant.argument)}) is ${value}`;
    return {
      truthy: step(truthy, analysis.cause(because(true), node)),
      falsy: step(falsy, analysis.cause(because(false), node)),
    };
  }
  if (isReference(node)) return referenceTruth(analysis, node);
  if (node.type === "UnaryExpression" && node.operator === "!") return opposite(truthOf(analysis, node.argument));
  if (node.type === "BinaryExpression") return binaryTruth(analysis, node);
  return node.type === "LogicalExpression" ? logicalTruth(analysis, node) : UNDECIDED;
});

function referenceTruth(analysis: Analysis, node: t.Node): Truth {
  const probe = and(missing(analysis, node), probed(analysis, node));
  const held = importedTruth(analysis, node) ?? heldTruth(analysis, analysis.scopes.bindingOf(node));
  return { truthy: held?.truthy ?? NEVER, falsy: or(probe, held?.falsy ?? NEVER) };
}

/** What the build may decide of a constant or an import. */
export function heldTruth(analysis: Analysis, binding: Binding | undefined): Truth | undefined {
  const imported = importOf(analysis, binding);
  if (imported?.name !== undefined) return exportTruth(analysis, imported.module, imported.name);
  if (!binding || !constantValue(binding)) return undefined;
  const [truthy, falsy] = [heldTruthy(analysis, binding), heldFalsy(analysis, binding)];
  return truthy === NEVER && falsy === NEVER ? undefined : { truthy, falsy };
}

export function importedTruth(analysis: Analysis, node: t.Node): Truth | undefined {
  const named = exportNamedBy(analysis, node);
  return named && exportTruth(analysis, named.module, named.name);
}

export function exportTruth(analysis: Analysis, module: Shape, name: string): Truth {
  return {
    truthy: isExportDecided(analysis, module, name, "truthy"),
    falsy: isExportDecided(analysis, module, name, "falsy"),
  };
}

// `const hasSound = rule("mp3")` decides tests as well as the call itself does.
const heldTruthy = recursiveCondition(
  (analysis, binding: Binding) => truthOf(analysis, constantValue(binding)!).truthy,
);
const heldFalsy = recursiveCondition((analysis, binding: Binding) => truthOf(analysis, constantValue(binding)!).falsy);

function logicalTruth(analysis: Analysis, node: t.LogicalExpression): Truth {
  const [left, right] = [truthOf(analysis, node.left), truthOf(analysis, node.right)];
  if (node.operator === "&&") return { truthy: and(left.truthy, right.truthy), falsy: or(left.falsy, right.falsy) };
  const [noLeft, noRight] = [absent(analysis, node.left), absent(analysis, node.right)];
  if (node.operator === "??") return { truthy: and(noLeft, right.truthy), falsy: and(noLeft, right.falsy) };
  return {
    truthy: or(left.truthy, right.truthy),
    falsy: or(and(left.falsy, or(right.falsy, noRight)), and(noLeft, right.falsy)),
  };
}

function binaryTruth(analysis: Analysis, node: t.BinaryExpression): Truth {
  const { operator } = node;
  if (!isEquality(operator) && !(operator in MIRRORED)) return falseWhen(brandAbsent(analysis, node));
  const [left, right] = [unwrap(node.left), unwrap(node.right)];
  for (const [subject, other, turned] of [
    [left, right, operator],
    [right, left, MIRRORED[operator] ?? operator],
  ] as const) {
    const literal = literalValue(analysis, other);
    const truth = literal && propertyTruth(analysis, subject, { operator: turned as ComparisonOperator, ...literal });
    if (truth && truth !== UNDECIDED) return truth;
  }
  if (!isEquality(operator)) return UNDECIDED;
  const nothing = comparedWithNothing(analysis, node);
  const equal = nothing
    ? opposite(falseWhen(and(missing(analysis, nothing), probed(analysis, nothing))))
    : (equalTruth(analysis, left, right) ?? equalTruth(analysis, right, left) ?? UNDECIDED);
  return operator.startsWith("!") ? opposite(equal) : equal;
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

/** `rule("…") === true` and `typeof probe === "…"`. */
function equalTruth(analysis: Analysis, subject: t.Node, other: t.Node): Truth | undefined {
  if (other.type !== "BooleanLiteral" || !isRule(analysis, subject)) return typeofTruth(analysis, subject, other);
  return other.value ? truthOf(analysis, subject) : opposite(truthOf(analysis, subject));
}

function typeofTruth(analysis: Analysis, subject: t.Node, other: t.Node): Truth | undefined {
  const name = stringValue(other);
  if (name === undefined || subject.type !== "UnaryExpression" || subject.operator !== "typeof") return undefined;
  const differs = falseWhen(typeofAbsent(analysis, subject));
  return name === "undefined" ? opposite(differs) : differs;
}

export function typeofAbsent(analysis: Analysis, node: t.UnaryExpression): Condition {
  return node.operator === "typeof" && isReference(node.argument) ? missing(analysis, node.argument) : NEVER;
}

function propertyTruth(analysis: Analysis, node: t.Node, comparison: Comparison): Truth {
  const call = constantAt(analysis, node);
  const constant = analysis.annotations.constants.get(call);
  if (constant?.kind !== "property") return UNDECIDED;
  const { argument: name } = constant;
  const key = `property ${JSON.stringify([name, comparison?.operator, typeof comparison?.value, comparison?.value])}`;
  return decidedBy(passes({ kind: "property", key, name, comparison, place: analysis.placeOf(call) }));
}

function literalValue(analysis: Analysis, node: t.Node): Pick<NonNullable<Comparison>, "value"> | undefined {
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
      return and(convertsNothing, of(node.left), of(node.right));
    }
    case "LogicalExpression": {
      const { truthy, falsy } = truthOf(analysis, node.left);
      const stopsEarly = node.operator === "&&" ? falsy : node.operator === "||" ? truthy : NEVER;
      return and(of(node.left), or(stopsEarly, of(node.right)));
    }
    default: {
      if (!isAccess(node)) return NEVER;
      const flag = importedTruth(analysis, node) ?? UNDECIDED;
      return or(missing(analysis, node), flag.truthy, flag.falsy);
    }
  }
});
