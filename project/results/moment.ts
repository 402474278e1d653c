import { lazy, remember } from "../../rules/lazy";
import type { ModuleGraph } from "../files/graph";
import type { Module } from "../files/module";
import type { ModuleSet } from "../link/module-set";
import { Snapshot } from "../link/snapshot";
import { type Answer, answerOf } from "./questions";

/** One module as other files could know it. */
export interface Seen {
  /** A digest. */
  text: string;
  /** Where its imports lead. */
  links: string;
  /** How the annotations reach it. */
  standing: string;
  /** Its code may be copied into other files. */
  lendsCode: boolean;
  /** Some result may depend on its facts. */
  wasAsked: boolean;
  /** If so, a digest of them and of where they point. */
  readonly told: string | undefined;
}

/** All that the results of one moment can have learnt of other files. */
export interface Knowledge {
  modules: Map<string, Seen>;
  /** What the reach index notes of each word. */
  notes: Map<string, string>;
  answers: Map<string, Answer>;
}

/** The project between two changes. Moments form a chain, along which a receipt is carried for as long as it holds. */
export class Moment {
  /** Once the project has moved on: the files whose results did not survive the step. */
  step: { to: Moment; affected: ReadonlySet<string> } | undefined;

  constructor(
    /** Another project has another config. */
    readonly graph: ModuleGraph,
    /** Dropped with the step. */
    public source: { knowledge(): Knowledge } | undefined,
  ) {}
}

/** The project as it is now. It is linked only if that cannot be avoided. */
export class Present {
  private static readonly all = new WeakMap<ModuleSet, Present>();

  readonly moment: Moment;
  /** The same for receipts that end with it, and so need not keep it in memory. */
  readonly instant: Moment;
  /** Also to the questions of earlier moments, where they are known to be the same. */
  readonly answers = new Map<string, Answer>();
  /** From an earlier moment in which every file was the same. */
  private alike: Knowledge | undefined;

  static of(modules: ModuleSet): Present {
    if (!Present.all.has(modules)) Present.all.set(modules, new Present(modules));
    return Present.all.get(modules)!;
  }

  private constructor(readonly modules: ModuleSet) {
    this.moment = new Moment(modules.graph, this);
    this.instant = new Moment(modules.graph, undefined);
  }

  adopt(knowledge: Knowledge): void {
    this.alike ??= knowledge;
    for (const [question, answer] of knowledge.answers) this.answers.set(question, answer);
  }

  knowledge(): Knowledge {
    const snapshot = this.alike ? Snapshot.ifLinked(this.modules) : Snapshot.of(this.modules);
    const { answers } = this;
    for (const [question, value] of snapshot?.questions.answers ?? [])
      remember(answers, question, () => answerOf(value));
    return { modules: this.seen(), notes: this.notes(), answers };
  }

  readonly notes = lazy(() => this.alike?.notes ?? Snapshot.of(this.modules).reach.memberWords());

  readonly seen = lazy(
    () => new Map(this.modules.all.map((module) => [module.file, this.see(module)] as [string, Seen])),
  );

  private see(module: Module): Seen {
    const { modules } = this;
    const standing =
      this.alike?.modules.get(module.file)!.standing ??
      [module.annotated, modules.leadsToAnnotation(module), Snapshot.of(modules).reach.exportNote(module)].join();
    return new SeenModule(module, modules, standing);
  }
}

class SeenModule implements Seen {
  constructor(
    private readonly module: Module,
    private readonly modules: ModuleSet,
    readonly standing: string,
  ) {}

  get text(): string {
    return this.module.digest;
  }

  get links(): string {
    return this.modules.linksOf(this.module).digest;
  }

  get lendsCode(): boolean {
    return this.module.annotated && this.module.text.includes("Inline");
  }

  get wasAsked(): boolean {
    return this.module.isAsked;
  }

  get told(): string | undefined {
    const { module, modules } = this;
    if (!module.isAsked) return undefined;
    const { digest, imports } = module.summary();
    return digest + modules.linksOf(module).digestOf(imports);
  }
}

export function knowledgeAsJson({ modules, notes, answers }: Knowledge): string {
  const seen = [...modules].map(([file, { text, links, standing, lendsCode, wasAsked, told }]) => [
    file,
    { text, links, standing, lendsCode, wasAsked, told } satisfies Seen,
  ]);
  return JSON.stringify([seen, [...notes], [...answers]]);
}

export function knowledgeFromJson(json: string): Knowledge {
  const [modules, notes, answers] = JSON.parse(json) as [[string, Seen][], [string, string][], [string, Answer][]];
  return { modules: new Map(modules), notes: new Map(notes), answers: new Map(answers) };
}
