import type { BuiltInSourceConfig, DataSource } from "../config/types";

/* eslint-disable @typescript-eslint/no-require-imports -- a source's code is loaded only when a config names it */

export function builtInSource(options: BuiltInSourceConfig): DataSource {
  switch (options.type) {
    case "csv":
      return (require("./csv") as typeof import("./csv")).csvSource(options);
    case "json":
      return (require("./json") as typeof import("./json")).jsonSource(options);
    case "http":
      return (require("./json") as typeof import("./json")).snapshotSource(options);
    case "wurfl":
      return (require("./wurfl") as typeof import("./wurfl")).wurflSource(options);
    case "j2mepolish":
      return (require("./j2mepolish") as typeof import("./j2mepolish")).j2mePolishSource(options);
  }
}
