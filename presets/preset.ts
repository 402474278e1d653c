import { babelEntry, createPlugin } from "../plugins/shared/plugin";
import { PASSES } from "./passes";

// One plugin for all three passes: they share one analysis, and a file's errors come together.
const plugin = createPlugin("annocracy", PASSES);

export = babelEntry((_, options) => ({ plugins: [[plugin, options]] }));
