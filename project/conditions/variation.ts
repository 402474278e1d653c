import type { Test } from "./condition";
import type { Algebra } from "./solver";

/** A condition's value on every device, or the tests, by key, that it may turn on. */
export type Variation = boolean | ReadonlyMap<string, Test>;

export const variations: Algebra<Variation> = {
  never: false,
  always: true,
  test: (test) => new Map([[test.key, test]]),
  not: (value) => (typeof value === "boolean" ? !value : value),
  and: (a, b) => combine(a, b, false),
  or: (a, b) => combine(a, b, true),
  same: (a, b) => a === b || (typeof a !== "boolean" && typeof b !== "boolean" && a.size === b.size),
};

function combine(a: Variation, b: Variation, decisive: boolean): Variation {
  if (a === decisive || b === decisive) return decisive;
  if (typeof a === "boolean" || a === b) return b;
  if (typeof b === "boolean") return a;
  const [larger, smaller] = a.size < b.size ? [b, a] : [a, b];
  for (const key of smaller.keys()) if (!larger.has(key)) return new Map([...larger, ...smaller]);
  return larger;
}
