/*
 * One file learns of another in two ways only: along its imports, and by a question about a name that it holds. So a
 * change affects the file's importers, and whatever holds a word whose answer was, or came from, what changed. It
 * shows beyond those only where their own facts point to it, or their code is inlined elsewhere.
 *
 * The linker and the solvers remember answers across files, which is why we do not note who asked what.
 */
import { remember } from "../../rules/lazy";
import type { Summary } from "../cache/stored-facts";
import type { Module } from "../files/module";
import type { ModuleSet } from "../link/module-set";
import { Snapshot } from "../link/snapshot";
import type { Knowledge, Present, Seen } from "./moment";
import { askerOf, isSearch, mayAnswer } from "./questions";

/**
 * The files whose code may come out differently now, though positions in messages may differ in more. The present
 * takes over all that was asked before, since a result that is kept does not ask again.
 */
export function affectedFiles(before: Knowledge, present: Present): ReadonlySet<string> {
  const { modules } = present;
  let isSame = before.modules.size === modules.all.length;
  for (const module of modules.all) {
    const old = before.modules.get(module.file);
    isSame &&= old?.text === module.digest && old.links === modules.linksOf(module).digest;
    if (old?.wasAsked) module.isAsked = true;
  }
  if (!isSame) return new Spread(present).from(before);
  present.adopt(before);
  return new Set();
}

class Spread {
  private readonly modules: ModuleSet;
  private readonly affected = new Set<string>();
  /** The files through which the change may show in others. */
  private readonly showing = new Set<string>();
  /** Those that have changed, and whose facts nobody had asked for. */
  private readonly unread: Module[] = [];
  private readonly words = new Set<string>();
  private unfollowedWords: string[] = [];
  /** By file, the questions whose answers hold parts of its facts. */
  private readonly quoting = new Map<string, string[]>();

  constructor(private readonly present: Present) {
    this.modules = present.modules;
  }

  from(before: Knowledge): Set<string> {
    this.compareModules(before.modules);
    this.compareNotes(before.notes);
    this.askAgain(before.answers);
    this.followWords();
    let followed = 0;
    for (const file of this.showing) {
      this.followFile(file);
      // Each look for words reads every text, so they are gathered for as long as there are files to follow.
      if (++followed === this.showing.size) this.followWords();
    }
    return this.affected;
  }

  private compareModules(before: Map<string, Seen>): void {
    const now = this.present.seen();
    for (const file of before.keys()) if (!now.has(file)) this.showing.add(file);
    for (const [file, seen] of now) {
      const old = before.get(file);
      if (old?.standing !== seen.standing) this.showing.add(file);
      else if (old.text !== seen.text || old.links !== seen.links) {
        this.affected.add(file);
        if (!old.wasAsked) this.unread.push(this.modules.at(file)!);
        // Most edits change a function's body, and nothing that another file reads.
        if (old.lendsCode || seen.lendsCode || (old.wasAsked && old.told !== seen.told)) this.showing.add(file);
      }
    }
  }

  private compareNotes(before: Map<string, string>): void {
    const now = this.present.notes();
    for (const word of [...before.keys(), ...now.keys()]) if (before.get(word) !== now.get(word)) this.addWord(word);
  }

  private askAgain(answers: Knowledge["answers"]): void {
    const { questions } = Snapshot.of(this.modules);
    const { modules, unread } = this;
    const areFactsAlike = this.showing.size === 0;
    for (const [question, answer] of answers) {
      const { digest, files } = answer;
      const stands = areFactsAlike && isSearch(question) && !unread.some((one) => mayAnswer(question, one, modules));
      if (stands) this.present.answers.set(question, answer);
      if (!stands && questions.ask(question).digest !== digest) this.addAsker(question);
      else for (const file of files) remember(this.quoting, file, () => []).push(question);
    }
  }

  private addAsker(question: string): void {
    const asker = askerOf(question);
    if ("file" in asker) this.showing.add(asker.file);
    else this.addWord(asker.word);
  }

  private addWord(word: string): void {
    if (!this.words.has(word)) this.unfollowedWords.push(word);
    this.words.add(word);
  }

  private followFile(file: string): void {
    this.affected.add(file);
    for (const question of this.quoting.get(file) ?? []) this.addAsker(question);
    const module = this.modules.at(file);
    for (const importer of module ? this.modules.importersOf(module) : []) {
      const links = this.modules.linksOf(importer);
      this.affect(importer, ({ imports }) => links.leadsTo(imports, file));
    }
  }

  private followWords(): void {
    const fresh = new Set(this.unfollowedWords);
    this.unfollowedWords = [];
    for (const module of holdersOf(fresh, this.modules))
      this.affect(module, ({ words }) => fresh.has("") || words.some((word) => fresh.has(word)));
  }

  private affect(module: Module, pointsToChange: (summary: Summary) => boolean): void {
    const { file } = module;
    this.affected.add(file);
    if (this.showing.has(file)) return;
    if (this.present.seen().get(file)!.lendsCode || (module.isAsked && pointsToChange(module.summary())))
      this.showing.add(file);
  }
}

function holdersOf(words: ReadonlySet<string>, { all }: ModuleSet): readonly Module[] {
  if (words.size === 0 || words.has("")) return words.size === 0 ? [] : all;
  // Far quicker than splitting each text into words, and it only finds too many.
  const pattern = new RegExp([...words].join("|").replaceAll("$", "\\$"));
  return all.filter((module) => pattern.test(module.text) && module.mentionsAny(words));
}
