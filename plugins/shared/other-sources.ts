import path from "node:path";
import type { BabelFile } from "@babel/core";
import type { GeneratorOptions } from "@babel/generator";
import type * as t from "@babel/types";
import { walk } from "../../syntax/walk";
import type { Unit } from "./unit";

type Generate = (ast: t.File, options: GeneratorOptions, code: Record<string, string>) => unknown;

/** Puts the files that code was copied from into the source map, by name and with their text. */
export class OtherSources {
  private texts: Record<string, string> = {};

  /** Names each file relative to the one at hand, however the host names that. */
  collect(file: BabelFile, { copiedFrom, view }: Unit): void {
    this.texts = {};
    if (copiedFrom.size === 0) return;
    const ownName = file.opts.generatorOpts?.sourceFileName ?? path.basename(view.file);
    // Babel would look each position up in the map of the file at hand.
    const hasInputMap = Boolean((file as { inputMap?: unknown }).inputMap);
    walk(file.ast.program, (node) => {
      const text = node.loc && copiedFrom.get(node.loc.filename);
      if (!node.loc || text === undefined || text === null) return;
      const way = path.relative(path.dirname(view.module.file), node.loc.filename);
      const filename = path.join(path.dirname(ownName), way).replaceAll("\\", "/");
      node.loc = hasInputMap ? null : { ...node.loc, filename };
      if (!hasInputMap) this.texts[filename] = text;
    });
  }

  /** Babel allows one plugin to take over the printing, so this does only where it has to. */
  readonly generate = (ast: t.File, options: GeneratorOptions, code: string, generate: Generate): unknown => {
    if (!options.sourceMaps || Object.keys(this.texts).length === 0) return undefined;
    return generate(ast, options, { [options.sourceFileName!]: code, ...this.texts });
  };
}
