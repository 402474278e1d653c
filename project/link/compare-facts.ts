import type { ModuleFacts, Question, Shape } from "../facts";
import { wordOf } from "../files/words";
import type { ImportShape } from "./values";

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

/** All by which a file's facts point beyond it. */
export interface References {
  imports: ImportShape[];
  /** Of the member names that its questions ask about. */
  words: Set<string>;
}

const references = new WeakMap<ModuleFacts, References>();

export function referencesOf(facts: ModuleFacts): References {
  if (references.has(facts)) return references.get(facts)!;
  const found: References = { imports: [], words: new Set() };
  const seen = new Set<object>([facts]);
  for (const value of seen) {
    const node = value as Shape | Question;
    if (node.kind === "import") found.imports.push(node);
    if (node.kind === "question" && "name" in node)
      found.words.add(wordOf(node.name)).add(wordOf(node.madeBy ?? node.name));
    for (const part of partsOf(value)) if (typeof part === "object" && part) seen.add(part);
  }
  references.set(facts, found);
  return found;
}

/** Keys and values in turn. */
function partsOf(value: object): unknown[] {
  if (value instanceof Map || value instanceof Set) return [...value.entries()].flat();
  return Object.entries(value).flatMap((entry) => {
    const [key, part] = entry;
    if (POSITIONS.has(key)) return [];
    // The id of a structure without a name holds its offset.
    return key === "id" ? [key, String(part).replace(/^(\w+) \d+ /, "$1 ")] : entry;
  });
}
