import { remember } from "../../rules/lazy";
import type { Engine } from "../../rules/types";

/** A host's alias as plain data, since it may have to reach a worker: `specifier.replace(pattern, replacement)`. */
export interface Alias {
  pattern: string;
  flags?: string;
  replacement: string;
}

const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** Keeps a `$` in a path from being read as a group. */
export const escapeReplacement = (text: string): string => text.replaceAll("$", "$$$$");

/** For `name` and what lies below it. */
export function prefixAlias(name: string, target: string): Alias {
  const end = name.endsWith("/") ? "" : "(?=/|$)";
  return { pattern: `^${escapePattern(name)}${end}`, replacement: escapeReplacement(target) };
}

/** For `name` alone, where a `*` stands for the same text on both sides. */
export function exactAlias(name: string, target: string): Alias {
  const pattern = `^${escapePattern(name).replace("\\*", "(.*)")}$`;
  const replacement = escapeReplacement(target);
  return { pattern, replacement: name.includes("*") ? replacement.replace("*", "$$01") : replacement };
}

const derived = new WeakMap<Engine, Map<string, Engine>>();

/** The engine as a host with these aliases sees it. They come before the config's own, since they decide what ships. */
export function withAliases(engine: Engine, aliases: readonly Alias[]): Engine {
  if (aliases.length === 0) return engine;
  if (!derived.has(engine)) derived.set(engine, new Map());
  return remember(derived.get(engine)!, JSON.stringify(aliases), () => {
    const compiled = aliases.map((alias) => ({ ...alias, regex: new RegExp(alias.pattern, alias.flags) }));
    const resolve: Engine["resolve"] = (specifier, importer) => {
      const alias = compiled.find(({ regex }) => specifier.search(regex) >= 0);
      return alias ? specifier.replace(alias.regex, alias.replacement) : engine.resolve?.(specifier, importer);
    };
    return Object.create(engine, { resolve: { value: resolve } }) as Engine;
  });
}
