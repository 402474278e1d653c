import type * as t from "@babel/types";
import { AnnocracyError, type Diagnostic } from "../diagnostics";
import type { PassOptions } from "../plugins/shared/options";
import { runPasses } from "../plugins/shared/run-passes";
import { answersAlike, type Unit } from "../plugins/shared/unit";
import type { FileView } from "../project/project";
import type { Build } from "../rules/types";
import { clone } from "../syntax/walk";
import { PASSES } from "./passes";

/** What the passes made of one file for one device. */
export interface Compiled {
  /** The edited tree; nothing where the file stays as it is, or has errors. */
  ast: t.File | undefined;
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

/** Builds one file for any number of devices without Babel: one parse, and one run for each distinct result. */
export class FileCompiler {
  private parsed: t.File | undefined;
  private readonly runs: { build: Build; compiled: Compiled }[] = [];

  constructor(
    readonly view: FileView,
    private readonly options: PassOptions = {},
  ) {}

  /** The result of an earlier device that agrees on all that was asked, as the same object; else a new one. */
  shared(build: Build): Compiled {
    return this.runs.find((run) => answersAlike(run.compiled.asked, run.build, build))?.compiled ?? this.compile(build);
  }

  /** A result whose diagnostics and decisions name this very device and its property values. */
  compile(build: Build): Compiled {
    const { view, options } = this;
    if (!view.needsPasses) return UNTOUCHED;
    try {
      this.parsed ??= view.parse();
    } catch (error) {
      if (!(error instanceof AnnocracyError)) throw error;
      return { ...UNTOUCHED, diagnostics: [...error.diagnostics] };
    }
    const unit = runPasses({ ast: clone(this.parsed), view, build, options, passes: PASSES });
    const failed = unit.hasErrors;
    const compiled = {
      ast: unit.changed && !failed ? unit.ast : undefined,
      diagnostics: unit.diagnostics,
      decisions: unit.decisions,
      asked: unit.asked,
    };
    if (!failed) this.runs.push({ build, compiled });
    return compiled;
  }
}
