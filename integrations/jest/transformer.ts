import type { TransformOptions } from "@jest/transform";
import { digest } from "../../rules/files/stamp";
import { remember } from "../../rules/lazy";
import { signature } from "../../rules/config/signature";
import { Adapter, settingsOf } from "../shared/adapter";
import type { Alias } from "../shared/aliases";
import type { AdapterOptions } from "../shared/options";
import { type BabelJest, splitBabelConfig, type SplitConfig } from "./babel-jest";

export interface TransformerOptions extends AdapterOptions {
  /** For babel-jest. */
  babel?: object;
  /** Only there to change jest's config when the project changes. */
  state?: string;
}

const DECLARES_TEST = /(?<![\w$.])[xf]?(?:test|it)(?:\.\w+)*\s*[(`]/;

/** Builds a file for the device, and hands the result to babel-jest. Jest makes one of these for each test file. */
export function createTransformer({ babel = {}, ...given }: TransformerOptions = {}): object {
  const adapters = new Map<string, Adapter>();

  function setUp(file: string, jest: TransformOptions): SplitConfig & { adapter: Adapter } {
    const config = splitBabelConfig(file, jest, babel);
    const options = { ...config.options, ...given };
    delete options.state;
    const adapter = remember(adapters, signature(options), () => {
      const made = new Adapter(settingsOf(options, jest.config.rootDir, aliasesOf(jest)));
      made.startBuild();
      return made;
    });
    return { ...config, adapter };
  }

  function getCacheKey(code: string, file: string, jest: TransformOptions): string {
    const { adapter, transformer } = setUp(file, jest);
    // The config's text holds `state`, which would make every edit a miss for every file.
    const babelKey = transformer().getCacheKey(code, file, { ...jest, configString: jest.config.rootDir });
    return digest(babelKey + adapter.keyOf(file, code));
  }

  function prepare(code: string, file: string, jest: TransformOptions): [BabelJest, string] {
    const { adapter, transformer } = setUp(file, jest);
    const { output, warnings } = adapter.transform(file, code);
    for (const warning of warnings) console.warn(warning);
    if (!output) return [transformer(), code];
    const lostAllTests = DECLARES_TEST.test(code) && !DECLARES_TEST.test(output.code);
    return [transformer(output.map), output.code + (lostAllTests ? skippedTest(file) : "")];
  }

  return {
    canInstrument: true,
    getCacheKey,
    process(code: string, file: string, jest: TransformOptions) {
      const [babelJest, built] = prepare(code, file, jest);
      return babelJest.process(built, file, jest);
    },
    processAsync(code: string, file: string, jest: TransformOptions) {
      const [babelJest, built] = prepare(code, file, jest);
      return babelJest.processAsync(built, file, jest);
    },
  };
}

/** Jest fails a test file that has no test. A helper that lost its tests must not get one. */
function skippedTest(file: string): string {
  const isRunning = `globalThis.expect?.getState?.().testPath === ${JSON.stringify(file)}`;
  return `\nif (${isRunning}) globalThis.test.skip("no test of this file exists on this device", () => {});`;
}

function aliasesOf({ config }: TransformOptions): Alias[] {
  // Jest's replacement stands for the whole specifier, whatever part of it the pattern matched.
  return config.moduleNameMapper.map(([pattern, targets]) => ({
    pattern: `^.*?(?:${pattern}).*$`,
    replacement: [targets].flat()[0]!,
  }));
}
