import type { Config } from "./config/types";

export type { ConfigOptions } from "./config/read";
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
