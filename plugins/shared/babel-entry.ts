import type { Options } from "./options";

/** A plugin or preset. Babel's own types stay out of it, so that users need not install them. */
export type BabelEntry = (api: object, options?: Options) => object;
