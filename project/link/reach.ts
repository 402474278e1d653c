import path from "node:path";
import { remember } from "../../rules/lazy";
import { type Condition, NEVER } from "../conditions/condition";
import type { Variable } from "../conditions/solver";
import {
  type Held,
  type Member,
  type ModuleFacts,
  type Shape,
  type Structure,
  type Value,
  type Write,
  VISIBLE_TRAITS,
} from "../facts";
import type { Module } from "../files/module";
import { wordOf } from "../files/words";
import type { Questions } from "../results/questions";
import { Assumptions } from "./assumptions";
import { fileOf, type Holder, namesOf } from "./hierarchy";
import { type Exposure, keepReach, keptReach, type Reached, type Way } from "./kept-reach";
import { type Linker, moduleAbsent } from "./linker";
import type { ModuleSet } from "./module-set";
import { Solvers } from "./solvers";
import { traitOf } from "./traits";
import { importBehind, type ImportShape } from "./values";

/** The ways in which other files' annotations may touch a file. */
export interface Reach {
  absence: boolean;
  inlining: boolean;
}

/** A round follows a chain of any length forwards. After this many, every question is answered in full. */
const MOST_ASSUMING_ROUNDS = 4;
const ONE_WORD = /^[\w$]+$/;

/**
 * How far the annotations reach, for any device. It spreads out from the annotated files, along imports and member
 * names, and parses only the files that it gets to. Every other file can be left alone on a look at its text.
 */
export class ReachIndex {
  /** They know what the index has found, and ask nothing beyond it. */
  solvers: Solvers;
  /** The modules with an export that may be absent, decided by the build, or inlined. */
  private readonly exporters: Record<Way, Map<Module, Exposure>> = { absence: new Map(), inlining: new Map() };
  /** The names of such exports, and of members that may be absent, or inlined, for a receiver that is known. */
  private readonly members: Record<Way, Set<string>> = { absence: new Set(), inlining: new Set() };
  /** Those that also matter on an unknown receiver, and so in a file that imports nothing. */
  private readonly guarded = new Set<string>();
  private readonly holders = new Map<string, Holder[]>();
  private readonly holding = new Set<string>();
  private readonly noted = new Set<ModuleFacts | Structure>();
  private readonly handers = new Map<Module, Map<unknown, Shape[]>>();
  private readonly judged = new WeakMap<Module, Reach>();
  private readonly queue: Set<Module>;
  private hasOpenStar = false;
  private isAssuming = true;
  private assumptions = this.newAssumptions();

  constructor(
    private readonly modules: ModuleSet,
    private readonly linker: Linker,
    private readonly targetOf: (shape: ImportShape) => Module | string,
    private readonly questions: Questions,
  ) {
    this.queue = new Set(modules.all.filter(({ annotated }) => annotated));
    this.solvers = this.newSolvers();
    const kept = keptReach(modules);
    if (kept) this.takeOver(kept);
    else this.search();
    keepReach(modules, kept ?? this.reached());
  }

  private search(): void {
    let rounds = 0;
    do {
      this.isAssuming = ++rounds <= MOST_ASSUMING_ROUNDS;
      this.assumptions = this.newAssumptions();
      this.noted.clear();
      this.holders.clear();
      this.holding.clear();
      this.solvers = this.newSolvers();
      for (const module of this.queue) this.inspect(module);
    } while (this.assumptions.wasWrong);
  }

  private newSolvers(): Solvers {
    return new Solvers((variable) => (this.isOpen(variable) ? this.linker.definitionOf(variable) : NEVER));
  }

  /** If not, it is false on every device. */
  isOpen(variable: Variable): boolean {
    return !this.isAssuming || this.assumptions.isOpen(variable);
  }

  /** Whether an export, or with no name the module, is the same on every device. */
  isOutOfReach(shape: Shape, name: string | undefined): boolean {
    return this.isAssuming && !this.assumptions.mayDiffer(shape, name);
  }

  private newAssumptions(): Assumptions {
    return new Assumptions({ mayVary: (name) => this.mayVary(name), standingOf: (shape) => this.standingOf(shape) });
  }

  private reached(): Reached {
    const { members, hasOpenStar, isAssuming } = this;
    const listed = (way: Way): [string, Exposure][] => [...this.exporters[way]].map(([{ file }, how]) => [file, how]);
    const exporters = { absence: listed("absence"), inlining: listed("inlining") };
    return {
      exporters,
      members: { absence: [...members.absence], inlining: [...members.inlining] },
      guarded: [...this.guarded],
      holding: [...this.holding],
      questions: [...this.questions.answers.keys()],
      hasOpenStar,
      isAssuming,
    };
  }

  private takeOver({ exporters, members, guarded, holding, hasOpenStar, isAssuming }: Reached): void {
    for (const way of ["absence", "inlining"] as const) {
      for (const [file, how] of exporters[way]) this.exporters[way].set(this.modules.at(file)!, how);
      this.members[way] = new Set(members[way]);
    }
    for (const word of guarded) this.guarded.add(word);
    this.hasOpenStar = hasOpenStar;
    this.isAssuming = isAssuming;
    // Holders are parts of this moment's facts.
    for (const file of holding) this.inspectHolders(this.modules.at(file)!.facts());
  }

