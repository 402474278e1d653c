import type * as t from "@babel/types";
import { AnnocracyError, type Diagnostic } from "../diagnostics";
import type { PassOptions } from "../plugins/shared/options";
import { runPasses } from "../plugins/shared/run-passes";
import { Study } from "../plugins/shared/study";
import { answersAlike, type Unit, type UnitInput } from "../plugins/shared/unit";
import type { FileView } from "../project/project";
import type { Build } from "../rules/types";
import { Baseline, nodesOf } from "../syntax/baseline";
import { isMarkupFile } from "../syntax/markup/languages";
import { layoutOf } from "../syntax/markup/marks";
import { patchSince, type TreePatch } from "../syntax/tree-patch";
import { clone } from "../syntax/walk";
import { PASSES } from "./passes";

/** What the passes made of one file for one device. */
export interface Compiled {
  /** The edited tree; nothing where the file stays as it is, or has errors. */
  ast: t.File | undefined;
  /** If asked for, and if plain data can say it: the edits that make `ast` of the file's own tree. */
  patch?: TreePatch;
  diagnostics: Diagnostic[];
  decisions: Unit["decisions"];
  /** All that the result depends on in the device. */
  asked: Unit["asked"];
}

const UNTOUCHED: Compiled = {
  ast: undefined,
  diagnostics: [],
  decisions: [],
  asked: { tests: new Map(), properties: new Set() },
};

interface Mode {
  /** Nothing is kept for a next run. */
  isForOneDevice?: boolean;
  withPatches?: boolean;
  /** Only the diagnostics are wanted. */
  withoutTrees?: boolean;
}

/**
 * Builds one file for any number of devices: one parse, one survey, and one run for each distinct result. What the
 * survey found points into the tree, so each run edits that very tree, and is undone before the next.
 */
export class FileCompiler {
  private source: { study: Study; baseline: Baseline | undefined } | undefined;
  private isEdited = false;
  private readonly runs: { build: Build; compiled: Compiled }[] = [];

  constructor(
    readonly view: FileView,
    private readonly options: PassOptions = {},
    private readonly mode: Mode = {},
  ) {}

  /** The result of an earlier device that agrees on all that was asked, as the same object; else a new one. */
  shared(build: Build): Compiled {
    return this.runs.find((run) => answersAlike(run.compiled.asked, run.build, build))?.compiled ?? this.compile(build);
  }

  /** A result whose diagnostics and decisions name this very device and its property values. */
  compile(build: Build): Compiled {
    const { view, options } = this;
    if (!view.needsPasses) return UNTOUCHED;
    let tree: Pick<UnitInput, "ast" | "study">;
    try {
      tree = this.nextTree();
    } catch (error) {
      if (!(error instanceof AnnocracyError)) throw error;
      return { ...UNTOUCHED, diagnostics: [...error.diagnostics] };
    }
    const withPatch = this.mode.withPatches && !isMarkupFile(view.file);
    const before = withPatch ? (this.source?.baseline ?? new Baseline(nodesOf(tree.ast.program))) : undefined;
    const { changed, hasErrors, diagnostics, decisions, asked } = runPasses({
      ...tree,
      view,
      build,
      options,
      passes: PASSES,
    });
    this.isEdited = changed || hasErrors;
    const isWanted = changed && !hasErrors && !this.mode.withoutTrees;
    const ast = !isWanted ? undefined : tree.study ? clone(tree.ast) : tree.ast;
    const compiled = { ast, patch: ast && before && patchSince(before), diagnostics, decisions, asked };
    // The stack may have run out in the midst of the survey.
    if (diagnostics.some(({ code }) => code === "too-deep")) this.source = undefined;
    if (!hasErrors) this.runs.push({ build, compiled });
    return compiled;
  }

  private nextTree(): Pick<UnitInput, "ast" | "study"> {
    if (this.mode.isForOneDevice && !isMarkupFile(this.view.file)) return this.view.ownTree();
    const study = this.study();
    return this.source!.baseline ? { ast: study.ast, study } : { ast: clone(study.ast) };
  }

  /** Of the tree as it is written. It holds until the next run. */
  study(): Study {
    if (this.isEdited) this.source?.baseline?.restore();
    this.isEdited = false;
    if (!this.source) {
      const tree = this.view.ownTree();
      const { ast } = tree;
      // A sketch is written by comparing an edited copy with it.
      const baseline = layoutOf(ast) ? undefined : new Baseline(nodesOf(ast.program));
      this.source = { study: new Study(tree, this.view), baseline };
    }
    return this.source.study;
  }
}
