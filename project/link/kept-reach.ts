// Most edits change a function's body and no fact, so the annotations reach just as far as before.
import { lazy } from "../../rules/lazy";
import type { Pack, Row } from "../cache/pack";
import type { ModuleGraph } from "../files/graph";
import type { Module } from "../files/module";
import { mayAnswer } from "../results/questions";
import type { ModuleSet } from "./module-set";

export type Way = "absence" | "inlining";

/** Whether a file must spell an export's name to be affected, or any import of the module may do. */
export type Exposure = "by name" | "whole";

/** What a `ReachIndex` has found, as plain data. It names files, and so keeps no linker in memory. */
export interface Reached {
  exporters: Record<Way, [file: string, Exposure][]>;
  members: Record<Way, string[]>;
  guarded: string[];
  /** The files that hand on an object which may lack a member. */
  holding: string[];
  /** What the search asked of the whole project. */
  questions: string[];
  hasOpenStar: boolean;
  isAssuming: boolean;
}

/** One module as the search saw it. */
interface Seen {
  file: string;
  links: string;
  text: string;
  /** What its text alone told. */
  readonly looks: string;
  readonly wasAsked: boolean;
  /** If so, a digest of its facts. */
  readonly facts: string | undefined;
}

interface Kept {
  modules: Seen[];
  mentionsInline: boolean;
  reached: Reached;
}

const ROW = "reach";
const latest = new WeakMap<ModuleGraph, () => Kept | undefined>();
const packs = new WeakMap<ModuleGraph, Pack>();

/** Lets the findings outlive the process. */
export function storeReach(graph: ModuleGraph, open: (rows: () => Row[]) => Pack | undefined): void {
  const pack = open(() => [[ROW, JSON.stringify(latest.get(graph)!())]]);
  if (!pack) return;
  packs.set(graph, pack);
  const stored = (row = pack.read().get(ROW)): Kept | undefined => row && (JSON.parse(row.toString()) as Kept);
  latest.set(graph, lazy(stored));
}

export function keepReach(set: ModuleSet, reached: Reached): void {
  const looksOf = looker(reached);
  const modules = set.all.map((module) => new SeenModule(module, set.linksOf(module).digest, looksOf));
  const kept = { modules, mentionsInline: set.mentionsInline, reached };
  latest.set(set.graph, constantly(kept));
  packs.get(set.graph)?.saveLater();
}

const constantly = (kept: Kept) => (): Kept => kept;

/** The project's latest findings, if every module is to the index what it was then. */
export function keptReach(set: ModuleSet): Reached | undefined {
  const kept = latest.get(set.graph)?.();
  if (kept?.modules.length !== set.all.length || kept.mentionsInline !== set.mentionsInline) return undefined;
  const { questions } = kept.reached;
  const looksOf = looker(kept.reached);
  const isAlike = (old: Seen, now: Module): boolean => {
    if (old.looks !== looksOf(now)) return false;
    return old.wasAsked ? old.facts === now.summary().digest : !questions.some((one) => mayAnswer(one, now, set));
  };
  const isSame = set.all.every((module, index) => {
    const old = kept.modules[index]!;
    if (old.file !== module.file || old.links !== set.linksOf(module).digest) return false;
    module.isAsked ||= old.wasAsked;
    return old.text === module.digest || isAlike(old, module);
  });
  return isSame ? kept.reached : undefined;
}

function looker({ members }: Reached): (module: Module) => string {
  const words = Object.values(members).map((list) => new Set(list));
  return (module) =>
    [module.annotated, module.mayTakeWholeModule(), ...words.map((some) => module.mentionsAny(some))].join();
}

/** It works out only what is asked of it. */
class SeenModule implements Seen {
  readonly file: string;
  readonly text: string;

  constructor(
    private readonly module: Module,
    readonly links: string,
    private readonly looksOf: (module: Module) => string,
  ) {
    ({ file: this.file, digest: this.text } = module);
  }

  get looks(): string {
    return this.looksOf(this.module);
  }

  get wasAsked(): boolean {
    return this.module.isAsked;
  }

  get facts(): string | undefined {
    return this.module.isAsked ? this.module.summary().digest : undefined;
  }

  toJSON(): Seen {
    const { file, links, text, looks, wasAsked, facts } = this;
    return { file, links, text, looks, wasAsked, facts };
  }
}
