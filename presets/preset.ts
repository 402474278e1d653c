import type { ConfigAPI, TransformOptions } from "@babel/core";
import { checkOptions, type Options } from "../plugins/shared/options";
import { BABEL_VERSIONS, createPlugin } from "../plugins/shared/plugin";
import { PASSES } from "./passes";

// One plugin for all three passes: they share one analysis, and a file's errors come together.
const plugin = createPlugin("annocracy", PASSES);

function preset(api: ConfigAPI, options: Options = {}): TransformOptions {
  api.assertVersion(BABEL_VERSIONS);
  return { plugins: [[plugin, checkOptions(options)]] };
}

export = preset;
