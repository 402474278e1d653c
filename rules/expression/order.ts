const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const AMOUNT = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])i?b|bytes?)$/i;
const VERSION = /^(\D*)(\d[\d.]*)([^]*)$/;

export function parseNumber(text: string): number | undefined {
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** `1.5 MB` or `200kb` in bytes, at 1024 to the kilobyte. */
export function parseBytes(text: string): number | undefined {
  const [, amount, unit] = AMOUNT.exec(text) ?? [];
  if (amount === undefined) return undefined;
  return Math.round(Number(amount) * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0));
}

/** As people and localized spreadsheets write them. */
const TRUE = /^(true|yes|y|1|on|x|✓|✔|wahr|ja|vrai|oui|verdadero|sí|vero|waar)$/i;
const FALSE = /^(false|no|n|0|off|✗|✘|falsch|nein|faux|non|falso|onwaar|nee)$/i;

export function parseBoolean(text: string): boolean | undefined {
  return TRUE.test(text) ? true : FALSE.test(text) ? false : undefined;
}

export function order<T extends number | bigint | string>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/**
 * The order of two dotted versions, where `3.10` is above `3.9`, `3` equals `3.0`, and `3.0-beta` comes before both.
 * They may share a prefix, as `midp1.0` and `midp2.0` do. Anything else has no order.
 */
export function orderVersions(left: string, right: string): number | undefined {
  const [a, b] = [splitVersion(left), splitVersion(right)];
  if (!a || !b || a.prefix !== b.prefix) return left === right ? 0 : undefined;
  for (let index = 0; index < Math.max(a.parts.length, b.parts.length); index++) {
    const difference = order(a.parts[index] ?? 0n, b.parts[index] ?? 0n);
    if (difference !== 0) return difference;
  }
  return order(Number(b.suffix.startsWith("-")), Number(a.suffix.startsWith("-"))) || order(a.suffix, b.suffix);
}

function splitVersion(text: string): { prefix: string; parts: bigint[]; suffix: string } | undefined {
  const [, prefix, digits, suffix] = VERSION.exec(text) ?? [];
  if (prefix === undefined || digits === undefined || suffix === undefined) return undefined;
  return { prefix: /^v$/i.test(prefix) ? "" : prefix, parts: digits.split(".").map(BigInt), suffix };
}