  private standingOf(shape: ImportShape): Module | boolean {
    const target = this.targetOf(shape);
    if (typeof target === "string") return false;
    // A file that a stale import leads to is none of this moment's, and nothing has looked at it.
    return this.exporters.absence.has(target) || this.modules.at(target.file) !== target || target;
  }

  /** Judges a module by its text and imports alone. */
  reachOf(module: Module): Reach {
    if (!this.judged.has(module)) this.judged.set(module, this.judge(module));
    return this.judged.get(module)!;
  }

  private judge(module: Module): Reach {
    const imports = this.modules.graph.importsOf(module);
    const isNear = module.annotated || imports.some((imported) => this.modules.leadsToAnnotation(imported));
    // From afar only expressions can be reached, and a declaration file has none.
    if (!isNear && /\.d\.[cm]?ts$/i.test(module.file)) return { absence: false, inlining: false };
    const touches = (way: Way, names: ReadonlySet<string>): boolean =>
      imports.some((imported) => isExposedTo(module, this.exporters[way].get(imported))) || module.mentionsAny(names);
    return {
      absence: touches("absence", isNear ? this.members.absence : this.guarded),
      inlining: isNear && touches("inlining", this.members.inlining),
    };
  }

  /** Whether anything in the project may lack a member of this name. */
  mayLack(name: string): boolean {
    return this.members.absence.has(wordOf(name));
  }

  /** The same, with the names that are not noted: a default export, a private member, or any from a package's star. */
  mayVary(name: string): boolean {
    const { absence } = this.members;
    if (absence.has(name) || name === "default" || name[0] === "#" || this.hasOpenStar) return true;
    return !ONE_WORD.test(name) && absence.has(wordOf(name));
  }

  /** The objects that may lack a member which they do not declare: modules that are passed around, and spreads. */
  holdersOf(name: string): readonly Value[] {
    return this.holders.get(name) ?? [];
  }

  /** The words by which an annotation can reach a file other than along its imports, each with all that is noted of it. */
  memberWords(): Map<string, string> {
    const notes = new Map<string, string>();
    const note = (word: string, text: string): unknown => notes.set(word, `${notes.get(word) ?? ""} ${text}`);
    for (const [kind, words] of Object.entries({ ...this.members, guarded: this.guarded }))
      for (const word of words) note(word, kind);
    if (this.hasOpenStar) note("", "star");
    for (const [name, holders] of this.holders) note(wordOf(name), holders.map(fileOf).join());
    return notes;
  }

  lackingBelow(folder: string): Module[] {
    const below = [...this.exporters.absence.keys()].filter(({ file }) => file.startsWith(path.join(folder, path.sep)));
    return below.sort((a, b) => (a.file < b.file ? -1 : 1));
  }

  /** What is noted of a module's exports. */
  exportNote(module: Module): string {
    return [this.exporters.absence.get(module), this.exporters.inlining.get(module)].join();
  }

  /** With `within`, for another reason than that the whole file goes: its objects are then never made. */
  private varies(condition: Condition, within?: ModuleFacts): boolean {
    return this.solvers.mayHold(condition, within?.absent);
  }

  private holdsVary({ holds, gives }: Member, home: ModuleFacts): boolean {
    const varies = (held: Held | undefined): boolean =>
      held !== undefined &&
      (!!held.property || VISIBLE_TRAITS.some((trait) => this.varies(traitOf(held, trait, home), home)));
    return varies(holds) || varies(gives);
  }

  private inspect(module: Module): void {
    const facts = module.facts();
    const varies = (member: Member): boolean => this.varies(member.absent) || this.holdsVary(member, facts);
    const isInline = ({ role, shape }: Member): boolean => (!role || role === "value") && this.isInline(shape);
    if (this.varies(moduleAbsent(facts)) || [...facts.stars, ...facts.replacements].some(varies))
      this.spread(module, "absence", "whole");
    if ([...facts.stars, ...facts.replacements].some(varies) || (facts.stars.length > 0 && this.varies(facts.absent))) {
      const { resolver } = this.linker;
      for (const name of namesOf({ kind: "module", facts }, resolver)) this.addMember(name, "absence");
      if (!this.hasOpenStar && this.varies(resolver.find({ kind: "module", facts }, "", "read").absent))
        this.hasOpenStar = this.assumptions.wasWrong = true;
    }
    if (facts.replacements.some(isInline)) this.spread(module, "inlining", "whole");
    for (const [name, members] of facts.exports) {
      if (members.some(varies)) this.addExport(module, name, "absence");
      if (members.some(isInline)) this.addExport(module, name, "inlining");
    }
    for (const structure of facts.structures) this.inspectMembers(structure, module);
    for (const [name, writes] of facts.writes) {
      const takes = (condition: Condition, write: Write): boolean =>
        this.varies(condition, facts) || (this.varies(condition) && this.outlivesFile(write));
      const isDefined = writes.some((write) => write.defines !== undefined && takes(write.gone, write));
      if (isDefined) this.guarded.add(wordOf(name));
      if (isDefined || writes.some((write) => takes(write.lost, write))) this.addMember(name, "absence");
    }
    this.inspectHolders(facts);
  }

