import type { Cause, Problem } from "../diagnostics";

export type Scalar = string | number | boolean;
export type PropertyValue = Scalar | readonly Scalar[];

/** One device with one set of per-build properties: all that a transform may ask about its target. */
export interface Build {
  readonly deviceId: string;
  /** Whether a rule expression holds. Throws an `AnnocracyError` for one that `checkRule` rejects. */
  holds(expression: string): boolean;
  property(name: string): PropertyValue | undefined;
  /** Why the expression has its value here: rules, then property values and where they come from. */
  explain(expression: string): Cause[];
}

/** A config as loaded at one moment. `loadEngine` returns the same object until one of its `files` changes. */
export interface Engine {
  /** The config's folder, or the working directory for a config given as an object. */
  readonly root: string;
  readonly include: readonly string[] | undefined;
  readonly exclude: readonly string[] | undefined;
  /** Import aliases of the bundler: specifier or prefix to an absolute path or another specifier. */
  readonly alias: Readonly<Record<string, string>>;
  /** The config's hook for what `alias` cannot say: an absolute path, or nothing to resolve as usual. */
  readonly resolve: ((specifier: string, importer: string) => string | null | undefined) | undefined;
  /** Every file whose content or appearance could change an answer, those that do not exist yet included. */
  readonly files: readonly string[];
  /** Changes whenever an answer could. */
  readonly fingerprint: string;
  /** The config's own devices that are not abstract. */
  configuredDevices(): string[];
  /** Those, and the data sources' devices. */
  allDevices(): string[];
  /** Throws an `AnnocracyError` for an unknown device. Equal arguments give the same object. */
  build(deviceId: string, properties?: Readonly<Record<string, unknown>>): Build;
  /** What is wrong with an expression on every device. Properties of `build` count as known. */
  checkRule(expression: string, build?: Build): Problem[];
  checkProperty(name: string, build?: Build): Problem[];
}
