import path from "node:path";
import type { BabelFile, ConfigAPI, NodePath } from "@babel/core";
import type { GeneratorOptions } from "@babel/generator";
import type * as t from "@babel/types";
import { AnnocracyError } from "../../diagnostics";
import type { Freshness } from "../../project/files/freshness";
import type { FileView } from "../../project/project";
import { portableSignature } from "../../rules/config/signature";
import { lastEngine, loadEngine } from "../../rules/load";
import { isComponentFile } from "../../syntax/markup/languages";
import type { BabelEntry } from "./babel-entry";
import {
  hasStaleScopes,
  jsxFactoriesOf,
  noteParse,
  parsedWith,
  parseStartOf,
  refreshScopes,
  stripsTypes,
} from "./babel-file";
import { parseWithDecorators } from "./decorator-syntax";
import { type Edited, editTree, type HostTraits } from "./edit-tree";
import { hostNamed, isLeftToAdapter } from "./hosts";
import { DependencyList } from "./hosts/dependency-list";
import { jestCacheKey } from "./hosts/jest";
import type { Dependencies, Job } from "./hosts/job";
import { printOnce, recordMetadata } from "./metadata";
import { checkOptions, chosenDevice, type Options } from "./options";
import { projectFor } from "./project-for";
import { collectOtherSources, type Generate, generateWith, type OtherSources } from "./other-sources";
import type { Pass } from "./pass";
import { unbuiltMarkupBehind } from "./unbuilt-markup";

const BABEL_VERSIONS = "^7.22.0 || ^8.0.0";

/** @rollup/plugin-babel tries its config on this text before each file, and under that file's name. */
const ROLLUP_PROBE = 'export default "__ROLLUP__PREFLIGHT_CHECK_DO_NOT_TOUCH__";';

/** Makes a plugin or preset of a function, which gets Babel's API and checked options. */
export function babelEntry(make: (api: ConfigAPI, options: Options) => object): BabelEntry {
  const entry = (api: object, options: Options = {}): object => {
    (api as ConfigAPI).assertVersion(BABEL_VERSIONS);
    return make(api as ConfigAPI, checkOptions(options));
  };
  return Object.assign(entry, { toJSON: jestCacheKey });
}

/** A Babel plugin that runs these passes in `pre`, where decorators, imports and types are intact in any order of presets. */
export function createPlugin(name: string, passes: readonly Pass[]): BabelEntry {
  return babelEntry((api, options) => {
    const dependencies = new DependencyList();
    // Babel takes dependencies only from a plugin whose cache has a condition.
    api.cache.using(() => true);
    (api as unknown as { addExternalDependency(files: unknown): void }).addExternalDependency(dependencies.forBabel);
    const results = new WeakMap<t.File, Result>();
    const kind = `babel ${name} ${portableSignature({ ...options, config: undefined })}`;
    const setup = { name, passes, options, kind, version: api.version };
    return {
      name,
      parserOverride(...given: Parameters<typeof parseWithDecorators>) {
        noteParse(given[1]);
        return parseWithDecorators(...given);
      },
      pre(this: { isAsync?: boolean }, file: BabelFile) {
        if (file.code === ROLLUP_PROBE || isLeftToAdapter(file.opts.caller?.name)) return;
        const result = transformForHost(file, setup);
        results.set(file.ast, result);
        if (file.opts.code !== false) return;
        if (this.isAsync) dependencies.addForAll(result.lists);
        else dependencies.set(result.lists);
      },
      generatorOverride(ast: t.File, generatorOptions: GeneratorOptions, code: string, generate: Generate) {
        const result = results.get(ast);
        results.delete(ast);
        dependencies.set(result?.lists ?? []);
        // The other plugins' work on this file is no pause between two builds.
        result?.freshness.done();
        return result?.otherSources && generateWith(result.otherSources, ast, generatorOptions, code, generate);
      },
      visitor: {
        Program(program: NodePath, { file }: { file: BabelFile }) {
          if (hasStaleScopes(file)) program.skip();
        },
      },
    };
  });
}

interface Setup {
  name: string;
  passes: readonly Pass[];
  options: Options;
  /** Tells its kept results from those of other passes and options. */
  kind: string;
  /** Of the host's Babel. */
  version: string;
}

interface Result {
  lists: Dependencies;
  freshness: Freshness;
  otherSources: OtherSources | undefined;
}

function transformForHost(file: BabelFile, setup: Setup): Result {
  const { options, passes } = setup;
  const cwd = file.opts.cwd ?? process.cwd();
  const filename = file.opts.filename ?? path.resolve(cwd, "unknown");
  const job: Job = { filename, code: sourceOf(file), cwd, options, passes, hasMap: Boolean(file.opts.sourceMaps) };
  const host = hostNamed(file.opts.caller?.name);
  try {
    const view = viewOf(job, parseStartOf(file));
    const edited = transform(file, view, setup);
    const lists = host.transformed(job, view, edited);
    const { freshness } = view.project;
    freshness.done();
    return { lists, freshness, otherSources: edited && collectOtherSources(file, view, edited) };
  } catch (error) {
    host.failed?.(job);
    throw error;
  }
}

function viewOf({ filename, code, cwd, options }: Job, parseStart: number | undefined): FileView {
  const source = { cwd, config: options.config };
  const known = lastEngine(source);
  const project = known && projectFor(known, options);
  if (parseStart) project?.freshness.wasBusySince(parseStart);
  const untouched = known && project!.untouchedView(filename, code, chosenDevice(options, known));
  if (untouched) return untouched;
  const engine = loadEngine(source);
  return projectFor(engine, options).freshView(filename, code, chosenDevice(options, engine));
}

function transform(
  file: BabelFile,
  view: FileView,
  { name, passes, options, version, kind }: Setup,
): Edited | undefined {
  const { engine } = view;
  const build = engine.build(chosenDevice(options, engine), options.properties);
  const host = (): HostTraits => ({
    version,
    parsedWith: parsedWith(file, name),
    jsxFactories: jsxFactoriesOf(file),
    stripsTypes: stripsTypes(file),
  });
  const edited = editTree({ ast: file.ast, view, build, options, passes }, kind, host);
  const { diagnostics = [], decisions = [] } = edited ?? {};
  const warnings = [...view.project.graph.warnings, ...diagnostics.filter(({ severity }) => severity === "warning")];
  // A test takes no styles from a stylesheet.
  warnings.push(...unbuiltMarkupBehind(view, file.opts.caller?.name === "babel-jest" ? isComponentFile : undefined));
  warnings.forEach(printOnce);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new AnnocracyError(errors);
  recordMetadata(file.metadata, view, { device: build.deviceId, warnings, decisions });
  if (edited?.isRebuilt) refreshScopes(file);
  return edited;
}

/** A tree given without its text is printed, so that the tests on text still see what it holds. */
function sourceOf(file: BabelFile): string {
  if (file.code || file.ast.program.body.length === 0) return file.code ?? "";
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only `transformFromAst` without code gets here
  return (require("@babel/generator") as typeof import("@babel/generator")).default(file.ast).code;
}
