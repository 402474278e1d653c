import path from "node:path";
import type { BabelFile, ConfigAPI, PluginObj } from "@babel/core";
import { AnnocracyError, fail } from "../../diagnostics";
import { Project } from "../../project/project";
import { loadEngine } from "../../rules";
import type { Engine } from "../../rules/types";
import { clone } from "../../syntax/walk";
import { parseWithDecorators } from "./decorator-syntax";
import { type Metadata, printOnce } from "./metadata";
import { checkOptions, type Options } from "./options";
import { OtherSources } from "./other-sources";
import type { Pass } from "./pass";
import { runPasses } from "./run-passes";
import type { Unit } from "./unit";

export type Plugin = (api: ConfigAPI, options?: Options) => PluginObj;

export const BABEL_VERSIONS = "^7.22.0 || ^8.0.0";

type Dependencies = (readonly string[])[];

/** A Babel plugin that runs these passes in `pre`, where decorators, imports and types are intact in any order of presets. */
export function createPlugin(name: string, passes: readonly Pass[]): Plugin {
  return (api, givenOptions = {}) => {
    api.assertVersion(BABEL_VERSIONS);
    const options = checkOptions(givenOptions);
    // Babel takes the list of dependencies now and flattens it after the transform, so each file needs its own.
    const dependencies: Dependencies = [];
    api.cache.never();
    (api as unknown as { addExternalDependency(files: Dependencies): void }).addExternalDependency(dependencies);
    const sources = new OtherSources();
    return {
      name,
      parserOverride: parseWithDecorators,
      generatorOverride: sources.generate,
      pre: (file: BabelFile) => sources.collect(file, transform(file, passes, options, dependencies)),
      visitor: {},
    } as PluginObj;
  };
}

function transform(file: BabelFile, passes: readonly Pass[], options: Options, dependencies: Dependencies): Unit {
  const cwd = file.opts.cwd ?? process.cwd();
  const engine = loadEngine({ cwd, config: options.config });
  const build = engine.build(chosenDevice(options, engine), options.properties);
  const project = Project.of(engine);
  const view = project.freshView(path.resolve(cwd, file.opts.filename ?? "unknown"), sourceOf(file), build.deviceId);
  const unit = runPasses({ ast: file.ast, view, build, options, passes, jsxFactories: jsxFactoriesOf(file) });
  const lists = view.dependencies();
  dependencies.splice(0, Infinity, ...lists);
  project.freshness.done();

  const warnings = [...engine.warnings, ...unit.diagnostics.filter(({ severity }) => severity === "warning")];
  warnings.forEach(printOnce);
  const errors = unit.diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new AnnocracyError(errors);
  record(file, unit, warnings, lists);
  if (unit.changed) refreshScopes(file);
  return unit;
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
