import { digest } from "../../rules/files/stamp";
import { flatten, NotFlat, withoutOffset } from "../cache/flat";
import type { ModuleFacts, Shape, Structure } from "../facts";
import type { Module } from "../files/module";
import { holdsWord, wordOf } from "../files/words";
import type { ModuleSet } from "../link/module-set";

/** An answer of the linker's surroundings, in a form that can be compared between moments and processes. */
export interface Answer {
  digest: string;
  /** Those whose facts it holds parts of. */
  files: string[];
}

type Method = (...given: unknown[]) => unknown;

/** A module's imports are compared whether or not anything followed them. */
const UNRECORDED = new Set(["importer", "leadsToAnnotation"]);

/** Notes what the linker asks of its surroundings, and can ask the same again. A question is a call as JSON. */
export class Questions {
  readonly answers = new Map<string, unknown>();
  private methods: Record<string, Method> = {};

  record<Surroundings extends object>(surroundings: Surroundings): Surroundings {
    const recording = ([name, method]: [string, Method]): [string, Method] => {
      const ask: Method = (...given) => {
        const answer = method(...given);
        this.answers.set(JSON.stringify([name, ...given]), answer);
        return answer;
      };
      return [name, UNRECORDED.has(name) ? method : ask];
    };
    this.methods = Object.fromEntries(Object.entries(surroundings).map(recording));
    return this.methods as Surroundings;
  }

  ask(question: string): Answer {
    const [name, ...given] = JSON.parse(question) as [string, ...unknown[]];
    return answerOf(this.methods[name]!(...given.map((value) => value ?? undefined)));
  }
}

/** Who can have asked: a file about its own import, or whichever holds a word. Every file holds the empty word. */
export function askerOf(question: string): { file: string } | { word: string } {
  const [, first] = JSON.parse(question) as [string, string | Shape | undefined];
  if (typeof first === "string") return { word: wordOf(first) };
  return first?.kind === "import" ? { file: first.from } : { word: "" };
}

/** Whether the answer is made of the facts of whichever files hold a word. */
export const isSearch = (question: string): boolean => /^\["(declarersOf|writesOf)"/.test(question);

/** Whether such a search would read the module's facts. */
export function mayAnswer(question: string, module: Module, modules: ModuleSet): boolean {
  if (!isSearch(question)) return false;
  const [kind, name, among] = JSON.parse(question) as [string, string, "annotated" | "all"];
  if (among === "annotated" && !modules.leadsToAnnotation(module)) return false;
  return holdsWord(module.text, wordOf(name)) && (kind !== "writesOf" || module.mayWrite(name));
}

let incomparable = 0;

export function answerOf(value: unknown): Answer {
  if (typeof value !== "object" || (Array.isArray(value) && value.length === 0))
    return { digest: String(value), files: [] };
  const files = new Set<string>();
  try {
    const { content } = flatten([value], (object) => {
      const { origin, id, file, exports } = object as Partial<Structure & ModuleFacts>;
      const home = id === undefined ? exports && file : origin?.file;
      if (home) files.add(home);
      return home && withoutOffset(id ?? home);
    });
    return { digest: digest(JSON.stringify(content)), files: [...files] };
  } catch (error) {
    if (!(error instanceof NotFlat)) throw error;
    return { digest: `${process.pid} ${Date.now()} ${incomparable++}`, files: [] };
  }
}
