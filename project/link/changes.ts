import type { Module } from "../files/module";
import { wordOf } from "../files/words";
import type { ModuleSet } from "./module-set";
import { sameFacts } from "./same-facts";
import type { Snapshot } from "./snapshot";

/**
 * Follows a project from snapshot to snapshot, and tells which files' code may come out differently.
 *
 * One file learns of another in two ways only: along its imports, and by looking up the name of a member. So a change
 * spreads to importers, and to whatever mentions a name that is looked up and that a reached file declares.
 */
export class Changes {
  /** From all snapshots so far, since a result that is kept does not ask again. */
  private readonly soughtWords = new Set<string>();

  constructor(public snapshot: Snapshot) {}

  /** Positions in messages may differ in more files than these. */
  advanceTo(after: Snapshot): Set<string> {
    const before = this.snapshot;
    this.snapshot = after;
    if (before === after) return new Set();
    for (const word of before.soughtWords) this.soughtWords.add(word);
    const edited = editedFiles(before.modules, after.modules);
    const showing = edited.filter((file) => showsElsewhere(file, before.modules, after.modules));
    return new Set([...edited, ...this.spread(showing, before, after)]);
  }

  private spread(files: string[], before: Snapshot, after: Snapshot): Set<string> {
    const [old, current] = [before.reach.memberWords(), after.reach.memberWords()];
    const held = [before.reach.heldWords(), after.reach.heldWords()];
    const unspread = new Set([...this.soughtWords, ...old.keys(), ...current.keys()]);
    const reached = new Set<string>();
    const queue = [...files];
    let words = [...unspread].filter((word) => old.get(word) !== current.get(word));
    while (queue.length > 0 || words.length > 0) {
      const fresh = words.filter((word) => unspread.delete(word));
      for (const { file } of mentioning(fresh, after.modules)) queue.push(file);
      words = [];
      for (let file; (file = queue.pop()) !== undefined;) {
        if (reached.has(file)) continue;
        reached.add(file);
        for (const byFile of held) words.push(...(byFile.get(file) ?? []));
        for (const { modules } of [before, after]) {
          const module = modules.at(file);
          if (module?.mentionsAny(unspread)) words.push(...declaredWords(module));
          for (const importer of module ? modules.importersOf(module) : []) queue.push(importer.file);
        }
      }
    }
    return reached;
  }
}

/** Those that came, went or changed, or whose imports lead elsewhere now. */
function editedFiles(before: ModuleSet, after: ModuleSet): string[] {
  const isMoved = (module: Module): boolean =>
    before.resolver !== after.resolver && targetsOf(module, before) !== targetsOf(module, after);
  return [
    ...after.all.filter((module) => before.at(module.file) !== module || isMoved(module)),
    ...before.all.filter(({ file }) => !after.at(file)),
  ].map(({ file }) => file);
}

function targetsOf({ file, requests }: Module, { resolver }: ModuleSet): string {
  return JSON.stringify(requests.map(({ specifier, by }) => resolver.resolve(file, specifier, by)));
}

/** Most edits change a function's body and nothing that another file reads, unless the body is inlined there. */
function showsElsewhere(file: string, before: ModuleSet, after: ModuleSet): boolean {
  const [old, current] = [before.at(file), after.at(file)];
  if (!old || !current || old.annotated !== current.annotated) return true;
  if (current.annotated && [old, current].some(({ text }) => text.includes("Inline"))) return true;
  return targetsOf(old, before) !== targetsOf(current, after) || !sameFacts(old.facts(), current.facts());
}

function declaredWords(module: Module): string[] {
  return module.facts().structures.flatMap(({ members }) => [...members.keys()].map(wordOf));
}

function mentioning(words: readonly string[], modules: ModuleSet): readonly Module[] {
  if (words.length === 0) return [];
  if (words.includes("")) return modules.all;
  // Far quicker than splitting each text into words, and it only finds too many.
  const pattern = new RegExp([...new Set(words)].join("|").replaceAll("$", "\\$"));
  const wanted = new Set(words);
  return modules.all.filter((module) => pattern.test(module.text) && module.mentionsAny(wanted));
}
