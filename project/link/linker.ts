import type { Place } from "../../diagnostics";
import { directOwnerUse } from "../../annotations/swaps";
import { remember } from "../../rules/lazy";
import {
  ALWAYS,
  and,
  type Condition,
  constant,
  every,
  gated,
  NEVER,
  not,
  or,
  passes,
  some,
} from "../conditions/condition";
import type { Definitions, Variable } from "../conditions/solver";
import {
  exactly,
  type Member,
  type ModuleFacts,
  type Question,
  type Shape,
  type Structure,
  type Use,
  type Value,
} from "../facts";
import { type Found, holderAbsent, inheritsAnyway, isFunction, ownDeclarers } from "./found";
import { type Holder, lineageOf, unrevived } from "./hierarchy";
import { Suspects } from "./suspects";
import { Traits } from "./traits";
import { importBehind, type Importer, type ImportShape, Resolver } from "./values";
import { Writes, type WritesOf } from "./writes";

/** What the linker needs to know of the project as a whole. */
export interface Surroundings {
  importer: Importer;
  /** Whether an annotation lies anywhere in or behind the imported module. */
  leadsToAnnotation(shape: ImportShape): boolean;
  /** The structures that have a member of this name: those that an annotation is behind, or all. */
  declarersOf(name: string, among: "annotated" | "all"): readonly Structure[];
  writesOf: WritesOf;
  /** Whether anything in the project, as it is on disk, may lack a member of this name. */
  mayLack(name: string): boolean;
  /** The modules that are passed around, and the objects with spreads, that may lack a member of this name. */
  holdersOf(name: string): readonly Value[];
}

export type MemberQuestion = Extract<Question, { use: Use }>;
type StructureValue = Extract<Value, { kind: "structure" }>;

/** Spells out the questions that one file's facts ask of others. It is valid while no file changes. */
export class Linker implements Definitions {
  readonly resolver: Resolver;
  readonly traits: Traits;
  readonly writes: Writes;
  readonly suspects: Suspects;
  private readonly answers = new WeakMap<Question, Condition>();
  private readonly revivals = new Map<string, Map<string, Condition>>();
  private readonly perFile = new WeakMap<ModuleFacts, Map<string, unknown>>();

  constructor(private readonly surroundings: Surroundings) {
    this.resolver = new Resolver(surroundings.importer);
    this.writes = new Writes(this.resolver, surroundings.writesOf);
    this.suspects = new Suspects(this, surroundings);
    this.traits = new Traits(this.resolver, this.writes, (name, home) => this.declarersOf(name, home, "all"));
  }

  definitionOf(variable: Variable): Condition {
    if (variable.kind === "step") return variable.condition;
    if (!this.answers.has(variable)) this.answers.set(variable, this.answer(variable));
    return this.answers.get(variable)!;
  }

  isCallable(shape: Shape): boolean {
    const values = this.resolver.calleesOf(shape);
    return !!values?.length && values.every(isFunction);
  }

  /** The structures with a member of this name, the asking file's as it is now and not as it is on disk. */
  declarersOf(name: string, home: ModuleFacts, among: "annotated" | "all" = "annotated"): Structure[] {
    const others = this.surroundings.declarersOf(name, among).filter(({ origin }) => origin.file !== home.file);
    return [...ownDeclarers(name, home), ...others];
  }

  /** A file's objects whose members may be absent without being declared there. */
  holdersIn({ escapes, structures }: Pick<ModuleFacts, "escapes" | "structures">): Holder[] {
    const spreading = structures.filter(({ bases }) => bases.some(({ absent }) => absent !== NEVER));
    return [...this.modulesBehind(escapes), ...spreading.map(exactly)];
  }

  /** The modules, with an annotation in or behind them, that these shapes may stand for. */
  modulesBehind(shapes: readonly Shape[]): Holder[] {
    return shapes
      .flatMap((shape) => (this.isOutOfReach(shape) ? [] : (this.resolver.valuesOf(shape) ?? [])))
      .filter((value) => value.kind === "module");
  }

  private answer(question: Question): Condition {
    const { asks, shape } = question;
    if (asks === "later") return question.spell();
    if (asks === "is callable") return constant(this.isCallable(shape));
    if (asks !== "may member be absent" && this.isOutOfReach(shape)) return NEVER;
    if (asks === "has trait") return this.traits.answer(question);
    const values = this.resolver.valuesOf(shape);
    if (!("name" in question)) return values?.[0]?.kind === "module" ? moduleAbsent(values[0].facts) : NEVER;
    if (asks === "is unreplaced") return this.unreplaced(values![0]!, question);
    if (asks === "is member absent") return values?.length ? every(values.map((v) => this.lacks(v, question))) : NEVER;
    return some(this.suspects.of(question).map(({ lacks }) => lacks));
  }

