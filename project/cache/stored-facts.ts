import { digest } from "../../rules/files/stamp";
import type { ModuleFacts, Shape } from "../facts";
import type { Module } from "../files/module";
import { wordOf, wordsIn } from "../files/words";
import { type Flat, flatten, NotFlat, unflatten } from "./flat";
import type { Pack, Row } from "./pack";

/** What tells whether a change matters to a module's facts, or a change of them to others. */
export interface Summary {
  /** The same for two texts that tell other files the same, wherever in the file. */
  digest: string;
  /** The imports that the facts point to. */
  imports: Module["requests"];
  /** At least the words of all names that the facts hold. */
  words: string[];
}

/** No `flat` for facts that cannot be stored. */
export function summarise(module: Module): { summary: Summary; flat?: string } {
  const imports = new Map<string, Module["requests"][number]>();
  try {
    const { content, positions } = flatten(module.facts(), (object) => {
      const shape = object as Shape;
      if (shape.kind === "import")
        imports.set(`${shape.by} ${shape.specifier}`, { specifier: shape.specifier, by: shape.by });
    });
    const json = JSON.stringify(content);
    const words = [...new Set(content.atoms.filter((atom) => typeof atom === "string").map(wordOf))];
    const summary = { digest: digest(json), imports: [...imports.values()], words };
    return { summary, flat: `{"content":${json},"positions":${JSON.stringify(positions)}}` };
  } catch (error) {
    if (!(error instanceof NotFlat)) throw error;
    return { summary: { digest: module.digest, imports: module.requests, words: [...wordsIn(module.text)] } };
  }
}

/** The facts of a project's modules on disk, by path and content. A row is a summary and the flat facts. */
export class StoredFacts {
  private pack: Pack | undefined;
  private rows = new Map<string, Buffer>();

  open(pack: Pack | undefined): void {
    this.pack = pack;
    if (pack) this.rows = pack.read();
  }

  factsOf(module: Module): ModuleFacts | undefined {
    const row = this.rowOf(module);
    if (row) return unflatten(JSON.parse(row.toString("utf8", row.indexOf(9) + 1)) as Flat) as ModuleFacts;
    this.pack?.saveLater();
    return undefined;
  }

  summaryOf(module: Module): Summary | undefined {
    const row = this.rowOf(module);
    return row && (JSON.parse(row.toString("utf8", 0, row.indexOf(9))) as Summary);
  }

  *rowsFor(modules: readonly Module[]): Iterable<Row> {
    for (const module of modules) {
      const stored = this.rowOf(module);
      if (stored) yield [keyOf(module), stored];
      if (stored || !module.isAsked) continue;
      const { summary, flat } = summarise(module);
      module.knownSummary = summary;
      if (flat) yield [keyOf(module), `${JSON.stringify(summary)}\t${flat}`];
    }
  }

  private rowOf(module: Module): Buffer | undefined {
    return this.rows.size > 0 ? this.rows.get(keyOf(module)) : undefined;
  }
}

const keyOf = ({ file, digest }: Module): string => digest + JSON.stringify(file);
