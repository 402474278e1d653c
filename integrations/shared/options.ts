import type { Options } from "../../plugins/shared/options";

/** The preset's options. */
export interface AdapterOptions extends Options {
  /** Where the search for the config starts; the host's own root where it is left out. */
  cwd?: string;
}

/** Fits rollup's and Vite's own types, which users then need not both install. */
export interface BundlerPlugin {
  name: string;
}