  /**
   * When no declaration and no write that stays gives the member a value: on this object, or else on any. With
   * `"sure"`, a write to an unknown receiver does not count for an object that is known.
   */
  neverGiven(shape: Shape, name: string, home: ModuleFacts, writes: "possible" | "sure" = "possible"): Condition {
    const isBare = ({ slot, form }: Member): boolean => slot !== undefined || form === "signature";
    const [holder, other] = this.resolver.valuesOf(shape) ?? [];
    if (holder?.kind === "structure" && holder.structure.flavour === "instance" && !other) {
      const { members, beyond } = this.resolver.find(holder, name, "read");
      const isOurs = members.length > 0 && members.every(isBare) && beyond === "nothing";
      if (!isOurs) return NEVER;
      if (writes === "sure") return this.writes.sureOnesGone(holder, name, home);
      return this.writes.unfilled(holder, name, { ...members[0]!, slot: ALWAYS }, home);
    }
    const declared = this.declarersOf(name, home, "all").flatMap(({ members }) => members.get(name)!);
    return declared.every(isBare) ? this.writes.allGone(name, home) : NEVER;
  }

  /** Saves parsing a module that nothing absent can come from. */
  private isOutOfReach(shape: Shape): boolean {
    const root = importBehind(shape);
    return root !== undefined && !this.surroundings.leadsToAnnotation(root);
  }

  lacks(value: Value, question: MemberQuestion): Condition {
    const { name, use, home } = question;
    if (value.kind === "module") return or(value.facts.absent, this.resolver.find(value, name, use).absent);
    if (value.kind !== "structure") return NEVER;
    const found = this.resolver.find(value, name, use);
    const ownerAt = found.members.find((member) => member.ownerAt)?.ownerAt;
    if (ownerAt && ownerAt.file !== home.file && found.members.every((member) => member.ownerAt))
      return ownerUsed(name, ownerAt);
    // Types and declarations ask about the class as written, whatever its subclasses add.
    const isExact = value.exact || use === "any";
    const gone = this.surelyAbsent(value.structure, found, question);
    if (gone === NEVER)
      return found.members.length === 0 && use === "read" ? this.lostElsewhere(value, question) : NEVER;
    const stays = (): Condition =>
      and(isExact ? ALWAYS : this.staysAbsent(value, question), this.unreplaced(value, question));
    // The members of an absent class say nothing of the other objects that may stand in its place.
    const isDeclared =
      use === "any" ? gone : and(gone, not(value.typed ? value.structure.absent : holderAbsent(value.structure)));
    return gated(isDeclared, { kind: "question", asks: "later", shape: value, home, spell: stays });
  }

  unreplaced(holder: Value, { name, home }: { name: string; home: ModuleFacts }): Condition {
    const { members } = this.resolver.find(holder, name, "any");
    // Nothing can be stored beside a getter that stays.
    const hasGetter = some(members.map(({ role, absent }) => (role === "get" ? not(absent) : NEVER)));
    return or(this.writes.unreplaced(holder, name, members, home), hasGetter);
  }

  private lostElsewhere(value: StructureValue, { name, home }: MemberQuestion): Condition {
    const gone = this.writes.undeclared(value, name, home, "function");
    return gone === NEVER || value.exact ? gone : and(gone, this.staysAbsent(value, { name, home }));
  }

  /** The declarations that we see are absent, and none that we do not see is likely to show through. */
  private surelyAbsent(structure: Structure, found: Found, { name, home }: MemberQuestion): Condition {
    if (found.absent === NEVER || inheritsAnyway(found, name)) return NEVER;
    if (found.beyond !== "unknown") return found.absent;
    if (structure.flavour === "object") return NEVER;
    // Behind a mixin may lie any class of the project that has such a member.
    const isStranger = (other: Structure): boolean =>
      other.flavour === structure.flavour &&
      !lineageOf(structure, this.resolver).has(other.id) &&
      !lineageOf(other, this.resolver).has(structure.id);
    return this.declarersOf(name, home, "all").some(isStranger) ? NEVER : found.absent;
  }

  private staysAbsent({ structure }: StructureValue, { name, home }: Pick<MemberQuestion, "name" | "home">): Condition {
    const among = (declarers: () => readonly Structure[]) => () => unrevived(name, declarers(), this.resolver);
    const project = remember(
      this.revivals,
      name,
      among(() => this.surroundings.declarersOf(name, "annotated")),
    );
    const own = this.forFile(
      home,
      `revivals ${name}`,
      among(() => ownDeclarers(name, home)),
    );
    return and(project.get(structure.id) ?? ALWAYS, own.get(structure.id) ?? ALWAYS);
  }

  forFile<Result>(home: ModuleFacts, key: string, compute: () => Result): Result {
    if (!this.perFile.has(home)) this.perFile.set(home, new Map());
    return remember(this.perFile.get(home)!, key, compute) as Result;
  }
}

export function moduleAbsent({ absent, replacements }: ModuleFacts): Condition {
  return or(absent, replacements.length > 0 ? every(replacements.map((replacement) => replacement.absent)) : NEVER);
}

function ownerUsed(name: string, place: Place): Condition {
  const key = `owner ${name} ${place.file}:${place.line}`;
  return passes({
    kind: "refusal",
    key,
    place,
    problem: directOwnerUse(name),
    cause: `'${name}' is marked as an owner`,
  });
}
