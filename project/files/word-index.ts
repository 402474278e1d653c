import type { Module } from "./module";
import { wordsIn } from "./words";

/** Which modules hold each word. It outlives snapshots, so that an edit has only its own file read again. */
export class WordIndex {
  private readonly versions = new Map<string, Module>();
  private readonly holders = new Map<string, Module[]>();
  private covered: readonly Module[] | undefined;

  /** At least those of `modules` that hold the word, in no order; others that were once asked about may come too. */
  find(word: string, modules: readonly Module[]): readonly Module[] {
    if (this.covered !== modules) for (const module of modules) this.add(module);
    this.covered = modules;
    return this.holders.get(word) ?? [];
  }

  private add(module: Module): void {
    const old = this.versions.get(module.file);
    if (old === module) return;
    if (old) this.remove(old);
    this.versions.set(module.file, module);
    for (const word of wordsIn(module.text)) {
      const holders = this.holders.get(word);
      if (holders) holders.push(module);
      else this.holders.set(word, [module]);
    }
  }

  private remove(module: Module): void {
    for (const word of wordsIn(module.text)) {
      const holders = this.holders.get(word)!;
      holders.splice(holders.indexOf(module), 1);
      if (holders.length === 0) this.holders.delete(word);
    }
  }
}
