/*
 * Facts are a graph of plain objects, arrays, maps and sets, with cycles and with chains deeper than the stack. Here
 * they become flat lists, and come back. Nothing here knows their fields, but for those that hold positions.
 */
import * as conditions from "../conditions/condition";
import * as facts from "../facts";

/** Code compares these by identity, so they are named and not copied. */
const CONSTANTS: readonly unknown[] = [...Object.values(conditions), ...Object.values(facts)].filter(
  (value) => typeof value === "object",
);
const AT_POSITION = Symbol("the next of the positions");
const AT_ID = Symbol("the next of the positions, and then the same without its offset");
const FIXED_ATOMS = [undefined, AT_POSITION, AT_ID, ...CONSTANTS];
const FIXED_CODES = new Map(FIXED_ATOMS.map((atom, index) => [atom, ~index]));

/** Where something stands in its file, which only messages and the inliner read. */
const POSITIONS = new Set(["line", "column", "start", "end"]);

/** The kinds of object; those from `PLAIN` up index `keyLists`. */
const [ARRAY, MAP, SET, PLAIN] = [0, 1, 2, 3];

export interface Flat {
  /** All that stays the same when lines merely move. */
  content: {
    atoms: unknown[];
    keyLists: string[][];
    kinds: number[];
    /** The parts of each object in turn: an object's index, or the complement of an atom's. */
    parts: number[];
  };
  positions: unknown[];
}

/** Thrown for what JSON would not bring back. */
export class NotFlat extends Error {}

/** `meet` sees each object once, and may give a name that stands in for it. */
export function flatten(root: object, meet: (object: object) => string | void): Flat {
  const { content, positions }: Flat = { content: { atoms: [], keyLists: [], kinds: [], parts: [] }, positions: [] };
  const { atoms, keyLists, kinds, parts } = content;
  const objects = [root];
  const codes = new Map<unknown, number>(FIXED_CODES).set(root, 0);
  /** By the number of keys, the indexes of the key lists so far. There are few. */
  const listsOfLength: number[][] = [];

  function codeOf(value: unknown): number {
    if (Object.is(value, -0)) throw new NotFlat();
    let code = codes.get(value);
    if (code !== undefined) return code;
    const atom = typeof value === "object" && value ? meet(value) : checked(value);
    code = atom === undefined ? objects.push(value as object) - 1 : ~(FIXED_ATOMS.length + atoms.push(atom) - 1);
    codes.set(value, code);
    return code;
  }

  function addList(kind: number, items: readonly unknown[]): void {
    kinds.push(kind);
    parts.push(items.length);
    for (const item of items) parts.push(codeOf(item));
  }

  function keyListOf(object: object, keys: string[]): number {
    const known = (listsOfLength[keys.length] ??= []);
    search: for (const index of known) {
      for (let at = keys.length - 1; at >= 0; at--) if (keyLists[index]![at] !== keys[at]) continue search;
      return index;
    }
    if (Object.getPrototypeOf(Object.getPrototypeOf(object) ?? keys) || keys.includes("__proto__")) throw new NotFlat();
    known.push(keyLists.length);
    return keyLists.push(keys) - 1;
  }

  function addPlain(object: Record<string, unknown>): void {
    const keys = Object.keys(object);
    kinds.push(PLAIN + keyListOf(object, keys));
    for (const key of keys) {
      const value = object[key];
      if (typeof value === "number" && POSITIONS.has(key)) parts.push(codeOf(AT_POSITION));
      else if (typeof value === "string" && key === "id") parts.push(codeOf(AT_ID), codeOf(withoutOffset(value)));
      else {
        parts.push(codeOf(value));
        continue;
      }
      positions.push(value);
    }
  }

  for (const object of objects) {
    if (Array.isArray(object)) addList(ARRAY, object);
    else if (object instanceof Map) addList(MAP, [...object].flat());
    else if (object instanceof Set) addList(SET, [...object]);
    else addPlain(object as Record<string, unknown>);
  }
  return { content, positions };
}

/** The id of a structure without a name holds its offset. */
export function withoutOffset(id: string): string {
  return id.replace(/^(\w+) \d+ /, "$1 ");
}

function checked(atom: unknown): unknown {
  if (atom === null || typeof atom === "string" || typeof atom === "boolean" || Number.isFinite(atom)) return atom;
  throw new NotFlat();
}

export function unflatten({ content: { atoms, keyLists, kinds, parts }, positions }: Flat): object {
  const allAtoms = [...FIXED_ATOMS, ...atoms];
  const objects = kinds.map((kind) =>
    kind >= PLAIN ? {} : kind === ARRAY ? [] : kind === MAP ? new Map() : new Set(),
  );
  let [nextPart, nextPosition] = [0, 0];

  function read(): unknown {
    const code = parts[nextPart++]!;
    if (code >= 0) return objects[code];
    const atom = allAtoms[~code];
    if (atom === AT_ID) nextPart++;
    return atom === AT_ID || atom === AT_POSITION ? positions[nextPosition++] : atom;
  }

  kinds.forEach((kind, index) => {
    const object = objects[index];
    if (kind >= PLAIN) for (const key of keyLists[kind - PLAIN]!) (object as Record<string, unknown>)[key] = read();
    else {
      for (const end = parts[nextPart++]! + nextPart; nextPart < end;) {
        if (kind === ARRAY) (object as unknown[]).push(read());
        else if (kind === MAP) (object as Map<unknown, unknown>).set(read(), read());
        else (object as Set<unknown>).add(read());
      }
    }
  });
  return objects[0]!;
}