  private inspectHolders(facts: ModuleFacts): void {
    const escapes = facts.escapes.filter((shape) => {
      const root = importBehind(shape);
      return !root || this.assumptions.isExporter(root);
    });
    const structures = facts.structures.filter(({ bases }) => bases.some(({ absent }) => this.varies(absent, facts)));
    for (const holder of this.linker.holdersIn({ escapes, structures })) this.inspectHolder(holder, facts);
  }

  /** Whether a write may be to an object that stays where the writing file goes. */
  private outlivesFile({ target, file, defines }: Write): boolean {
    const values = this.linker.resolver.calleesOf(target);
    if (!values?.length || values.some(({ kind }) => kind === "foreign")) return defines !== undefined;
    return values.some((value) => (value.kind === "structure" || value.kind === "module") && fileOf(value) !== file);
  }

  private addExport(module: Module, name: string, way: Way): void {
    // A default import names neither `default` nor, from CommonJS, the exports that it brings.
    this.spread(module, way, name === "default" || module.facts().isCommonJs ? "whole" : "by name");
    if (name !== "default") this.addMember(name, way);
  }

  private spread(start: Module, way: Way, exposure: Exposure): void {
    const exporters = this.exporters[way];
    const reached: Module[] = [];
    const expose = (module: Module, how: Exposure): void => {
      if (exporters.get(module) === "whole" || exporters.get(module) === how) return;
      exporters.set(module, how);
      if (way === "absence") this.assumptions.reach(module);
      reached.push(module);
    };
    expose(start, exposure);
    for (const module of reached) {
      const how = exporters.get(module)!;
      for (const importer of this.modules.importersOf(module)) {
        if (!isExposedTo(importer, how)) continue;
        this.queue.add(importer);
        if (this.handsOn(importer, module)) expose(importer, "whole");
        else if (importer.facts().stars.length > 0) expose(importer, how);
      }
    }
  }

  /** `export * as`, `module.exports = require(…)`, and any export of a name that holds a module. */
  private handsOn(importer: Module, imported: Module): boolean {
    const byTarget = remember(this.handers, importer, () => {
      const { replacements, exports } = importer.facts();
      const shapes = new Map<unknown, Shape[]>();
      for (const { role, shape } of [...replacements, ...[...exports.values()].flat()]) {
        const root = importBehind(shape);
        const isPlain = !root && (shape.kind === "structure" || shape.kind === "primitive" || shape.kind === "unknown");
        if (role !== "type" && !isPlain) remember(shapes, root && this.targetOf(root), () => []).push(shape);
      }
      return shapes;
    });
    return [imported, undefined].some((target) => this.linker.modulesBehind(byTarget.get(target) ?? []).length > 0);
  }

  private inspectMembers(structure: Structure, module: Module): void {
    for (const name of structure.stated?.keys() ?? []) this.addMember(name, "absence");
    for (const [name, members] of structure.members) {
      if (name.startsWith("#")) continue;
      const varies = members.some(({ absent }) => this.varies(absent, module.facts()));
      if (varies) this.guarded.add(wordOf(name));
      if (varies || members.some((member) => member.ownerAt || this.holdsVary(member, module.facts())))
        this.addMember(name, "absence");
      const mayBeInline = module.annotated || structure.flavour === "object";
      if (!mayBeInline || !members.some(({ shape }) => this.isInline(shape))) continue;
      // A file can override it with another file's mixin, and never spell its name.
      for (const word of [name, "assign", "defineProperties"]) this.addMember(word, "inlining");
    }
  }

  private isInline(shape: Shape): boolean {
    if (!this.modules.mentionsInline) return false;
    return (
      this.linker.resolver.calleesOf(shape)?.some((value) => value.kind === "structure" && value.structure.inline) ??
      false
    );
  }

  private addMember(name: string, way: Way): void {
    const word = wordOf(name);
    if (this.members[way].has(word)) return;
    this.members[way].add(word);
    if (way === "absence") this.assumptions.reach(word);
    for (const module of this.modules.mentioning(word, "annotated")) this.queue.add(module);
  }

  private inspectHolder(holder: Holder, { file }: ModuleFacts): void {
    const owner = holder.kind === "module" ? holder.facts : holder.structure;
    if (this.noted.has(owner)) return;
    this.noted.add(owner);
    const { resolver } = this.linker;
    for (const name of namesOf(holder, resolver)) {
      if (!this.varies(resolver.find(holder, name, "read").absent)) continue;
      remember(this.holders, name, () => []).push(holder);
      this.holding.add(file);
      this.guarded.add(wordOf(name));
      this.addMember(name, "absence");
    }
  }
}

function isExposedTo(importer: Module, exposure: Exposure | undefined): boolean {
  return exposure === "whole" || (exposure === "by name" && importer.mayTakeWholeModule());
}
