import { createRequire } from "node:module";
import path from "node:path";
import type * as babel from "@babel/core";
import type { Transformer, TransformOptions } from "@jest/transform";
import existence from "../../plugins/existence";
import implementation from "../../plugins/implementation";
import inline from "../../plugins/inline";
import type { Options } from "../../plugins/shared/options";
import preset from "../../presets/preset";

export type BabelJest = Required<Transformer>;

const OURS = new Set<unknown>([preset, existence, implementation, inline]);

interface Installed {
  core: typeof babel;
  createTransformer(options: object): BabelJest;
}

/** The project's own babel-jest or else the one that came with its jest, with the Babel that it uses. */
function loadInstalled(rootDir: string): Installed {
  const jestItself = require.main?.filename ?? __filename;
  const file = require.resolve("babel-jest", { paths: [rootDir, path.dirname(jestItself), __dirname] });
  const load = createRequire(file);
  return { core: load("@babel/core"), createTransformer: load(file).createTransformer };
}

/** The project's Babel config for one file, in two parts. */
export interface SplitConfig {
  /** What it gives to our preset or plugins, if it has them. */
  options: Options;
  /** babel-jest with all the rest. */
  transformer(inputSourceMap?: object): BabelJest;
}

const installed = new Map<string, Installed>();

export function splitBabelConfig(filename: string, jest: TransformOptions, given: object): SplitConfig {
  const { cwd, rootDir } = jest.config;
  if (!installed.has(rootDir)) installed.set(rootDir, loadInstalled(rootDir));
  const { core, createTransformer } = installed.get(rootDir)!;
  const { supportsDynamicImport, supportsExportNamespaceFrom, supportsStaticESM, supportsTopLevelAwait } = jest;
  const supports = { supportsDynamicImport, supportsExportNamespaceFrom, supportsStaticESM, supportsTopLevelAwait };
  const caller = { name: "babel-jest", ...supports };
  const config = core.loadPartialConfig({ cwd, root: rootDir, ...given, filename, caller })?.options;
  // babel-jest has words for a file that Babel ignores.
  if (!config) return { options: {}, transformer: () => createTransformer(given) };
  const [plugins, presets] = [config.plugins, config.presets] as [babel.ConfigItem[], babel.ConfigItem[]];
  const isOurs = ({ value }: babel.ConfigItem): boolean => OURS.has(value);
  const others = (items: babel.ConfigItem[]): babel.ConfigItem[] => items.filter((item) => !isOurs(item));
  return {
    options: Object.assign({}, ...[...plugins, ...presets].filter(isOurs).map(({ options }) => options)),
    transformer: (inputSourceMap) =>
      createTransformer({
        ...config,
        plugins: others(plugins),
        presets: others(presets),
        ...(inputSourceMap && { inputSourceMap }),
      }),
  };
}
