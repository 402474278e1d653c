import { types } from "node:util";
import { LIMITS } from "../limits";
import { isPlainObject } from "../records";

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

/** Equal for values that cannot be told apart in this process. Functions and instances count by identity. */
export function signature(value: unknown): string {
  return serialize(value, new Set(), (opaque) => {
    if (!identities.has(opaque)) identities.set(opaque, nextIdentity++);
    return `#${identities.get(opaque)}`;
  });
}

/** The same in every process. Functions count by their source text, and instances by their class and fields. */
export function portableSignature(value: unknown): string {
  const within = new Set<object>();
  const describe = (opaque: object): string =>
    typeof opaque === "function"
      ? String(opaque)
      : String(opaque.constructor) +
        serialize(types.isMap(opaque) || types.isSet(opaque) ? [...opaque] : { ...opaque }, within, describe);
  return serialize(value, within, describe);
}

function serialize(value: unknown, within: Set<object>, describe: (opaque: object) => string): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return String(value);
  // Data that is circular or this deep is refused when it is read.
  if (within.has(value) || within.size > 2 * LIMITS.nesting) return "…";
  within.add(value);
  const inner = (item: unknown): string => serialize(item, within, describe);
  const text = Array.isArray(value)
    ? `[${value.map(inner).join()}]`
    : isPlainObject(value)
      ? `{${Object.keys(value)
          .map((key) => `${JSON.stringify(key)}:${inner(value[key])}`)
          .join()}}`
      : describe(value);
  within.delete(value);
  return text;
}
