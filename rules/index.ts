import type { ConfigOptions } from "./config/read";
import type { Config } from "./config/types";
import type { PullResult } from "./sources/http/pull";

export type { ConfigOptions, PullResult };
export type * from "./config/types";
export { leavesOf, printExpression } from "./expression/tree";
export type { Comparison, Expression, Literal, Operator, RuleReference } from "./expression/tree";
export { LIMITS } from "./limits";
export { loadEngine } from "./load";
export type * from "./types";

/** Gives a JavaScript config its type. */
export function defineConfig(config: Config): Config {
  return config;
}

/** Fetches each `http` source of the config into its snapshot, as `annocracy devices pull` does. */
export function pullSnapshots(options?: ConfigOptions): Promise<PullResult> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- builds never load the network code
  return (require("./sources/http/pull") as typeof import("./sources/http/pull")).pullSnapshots(options);
}
