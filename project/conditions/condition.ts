import type { Cause, Place, Problem } from "../../diagnostics";
import type { Question } from "../facts";

/**
 * When something is so, for any device: a formula over the tests below. Analysis speaks only in conditions, so a
 * file is analysed once for all devices, and a proof for every possible device reads the same formulas.
 */
export type Condition =
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "test"; readonly test: Test; readonly expected: boolean }
  | { readonly kind: "not"; readonly operand: Condition }
  | { readonly kind: "and" | "or"; readonly operands: readonly Condition[] }
  | Step
  | Question;

/** A named condition. Only steps and questions may form cycles, and long chains must pass through them. */
export interface Step {
  readonly kind: "step";
  /** What to tell the user where it is true. */
  cause: Cause | undefined;
  condition: Condition;
  /** The condition implies this one, and is costly: where this is false, it is not even looked at. */
  readonly gate?: Condition;
}

/** When the build alone decides a test. Neither holds for one that the user wrote as a plain literal. */
export interface Truth {
  truthy: Condition;
  falsy: Condition;
}

export type ComparisonOperator = "==" | "!=" | "===" | "!==" | "<" | "<=" | ">" | ">=" | "includes";

export interface Comparison {
  readonly operator: ComparisonOperator;
  readonly value: string | number | boolean | null | undefined;
}

/** What only a device can answer. Tests with the same `key` have the same answer. */
export type Test = { readonly key: string; readonly place: Place } & (
  | { readonly kind: "rule"; readonly expression: string }
  /** `property(name)` by JavaScript's own operators; with no comparison, its truth. */
  | { readonly kind: "property"; readonly name: string; readonly comparison?: Comparison }
  /** Has no answer, like what a broken file might have said. Whatever depends on it is refused. */
  | { readonly kind: "refusal"; readonly problem: Problem; readonly cause: string }
);

export const NEVER: Condition = { kind: "constant", value: false };
export const ALWAYS: Condition = { kind: "constant", value: true };

export function constant(value: boolean): Condition {
  return value ? ALWAYS : NEVER;
}

export function passes(test: Test): Condition {
  return { kind: "test", test, expected: true };
}

export function ruleHolds(expression: string, place: Place): Condition {
  return passes({ kind: "rule", key: `rule ${expression}`, expression, place });
}

export function propertyPasses(name: string, comparison: Comparison | undefined, place: Place): Condition {
  const key = `property ${JSON.stringify([name, comparison?.operator, typeof comparison?.value, comparison?.value])}`;
  return passes({ kind: "property", key, name, comparison, place });
}

export function not(operand: Condition): Condition {
  if (operand.kind === "constant") return constant(!operand.value);
  if (operand.kind === "test") return { ...operand, expected: !operand.expected };
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function and(...operands: Condition[]): Condition {
  return every(operands);
}

export function or(...operands: Condition[]): Condition {
  return some(operands);
}

export function every(operands: readonly Condition[]): Condition {
  return combine("and", operands, ALWAYS, NEVER);
}

export function some(operands: readonly Condition[]): Condition {
  return combine("or", operands, NEVER, ALWAYS);
}

function combine(kind: "and" | "or", all: readonly Condition[], neutral: Condition, decisive: Condition): Condition {
  // Nearly all operands are constant, so a list is made only for the second one that is not.
  let first: Condition | undefined;
  let operands: Condition[] | undefined;
  for (let index = 0; index < all.length; index++) {
    const operand = all[index]!;
    if (operand === decisive) return decisive;
    if (operand === neutral || operand === first) continue;
    if (!first) first = operand;
    else if (!operands) operands = [first, operand];
    else operands.push(operand);
  }
  return operands ? { kind, operands } : (first ?? neutral);
}

/** Names a condition, unless it is constant and there is nothing to tell. */
export function step(condition: Condition, cause?: Cause): Condition {
  return condition.kind === "constant" ? condition : { kind: "step", cause, condition };
}

/** `and`, for a second operand whose questions would read much of the project. */
export function gated(gate: Condition, costly: Condition): Condition {
  if (gate.kind === "constant" || costly.kind === "constant") return and(gate, costly);
  return { kind: "step", cause: undefined, condition: and(gate, costly), gate };
}
