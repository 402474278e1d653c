import { remember } from "../../rules/lazy";
import type { Build } from "../../rules/types";
import type { Oracle } from "../analysis/analysis";
import type { Solver } from "../conditions/solver";
import { type Trail, trails } from "../conditions/trail";
import type { Variation } from "../conditions/variation";
import type { Structure, Write } from "../facts";
import type { Module } from "../files/module";
import { wordOf } from "../files/words";
import { Questions } from "../results/questions";
import { Linker, type Surroundings } from "./linker";
import type { ModuleSet } from "./module-set";
import { ReachIndex } from "./reach";
import type { Solvers } from "./solvers";
import type { ImportShape } from "./values";

/** The project linked, as it is at one moment. Any change to any file makes a new one; facts and reach may be carried over. */
export class Snapshot {
  private static readonly linked = new WeakMap<ModuleSet, Snapshot>();

  readonly linker: Linker;
  /** Evaluates conditions for all devices at once. */
  readonly variations: Solver<Variation>;
  readonly solvers: Solvers;
  readonly reach: ReachIndex;
  readonly questions = new Questions();
  private readonly deviceSolvers = new WeakMap<Build, Solver<Trail | undefined>>();
  private readonly declarers = new Map<string, Structure[]>();
  private readonly writes = new Map<string, Write[]>();

  static of(modules: ModuleSet): Snapshot {
    if (!Snapshot.linked.has(modules)) Snapshot.linked.set(modules, new Snapshot(modules));
    return Snapshot.linked.get(modules)!;
  }

  static ifLinked(modules: ModuleSet): Snapshot | undefined {
    return Snapshot.linked.get(modules);
  }

  private constructor(readonly modules: ModuleSet) {
    const surroundings = this.questions.record<Surroundings>({
      importer: (shape) => {
        const target = this.targetOf(shape);
        if (typeof target === "string") return target;
        // A file that we cannot parse and that no annotation is behind has nothing to tell us.
        return target.facts().isBroken && !modules.leadsToAnnotation(target) ? "unknown" : target.facts();
      },
      leadsToAnnotation: (shape) => {
        const target = this.targetOf(shape);
        return typeof target !== "string" && modules.leadsToAnnotation(target);
      },
      declarersOf: (name, among) => remember(this.declarers, `${among} ${name}`, () => this.findDeclarers(name, among)),
      writesOf: (name, among) => remember(this.writes, `${among} ${name}`, () => this.findWrites(name, among)),
      mayLack: (name) => this.reach.mayLack(name),
      holdersOf: (name) => this.reach.holdersOf(name),
    });
    this.linker = new Linker(surroundings);
    this.reach = new ReachIndex(modules, this.linker, (shape) => this.targetOf(shape), this.questions);
    this.solvers = this.reach.solvers;
    this.variations = this.solvers.variations;
  }

  /** Nothing for a text that is not this moment's own. */
  oracleFor(module: Module): Oracle | undefined {
    if (this.modules.at(module.file) !== module || module.facts().isBroken) return undefined;
    // A tree's own structures learn of flags only as its facts are gathered.
    if (module.configTags.exports.length > 0) return undefined;
    return {
      facts: module.facts(),
      mayVary: (name) => this.reach.mayVary(name),
      isNever: (question) => !this.reach.isOpen(question) || this.variations.solve(question) === false,
      isOutOfReach: (shape, name) => this.reach.isOutOfReach(shape, name),
    };
  }

  solverFor(build: Build): Solver<Trail | undefined> {
    if (!this.deviceSolvers.has(build)) this.deviceSolvers.set(build, this.solvers.over(trails(build)));
    return this.deviceSolvers.get(build)!;
  }

  private findDeclarers(name: string, among: "annotated" | "all"): Structure[] {
    return this.modules
      .mentioning(wordOf(name), among)
      .flatMap((module) => module.facts().structures.filter(({ members }) => members.has(name)));
  }

  private findWrites(name: string, among: "annotated" | "all"): Write[] {
    const writers = this.modules.mentioning(wordOf(name), among).filter((module) => module.mayWrite(name));
    return writers.flatMap((module) => module.facts().writes.get(name) ?? []);
  }

  private targetOf({ from, specifier, by }: ImportShape): Module | "foreign" | "unknown" {
    const { graph } = this.modules;
    const resolution = graph.resolver.resolve(from, specifier, by);
    if (resolution.kind !== "module") return resolution.kind === "foreign" ? "foreign" : "unknown";
    return this.modules.at(resolution.file) ?? graph.moduleAt(resolution.file);
  }
}
