import type { Options } from "./options";

/** A plugin or preset. Babel's own types stay out of it, so that users need not install them. */
export interface BabelEntry {
  (api: object, options?: Options): object;
  /** What babel-jest puts in its cache key. */
  toJSON(): string;
}
