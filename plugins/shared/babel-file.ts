/* What the rest of Babel's config means for the file at hand. */
import type { BabelFile, PluginObj } from "@babel/core";
import type { ParserOptions } from "@babel/parser";
import { clone } from "../../syntax/walk";

type Plugin = Partial<PluginObj> & {
  key?: string;
  parserOverride?: unknown;
  options?: { pragma?: unknown; pragmaFrag?: unknown };
};

const pluginsOf = ({ opts }: BabelFile): Plugin[] => (opts.plugins ?? []) as Plugin[];

/** Babel makes the parser's options anew for each run, so they tell which file a parse was for. */
const parseStarts = new WeakMap<object, number>();
/** Files that we have edited, and that Babel need not walk again. */
const withStaleScopes = new WeakSet<BabelFile>();

export function noteParse(options: ParserOptions): void {
  parseStarts.set(options, performance.now());
}

/** When Babel began to parse the file; nothing for a tree that it was given. */
export function parseStartOf({ opts }: BabelFile): number | undefined {
  return opts.parserOpts ? parseStarts.get(opts.parserOpts) : undefined;
}

/** The parser's options, if they and the text alone have made the tree that the plugin `key` finds. */
export function parsedWith(file: BabelFile, key: string): string | undefined {
  const plugins = pluginsOf(file);
  const first = plugins.find(({ pre }) => pre);
  const isAlone = plugins.filter(({ parserOverride }) => parserOverride).length === 1;
  return first?.key === key && isAlone && parseStartOf(file) ? JSON.stringify(file.opts.parserOpts) : undefined;
}

export function stripsTypes(file: BabelFile): boolean {
  return pluginsOf(file).some(({ key }) => key === "transform-typescript");
}

export function jsxFactoriesOf(file: BabelFile): string[] {
  const pragmas = pluginsOf(file).flatMap(({ options }) => [options?.pragma, options?.pragmaFrag]);
  return pragmas.flatMap((pragma) => (typeof pragma === "string" ? pragma.split(".", 1) : []));
}

/** Babel keeps paths and scopes by node, and knows nothing of our edits; new nodes get new ones. */
export function refreshScopes(file: BabelFile): void {
  if (isOnlyPrinted(file)) return void withStaleScopes.add(file);
  file.ast.program.body = file.ast.program.body.map(clone);
  file.scope.crawl();
}

export const hasStaleScopes = (file: BabelFile): boolean => withStaleScopes.has(file);

/** No plugin but ours, and no caller, will look at the tree. */
function isOnlyPrinted(file: BabelFile): boolean {
  // Babel keeps notes of its own in a visitor, under names such as `_exploded`.
  const looks = ({ pre, post, visitor = {} }: Plugin): unknown =>
    pre ?? post ?? Object.keys(visitor).some((type) => !type.startsWith("_"));
  return !file.opts.ast && !file.opts.presets?.length && pluginsOf(file).filter(looks).length === 1;
}
