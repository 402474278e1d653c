/*
 * Runs the passes on Babel's own tree. In a project with a cache, what they did is kept as a patch, so that a later
 * build of the same tree needs no analysis.
 */
import type * as t from "@babel/types";
import type { Diagnostic } from "../../diagnostics";
import { lazy } from "../../rules/lazy";
import { Baseline, nodesOf } from "../../syntax/baseline";
import { nestDottedNamespaces } from "../../syntax/namespaces";
import { applyPatch, fingerprintOf, patchSince, type TreePatch } from "../../syntax/tree-patch";
import { upgradeToBabel8 } from "../../syntax/upgrade";
import type { Decision } from "./decision";
import { treeWithComments } from "./own-tree";
import { runPasses } from "./run-passes";
import type { Unit, UnitInput } from "./unit";

/** What the passes made of a tree. */
export type Edited = Pick<Unit, "ast" | "changed" | "diagnostics" | "decisions" | "copiedFrom"> & {
  /** Babel's paths and scopes no longer fit the tree. */
  isRebuilt: boolean;
};

/** What the host's Babel and its config mean for one file. */
export interface HostTraits extends Pick<UnitInput, "jsxFactories" | "stripsTypes"> {
  version: string;
  /** The parser's options, where the tree is sure to be as the parser left it. */
  parsedWith: string | undefined;
}

interface Kept {
  /** The host's traits and, where they leave the tree in doubt, its fingerprint. */
  given: string;
  /** How many nodes the tree had. */
  size: number;
  changed: boolean;
  diagnostics: Diagnostic[];
  decisions: Decision[];
  /** As places, so that the receipt holds their texts. */
  copiedFrom: { file: string }[];
  patch?: TreePatch;
}

/** Those that another of our plugins has edited. It may have taken their last comment, and its edits must stay. */
const rebuilt = new WeakSet<t.File>();

/** Nothing for a file that needs no passes. `kind` names the passes and their options. */
export function editTree(input: UnitInput, kind: string, traits: () => HostTraits): Edited | undefined {
  const edited = editOrRepeat(input, kind, traits);
  if (edited?.isRebuilt) rebuilt.add(input.ast);
  return edited;
}

function editOrRepeat(input: UnitInput, kind: string, traits: () => HostTraits): Edited | undefined {
  const { ast, view, build } = input;
  const { results, hasCache } = view.project;
  if (view.isInstalled || !hasCache) return view.needsPasses ? edit(input, traits()) : undefined;
  const shelf = `${kind} ${build.key}`;
  const kept = results.find<Kept | null>(view, shelf)?.value;
  if (kept === null) return undefined;
  if (!kept && !view.needsPasses) return void results.keep(view, shelf, null);

  const host = traits();
  const nodes = lazy(() => nodesOf(ast.program));
  const given = JSON.stringify([host, host.parsedWith ? "" : fingerprintOf(nodes())]);
  if (kept?.given === given && (!kept.patch || kept.size === nodes().length)) {
    if (kept.patch) applyPatch(nodes(), kept.patch);
    return asKept(input, kept);
  }
  const baseline = new Baseline(nodes());
  const edited = edit(input, host);
  const { changed, diagnostics, decisions, isRebuilt } = edited;
  const patch = isRebuilt && edited.ast === ast ? patchSince(baseline) : undefined;
  const copiedFrom = [...edited.copiedFrom.keys()].map((file) => ({ file }));
  if (patch || !isRebuilt)
    results.keep(view, shelf, {
      given,
      size: nodes().length,
      changed,
      diagnostics,
      decisions,
      copiedFrom,
      patch,
    } satisfies Kept);
  return edited;
}

function edit(input: UnitInput, { version, jsxFactories, stripsTypes }: HostTraits): Edited {
  const isBabel8 = !version.startsWith("7.");
  const ast = rebuilt.has(input.ast) ? input.ast : treeWithComments(input.ast, input.view);
  const isRenested = isBabel8 && nestDottedNamespaces(ast.program.body);
  const { changed, hasErrors, diagnostics, decisions, copiedFrom } = runPasses({
    ...input,
    jsxFactories,
    stripsTypes,
    ast,
  });
  const isRebuilt = !hasErrors && (changed || isRenested);
  if (isRebuilt && changed && isBabel8) upgradeToBabel8(ast.program);
  if (isRebuilt && changed && ast !== input.ast) Object.assign(input.ast.program, ast.program);
  return { ast, changed, diagnostics, decisions, copiedFrom, isRebuilt };
}

function asKept({ ast, view }: UnitInput, kept: Kept): Edited {
  const { changed, diagnostics, decisions, patch } = kept;
  const copiedFrom = new Map(kept.copiedFrom.map(({ file }) => [file, view.project.textOf(file)]));
  return { ast, changed, diagnostics, decisions, copiedFrom, isRebuilt: patch !== undefined };
}
