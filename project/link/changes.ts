import type { Module } from "../files/module";
import { wordOf } from "../files/words";
import { type References, referencesOf, sameFacts } from "./compare-facts";
import type { ModuleSet } from "./module-set";
import type { Snapshot } from "./snapshot";
import type { ImportShape } from "./values";

/**
 * Follows a project from snapshot to snapshot, and tells which files' code may come out differently.
 *
 * One file learns of another in two ways only: along its imports, and by looking up the name of a member. So a change
 * affects the file's importers, and whatever mentions a name that is looked up and that the file declares. It shows
 * beyond those only where their own facts point to it, or their code is inlined elsewhere.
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
    const spread = new Spread(before, after, this.soughtWords);
    return new Set([...edited, ...spread.from([...showing, ...reclassifiedFiles(before, after)])]);
  }
}

class Spread {
  private readonly affected = new Set<string>();
  /** The files through which the change may show in others. */
  private readonly showing = new Set<string>();
  private readonly unspread: Set<string>;
  private readonly held: Map<string, string[]>[];
  private words: string[];

  constructor(
    private readonly before: Snapshot,
    private readonly after: Snapshot,
    soughtWords: ReadonlySet<string>,
  ) {
    const [old, current] = [before.reach.memberWords(), after.reach.memberWords()];
    this.held = [before.reach.heldWords(), after.reach.heldWords()];
    this.unspread = new Set([...soughtWords, ...old.keys(), ...current.keys()]);
    this.words = [...this.unspread].filter((word) => old.get(word) !== current.get(word));
  }

  from(files: readonly string[]): Set<string> {
    for (const file of files) this.showing.add(file);
    if (files.length === 0) this.followWords();
    let followed = 0;
    for (const file of this.showing) {
      this.followFile(file);
      // Each look for words reads every text, so they are gathered for as long as there are files to follow.
      if (++followed === this.showing.size) this.followWords();
    }
    return this.affected;
  }

  private followFile(file: string): void {
    this.affected.add(file);
    for (const byFile of this.held) this.words.push(...(byFile.get(file) ?? []));
    for (const { modules } of [this.before, this.after]) {
      const module = modules.at(file);
      if (!module) continue;
      if (module.mentionsAny(this.unspread)) this.words.push(...declaredWords(module));
      const leadsHere = ({ from, specifier, by }: ImportShape): boolean => {
        const resolution = modules.resolver.resolve(from, specifier, by);
        return resolution.kind === "module" && resolution.file === file;
      };
      for (const importer of modules.importersOf(module))
        this.affect(importer, ({ imports }) => imports.some(leadsHere));
    }
  }

  private followWords(): void {
    const fresh = this.words.filter((word) => this.unspread.delete(word));
    this.words = [];
    for (const module of mentioning(fresh, this.after.modules))
      this.affect(module, ({ words }) => fresh.some((word) => words.has(word)));
  }

  private affect(module: Module, pointsToChange: (references: References) => boolean): void {
    this.affected.add(module.file);
    if (this.showing.has(module.file)) return;
    if (mayBeInlined(module) || (module.isAnalysed && pointsToChange(referencesOf(module.facts()))))
      this.showing.add(module.file);
  }
}

function mayBeInlined({ annotated, text }: Module): boolean {
  return annotated && text.includes("Inline");
}

/** Those that the annotations reach in another way than before. */
function reclassifiedFiles(before: Snapshot, after: Snapshot): string[] {
  const differs = (current: Module, old: Module | undefined): boolean =>
    old !== undefined &&
    (before.modules.leadsToAnnotation(old) !== after.modules.leadsToAnnotation(current) ||
      before.reach.exportNote(old) !== after.reach.exportNote(current));
  return after.modules.all.filter((module) => differs(module, before.modules.at(module.file))).map(({ file }) => file);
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
  if (mayBeInlined(old) || mayBeInlined(current)) return true;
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
