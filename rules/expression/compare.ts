import { fail } from "../../diagnostics";
import type { PropertyType, PropertyValue, Scalar } from "../types";
import { order, orderVersions, parseBoolean, parseBytes, parseNumber } from "./order";
import { printExpression, type Comparison, type Literal, type Operator } from "./tree";

/** How a string is read: as the config's `types` declare, or as text from XML or CSV that nobody gave a type. */
export type Reading = PropertyType | "untyped";

const ACCEPTS: Record<Exclude<Operator, "!=">, (order: number) => boolean> = {
  "==": (order) => order === 0,
  contains: (order) => order === 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

/**
 * Whether a comparison holds for a property's value, `undefined` being a missing one. Throws an `AnnocracyError` for
 * untyped text whose answer differs as a number and as a version.
 */
export function compare(value: PropertyValue | undefined, comparison: Comparison, reading?: Reading): boolean {
  const { operator } = comparison;
  if (operator === "!=") return !matches(value, ACCEPTS["=="], comparison, reading);
  return matches(value, ACCEPTS[operator], comparison, reading);
}

function matches(
  value: PropertyValue | undefined,
  accepts: (order: number) => boolean,
  comparison: Comparison,
  reading: Reading | undefined,
): boolean {
  if (value === undefined) return false;
  const isMembership = comparison.operator === "contains";
  const items =
    typeof value === "object" ? value : isMembership && reading === "untyped" ? splitList(String(value)) : [value];
  // A database's `MIDP/2.0, JTWI/1.0` is at least `MIDP/2.0`. Otherwise a list answers only `contains`.
  const anyItemWillDo = isMembership || (reading === "untyped" && /^[<>]/.test(comparison.operator));
  if (!anyItemWillDo && items.length !== 1) return false;
  return items.some((item) => {
    const answers = ordersOf(item, comparison, reading).map((found) => found !== undefined && accepts(found));
    if (answers.includes(!answers[0])) refuseToGuess(item, comparison);
    return answers[0];
  });
}

/** The items of a list that was written as text. */
export function splitList(text: string): string[] {
  return text
    .split(/[,;|\n]/)
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

/** The item's order against the literal, in each way that it can be read. */
function ordersOf(item: Scalar, { operator, literal }: Comparison, reading?: Reading): (number | undefined)[] {
  const isEquality = operator === "==" || operator === "!=" || operator === "contains";
  if (typeof item === "boolean") return [isEquality && literal.text.toLowerCase() === String(item) ? 0 : undefined];
  if (typeof item === "number") return [orderNumber(item, literal)];
  if (reading === "untyped") return ordersOfText(fold(item), literal, isEquality);
  const asText = isEquality && reading !== "version" && (literal.quoted || reading === "string");
  return [asText ? order(item.normalize(), literal.text.normalize()) : orderVersions(item, literal.text)];
}

function orderNumber(item: number, { text }: Literal): number | undefined {
  const wanted = parseNumber(text) ?? parseBytes(text);
  return wanted === undefined ? orderVersions(String(item), text) : order(item, wanted);
}

/** Text that people typed: letter case, composed accents and full-width digits make no difference. */
function fold(text: string): string {
  return text.normalize("NFKC").toLowerCase();
}

const PLAIN_DECIMAL = /^\d+(?:\.\d+)?$/;

function ordersOfText(item: string, literal: Literal, isEquality: boolean): (number | undefined)[] {
  const wanted = fold(literal.text);
  if (isEquality && !literal.quoted && String(parseBoolean(item)) === wanted) return [0];
  const number = parseNumber(item) ?? parseBytes(item);
  if (isEquality && literal.quoted && parseBytes(wanted) === undefined) return [order(item, wanted)];
  if (number === undefined) return [orderVersions(item, wanted)];
  const asNumber = orderNumber(number, literal);
  if (!PLAIN_DECIMAL.test(item)) return [asNumber];
  if (PLAIN_DECIMAL.test(wanted)) return [asNumber, orderVersions(item, wanted)];
  return [(parseNumber(wanted) ?? parseBytes(wanted)) === undefined ? orderVersions(item, wanted) : asNumber];
}

function refuseToGuess(item: Scalar, comparison: Comparison): never {
  const name = JSON.stringify(comparison.property);
  return fail({
    code: "ambiguous-comparison",
    message: `"${printExpression(comparison)}" has one answer if the text ${item} is a number, and another if it is a version`,
    fix: `Say which in the config: "types": { ${name}: "version" } or "types": { ${name}: "number" }.`,
  });
}
