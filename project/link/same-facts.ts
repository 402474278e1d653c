import type { ModuleFacts } from "../facts";

/** Where something stands in its file, which only messages and the inliner read. */
const POSITIONS = new Set(["line", "column", "start"]);

/** Whether two versions of a file tell other files the same. Facts are a graph with cycles, walked here side by side. */
export function sameFacts(before: ModuleFacts, after: ModuleFacts): boolean {
  const partners = new Map<object, object>([[before, after]]);
  const taken = new Set<object>([after]);
  const pair = (a: unknown, b: unknown): boolean => {
    if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
    if (partners.has(a) || taken.has(b)) return partners.get(a) === b;
    partners.set(a, b);
    taken.add(b);
    return true;
  };
  for (const [a, b] of partners) {
    if (a === b) continue;
    const [ours, theirs] = [partsOf(a), partsOf(b)];
    if (ours.length !== theirs.length || !ours.every((part, index) => pair(part, theirs[index]))) return false;
  }
  return true;
}

/** Keys and values in turn. */
function partsOf(value: object): unknown[] {
  if (value instanceof Map || value instanceof Set) return [...value.entries()].flat();
  return Object.entries(value).flatMap((entry) => (POSITIONS.has(entry[0]) ? [] : entry));
}
