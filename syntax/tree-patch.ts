/*
 * The edits of a tree as plain data, to be made again on the same tree in another process. A node is known by its
 * place in `nodesOf`, so a patch fits only a tree with the same `fingerprintOf`.
 */
import type * as t from "@babel/types";
import type { Baseline, Fields } from "./baseline";

/** `[]` is `undefined`, and `[n]` the object with that number. */
type Code = string | number | boolean | null | [] | [number];

export interface TreePatch {
  /** The new objects and lists, numbered on from the tree's nodes and comments. */
  added: (Code[] | Record<string, Code>)[];
  changes: [node: number, key: string, value: Code][];
}

const COMMENT_LISTS = ["leadingComments", "innerComments", "trailingComments"] as const;

/** The comments of a tree, in a fixed order. The printer knows one by identity, so a patch must name it, not copy it. */
function commentsOf(nodes: readonly t.Node[]): t.Comment[] {
  const comments: t.Comment[] = [];
  for (const node of nodes) {
    if (!node.leadingComments && !node.innerComments && !node.trailingComments) continue;
    for (const list of COMMENT_LISTS) for (const one of node[list] ?? []) comments.push(one);
  }
  return comments;
}

/** Nothing if an edit holds what JSON would not bring back. */
export function patchSince(baseline: Baseline): TreePatch | undefined {
  const changed: [number, string, unknown][] = [];
  baseline.forEachChange((...change) => changed.push(change));
  const objects: object[] = (baseline.nodes as object[]).concat(commentsOf(baseline.before));
  const firstAdded = objects.length;
  const numbers = new Map<object, number>();
  objects.forEach((object, number) => numbers.set(object, number));
  let isPlain = true;

  function codeOf(value: unknown): Code {
    if (value === undefined) return [];
    if (typeof value !== "object" || !value) {
      isPlain &&= survivesJson(value);
      return value as Code;
    }
    if (!numbers.has(value)) numbers.set(value, objects.push(value) - 1);
    return [numbers.get(value)!];
  }

  const patch: TreePatch = { added: [], changes: changed.map(([node, key, value]) => [node, key, codeOf(value)]) };
  for (let number = firstAdded; number < objects.length && isPlain; number++) {
    const object = objects[number]!;
    if (Array.isArray(object)) patch.added.push(object.map(codeOf));
    else if (Object.prototype.toString.call(object) !== "[object Object]") isPlain = false;
    else patch.added.push(Object.fromEntries(Object.entries(object).map(([key, value]) => [key, codeOf(value)])));
  }
  return isPlain ? patch : undefined;
}

function survivesJson(atom: unknown): boolean {
  if (typeof atom === "number") return Number.isFinite(atom) && !Object.is(atom, -0);
  return atom === null || typeof atom === "string" || typeof atom === "boolean";
}

export function applyPatch(nodes: readonly t.Node[], { added, changes }: TreePatch): void {
  const made = added.map((codes) => (Array.isArray(codes) ? [] : {}));
  const objects = (nodes as object[]).concat(commentsOf(nodes), made) as Fields[];
  const valueOf = (code: Code): unknown =>
    !Array.isArray(code) ? code : code.length > 0 ? objects[code[0]!] : undefined;
  added.forEach((codes, index) => {
    for (const [key, code] of Object.entries(codes)) (made[index] as Fields)[key] = valueOf(code);
  });
  for (const [node, key, code] of changes) objects[node]![key] = valueOf(code);
}

/** Differs for trees that a pass could tell apart: another parser or another plugin may give one text another tree. */
export function fingerprintOf(nodes: readonly t.Node[]): string {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];

  function mix(number: number): void {
    low = Math.imul(low ^ number, 0x01000193);
    high = Math.imul((high << 5) | (high >>> 27), 0x85ebca6b) ^ number;
  }

  function mixText(text: string): void {
    mix(text.length);
    for (let at = 0; at < text.length; at++) mix(text.charCodeAt(at));
  }

  /** Nodes come in their own turn. Of any other object, such as `extra`, its own fields count. */
  function mixFields(fields: Fields, isNode: boolean): void {
    for (const key of Object.keys(fields)) {
      const value = fields[key];
      mix(key.length + (key.charCodeAt(0) << 8));
      if (typeof value === "string") mixText(value);
      else if (typeof value === "number" && value === (value | 0)) mix(value);
      else if (typeof value === "number" || typeof value === "bigint") mixText(String(value));
      else if (typeof value !== "object" || !value) mix(value ? -1 : -2);
      else if (Array.isArray(value)) for (const item of value) mix(item ? -3 : -4);
      else if (isNode && key !== "loc" && !("type" in value)) mixFields(value as Fields, false);
    }
  }

  for (const node of nodes) mixFields(node as unknown as Fields, true);
  for (const comment of commentsOf(nodes)) mixFields(comment as unknown as Fields, false);
  return `${nodes.length} ${low} ${high}`;
}
