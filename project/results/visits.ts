/*
 * A result that follows a value into another file holds only while a result of that file would, and while the same
 * files lie on the value's way: those that import a file, and those that spell a name. A trace reads other files
 * through the functions here, which note it on the view.
 */
import { digest } from "../../rules/files/stamp";
import { remember } from "../../rules/lazy";
import type { FileView } from "../file-view";
import type { Module } from "../files/module";
import { holdsWord } from "../files/words";
import type { ModuleSet } from "../link/module-set";

export interface Visits {
  /** Those whose code was read. */
  files: Set<string>;
  /** By a question of `ANSWERS` with its subject, a digest of the answer. */
  answers: Map<string, string>;
}

export const noVisits = (): Visits => ({ files: new Set(), answers: new Map() });

const TAKES_WHOLE = /\*\s*(as|from)\b|\b(require|import)\s*\(/;

const ANSWERS = {
  importers(modules: ModuleSet, file: string): { importer: Module; takesWhole: boolean }[] {
    const module = modules.at(file);
    const importers = module ? modules.importersOf(module) : [];
    return importers.map((importer) => ({ importer, takesWhole: TAKES_WHOLE.test(importer.text) }));
  },
  spellers: ({ all }: ModuleSet, word: string): Set<string> =>
    new Set(all.flatMap(({ file, text }) => (holdsWord(text, word) ? file : []))),
};

type Kind = keyof typeof ANSWERS;
type Answer<One extends Kind> = ReturnType<(typeof ANSWERS)[One]>;

const known = new WeakMap<ModuleSet, Map<string, { value: Answer<Kind>; digest: string }>>();

function answerTo(question: string, modules: ModuleSet): { value: Answer<Kind>; digest: string } {
  if (!known.has(modules)) known.set(modules, new Map());
  return remember(known.get(modules)!, question, () => {
    const gap = question.indexOf(" ");
    const value = ANSWERS[question.slice(0, gap) as Kind](modules, question.slice(gap + 1));
    const parts = value instanceof Set ? [...value] : value.map((one) => [one.importer.file, one.takesWhole]);
    return { value, digest: digest(parts.join()) };
  });
}

export function ask<One extends Kind>(view: FileView, kind: One, subject: string): Answer<One> {
  const question = `${kind} ${subject}`;
  const answer = answerTo(question, view.modules);
  view.visits.answers.set(question, answer.digest);
  return answer.value as Answer<One>;
}

export function visit(view: FileView, file: string): Module | undefined {
  view.visits.files.add(file);
  return view.modules.at(file);
}

export function answersHold({ answers }: Visits, modules: ModuleSet): boolean {
  return [...answers].every(([question, before]) => answerTo(question, modules).digest === before);
}

/** For work whose outcome serves other results too. Each of them, this one included, must `revisit` what it visited. */
export function withVisits<Value>(view: FileView, compute: () => Value): { value: Value; visits: Visits } {
  const outer = view.visits;
  const visits = (view.visits = noVisits());
  try {
    return { value: compute(), visits };
  } finally {
    view.visits = outer;
  }
}

export function revisit({ visits }: FileView, { files, answers }: Visits): void {
  for (const file of files) visits.files.add(file);
  for (const [question, answer] of answers) visits.answers.set(question, answer);
}
