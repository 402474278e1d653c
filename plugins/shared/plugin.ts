import path from "node:path";
import type { BabelFile, ConfigAPI } from "@babel/core";
import { AnnocracyError, fail } from "../../diagnostics";
import { Project } from "../../project/project";
import { loadEngine } from "../../rules";
import type { Engine } from "../../rules/types";
import { clone } from "../../syntax/walk";
import type { BabelEntry } from "./babel-entry";
import { type Dependencies, hostNamed } from "./caches/hosts";
import { jestCacheKey } from "./caches/jest";
import { parseWithDecorators } from "./decorator-syntax";
import { type Metadata, printOnce } from "./metadata";
import { checkOptions, type Options } from "./options";
import { OtherSources } from "./other-sources";
import type { Pass } from "./pass";
import { runPasses } from "./run-passes";
import type { Unit } from "./unit";

const BABEL_VERSIONS = "^7.22.0 || ^8.0.0";

/** @rollup/plugin-babel tries its config on this text before each file, and under that file's name. */
const ROLLUP_PROBE = 'export default "__ROLLUP__PREFLIGHT_CHECK_DO_NOT_TOUCH__";';

/** Makes a plugin or preset of a function, which gets Babel's API and checked options. */
export function babelEntry(make: (api: ConfigAPI, options: Options) => object): BabelEntry {
  const entry = (api: object, options: Options = {}): object => {
    checkVersion(api as ConfigAPI);
    return make(api as ConfigAPI, checkOptions(options));
  };
  return Object.assign(entry, { toJSON: jestCacheKey });
}

const acceptedVersions = new Set<string>();

/** A plugin is made anew for each file, and matching a range costs as much as all else that an untouched file needs. */
function checkVersion(api: ConfigAPI): void {
  if (!acceptedVersions.has(api.version)) api.assertVersion(BABEL_VERSIONS);
  acceptedVersions.add(api.version);
}

/** A Babel plugin that runs these passes in `pre`, where decorators, imports and types are intact in any order of presets. */
export function createPlugin(name: string, passes: readonly Pass[]): BabelEntry {
  return babelEntry((api, options) => {
    // Babel takes the list of dependencies now and flattens it after the transform, so each file needs its own.
    const dependencies: Dependencies = [];
    api.cache.never();
    (api as unknown as { addExternalDependency(files: Dependencies): void }).addExternalDependency(dependencies);
    const sources = new OtherSources();
    return {
      name,
      parserOverride: parseWithDecorators,
      generatorOverride: sources.generate,
      pre(file: BabelFile) {
        if (file.code === ROLLUP_PROBE) return;
        const { unit, lists } = transformForHost(file, passes, options);
        dependencies.splice(0, Infinity, ...lists);
        sources.collect(file, unit);
      },
      visitor: {},
    };
  });
}

interface Result {
  unit: Unit;
  lists: Dependencies;
}

function transformForHost(file: BabelFile, passes: readonly Pass[], options: Options): Result {
  const source = { cwd: file.opts.cwd ?? process.cwd(), config: options.config };
  const filename = path.resolve(source.cwd, file.opts.filename ?? "unknown");
  const host = hostNamed(file.opts.caller?.name);
  try {
    const { unit, lists } = transform(file, filename, loadEngine(source), passes, options);
    return { unit, lists: host.transformed(unit.view, lists, source) };
  } catch (error) {
    host.failed?.(filename, source);
    throw error;
  }
}

function transform(
  file: BabelFile,
  filename: string,
  engine: Engine,
  passes: readonly Pass[],
  options: Options,
): Result {
  const build = engine.build(chosenDevice(options, engine), options.properties);
  const project = Project.of(engine);
  const view = project.freshView(filename, sourceOf(file), build.deviceId);
  const unit = runPasses({ ast: file.ast, view, build, options, passes, jsxFactories: jsxFactoriesOf(file) });
  const lists = view.dependencies();
  project.freshness.done();

  const warnings = [...engine.warnings, ...unit.diagnostics.filter(({ severity }) => severity === "warning")];
  warnings.forEach(printOnce);
  const errors = unit.diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new AnnocracyError(errors);
  record(file, unit, warnings, lists);
  if (unit.changed) refreshScopes(file);
  return { unit, lists };
}

export function chosenDevice({ device = process.env.ANNOCRACY_DEVICE }: Options, engine: Engine): string {
  if (device) return device;
  const fix = `Set the \`device\` option or ANNOCRACY_DEVICE to one of: ${engine.configuredDevices().join(", ")}.`;
  return fail({ code: "no-device", message: "annocracy does not know which device to build for", fix });
}

/** A tree given without its text is printed, so that the tests on text still see what it holds. */
function sourceOf(file: BabelFile): string {
  if (file.code || file.ast.program.body.length === 0) return file.code ?? "";
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only `transformFromAst` without code gets here
  return (require("@babel/generator") as typeof import("@babel/generator")).default(file.ast).code;
}

function jsxFactoriesOf({ opts }: BabelFile): string[] {
  const plugins = (opts.plugins ?? []) as { options?: { pragma?: unknown; pragmaFrag?: unknown } }[];
  const pragmas = plugins.flatMap(({ options }) => [options?.pragma, options?.pragmaFrag]);
  return pragmas.flatMap((pragma) => (typeof pragma === "string" ? pragma.split(".", 1) : []));
}

function record(file: BabelFile, unit: Unit, warnings: Metadata["warnings"], lists: Dependencies): void {
  const metadata = file.metadata as { annocracy?: Metadata };
  const earlier = metadata.annocracy;
  let dependencies: string[] | undefined;
  metadata.annocracy = {
    device: unit.build.deviceId,
    warnings: [...new Map([...(earlier?.warnings ?? []), ...warnings].map((w) => [JSON.stringify(w), w])).values()],
    decisions: [...(earlier?.decisions ?? []), ...unit.decisions],
    // As long as the project, and most hosts never read it.
    get dependencies(): string[] {
      return (dependencies ??= [...new Set(lists.flat())]);
    },
  };
}

/** Babel keeps paths and scopes by node, and knows nothing of our edits; new nodes get new ones. */
function refreshScopes(file: BabelFile): void {
  file.ast.program.body = file.ast.program.body.map(clone);
  file.scope.crawl();
}
