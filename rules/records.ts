export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An object literal of any realm: under jest, `Object.prototype` is not the one that Node's modules use. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** An option that takes one value or several, as a list of its own. */
export function listOf<T>(value: T | readonly T[] | undefined): T[] {
  return value === undefined ? [] : Array.isArray(value) ? [...(value as T[])] : [value as T];
}

/** Names for look-up in any letter case. */
export class Spellings {
  private readonly exact = new Set<string>();
  private readonly folded = new Map<string, string[]>();

  constructor(names: Iterable<string> = []) {
    for (const name of names) this.add(name);
  }

  add(name: string): void {
    if (this.exact.has(name)) return;
    this.exact.add(name);
    this.folded.set(name.toLowerCase(), [...this.variants(name), name]);
  }

  /** Every spelling of the name, in the order in which they were added. */
  variants(name: string): readonly string[] {
    return this.folded.get(name.toLowerCase()) ?? [];
  }

  /** Each name once, as it was first spelled. */
  distinct(): string[] {
    return Array.from(this.folded.values(), (variants) => variants[0]!);
  }
}
