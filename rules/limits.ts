import type { Problem } from "../diagnostics";

const MEGABYTE = 1024 * 1024;

/** Each is well above real use, and stated in docs/data-sources.md. */
export const LIMITS = {
  /** A config, a module that it loads, or a rule file. */
  configBytes: 16 * MEGABYTE,
  /** A data source's file, and all pages of a web service together. */
  dataBytes: 256 * MEGABYTE,
  /** Brackets and `!` in an expression, XML elements, JSON values, nested properties. */
  nesting: 100,
  /** Rules that refer to rules, counted with the nesting of each. */
  ruleDepth: 500,
  /** Devices that extend devices. */
  inheritance: 200,
  /** Requests that follow one another in one pull. */
  pages: 10_000,
} as const;

export function tooDeep(what: string, limit: number = LIMITS.nesting): Problem {
  return {
    code: "limit-exceeded",
    message: `${what} is nested more than ${limit} levels deep, which is the limit`,
    fix: "Flatten it.",
  };
}

export function tooLarge(what: string, limit: number): Problem {
  return {
    code: "limit-exceeded",
    message: `${what} is larger than the limit of ${limit / MEGABYTE} MB`,
    fix: "Check that it is the one you meant. If so, split it, or leave out what you do not build for.",
  };
}
