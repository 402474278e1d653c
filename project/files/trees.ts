/*
 * A file's tree is wanted for its facts, by traces that pass through it, and by its own passes. The first two only
 * read it, and the passes edit it. So the tree that gave the facts is kept spare for whichever of the others comes first.
 */
import type * as t from "@babel/types";
import { Annotations } from "../../annotations/read";
import { analyseScopes } from "../../syntax/analyse-scopes";
import { withinStack } from "../../syntax/depth";
import { parseSource } from "../../syntax/parse";
import type { Scopes } from "../../syntax/scopes";
import type { Module } from "./module";

export interface Tree {
  readonly ast: t.File;
  readonly scopes: Scopes;
  readonly annotations: Annotations;
}

/** In characters of source, each of which takes about 80 bytes as a tree. */
const MOST_SPARE = 1_500_000;
/** In a project of more files, memory counts for more than a parse, and only the newest tree is kept. */
const MOST_FILES = 2000;
/** Traces tend to pass through the same few files. */
const MOST_LENT = 64;
/** A process that lives on, as a watcher does, gets the memory back after this long. */
const LONGEST_IDLE_MS = 10_000;

const spare = new Map<Module, Tree>();
const lent = new Map<Module, Tree>();
let spareSize = 0;
let newest: Module | undefined;
let timer: NodeJS.Timeout | undefined;

/** For a reader that keeps no node of it. */
export function borrowTree(module: Module, projectSize: number): Tree {
  const known = lent.get(module) ?? spare.get(module);
  if (known) return known;
  // Files are built in about the order in which they are read, so it is the newest that makes room.
  if (newest && (spareSize > MOST_SPARE || projectSize > MOST_FILES)) takeTree(newest);
  const tree = parse(module);
  spare.set((newest = module), tree);
  spareSize += module.text.length;
  (timer ??= setTimeout(dropSpare, LONGEST_IDLE_MS).unref()).refresh();
  return tree;
}

/** It stays as it is for as long as anyone holds it. */
export function lendTree(module: Module): Tree {
  const tree = lent.get(module) ?? takeTree(module) ?? parse(module);
  lent.delete(module);
  if (lent.set(module, tree).size > MOST_LENT) lent.delete(lent.keys().next().value!);
  return tree;
}

/** The spare tree, for the caller alone. */
export function takeTree(module: Module): Tree | undefined {
  const tree = spare.get(module);
  if (spare.delete(module)) spareSize -= module.text.length;
  return tree;
}

function dropSpare(): void {
  for (const module of spare.keys()) takeTree(module);
  newest = timer = undefined;
}

function parse({ file, text, configTags, annotated }: Module): Tree {
  const ast = parseSource(file, text);
  const scopes = analyseScopes(ast.program);
  return {
    ast,
    scopes,
    annotations: withinStack(file, ast.program, () => new Annotations(scopes, configTags, annotated)),
  };
}
