import { remember } from "../../rules/lazy";
import type { PropertyValue } from "../../rules/types";
import {
  ALWAYS,
  and,
  type Comparison,
  type Condition,
  every,
  gated,
  NEVER,
  not,
  or,
  propertyPasses,
  some,
} from "../conditions/condition";
import { passesComparison } from "../conditions/trail";
import {
  type Held,
  type Member,
  type ModuleFacts,
  type Question,
  type Reading,
  type Structure,
  type Stub,
  type Trait,
  type Value,
  UNKNOWN,
} from "../facts";
import { holderAbsent, isCopiedInto } from "./found";
import { lineageOf } from "./hierarchy";
import type { Resolver } from "./values";
import type { Writes } from "./writes";

type TraitQuestion = Extract<Question, { asks: "has trait" }>;
type Declarers = (name: string, home: ModuleFacts) => readonly Structure[];

/** These say why something is absent. The others tell of a value that stays, and that a write could change. */
const OF_ABSENCE = new Set<Trait>(["result", "denial", "thing"]);
const LONGEST_LIKENESS = 64;

/** What is known of the values of members and exports. */
export class Traits {
  private readonly likenesses = new WeakMap<ModuleFacts, Map<Held, TraitQuestion[]>>();

  constructor(
    private readonly resolver: Resolver,
    private readonly writes: Writes,
    private readonly declarersOf: Declarers,
  ) {}

  answer(question: TraitQuestion): Condition {
    const values = this.resolver.valuesOf(question.shape);
    return values?.length ? every(values.map((value) => this.answerFor(value, question))) : NEVER;
  }

  /** The values that `otherwise` or a flag may give to a reading. They apply where it has the trait `stub`. */
  stubsOf(start: Reading): readonly Stub[] {
    let reading: Reading | undefined = start;
    for (let steps = 0; reading && steps < LONGEST_LIKENESS; steps++) {
      const values = this.resolver.valuesOf(reading.of);
      const held: Held | undefined = values?.length === 1 ? this.lookUp(values[0]!, reading).held : undefined;
      if (held?.stubs) return held.stubs;
      reading = held?.like;
    }
    return [];
  }

  private lookUp(holder: Value, { name, isCall }: Omit<Reading, "of">): { members: readonly Member[]; held?: Held } {
    const { members, beyond } = this.resolver.find(holder, name, "read");
    const [member, other] = members;
    const stated = this.statedOn(holder, name) ?? (member?.holds?.isStated && !other ? member.holds : undefined);
    // A flag that is a function speaks of its calls, and stays a function.
    if (stated) return { members, held: isCall || !members.some((one) => this.isFunction(one)) ? stated : undefined };
    // Another spread may have put something else in its place.
    if (isCopiedInto(holder, name) && beyond !== "nothing" && member)
      return { members: [{ absent: NEVER, shape: UNKNOWN }] };
    return { members, held: member && !other ? member[isCall ? "gives" : "holds"] : undefined };
  }

  private isFunction({ shape }: Member): boolean {
    const values = this.resolver.valuesOf(shape) ?? [];
    return values.some((value) => value.kind === "structure" && value.structure.flavour === "function");
  }

  private statedOn(holder: Value, name: string): Held | undefined {
    const [whole] = holder.kind === "module" ? (this.resolver.calleesOf(holder) ?? []) : [holder];
    return whole?.kind === "structure" ? whole.structure.stated?.get(name) : undefined;
  }

  /** Re-exports may run in a circle, which the solver sees only if the same question comes again. */
  private traitOf(held: Held, { trait, home, comparison }: TraitQuestion): Condition {
    const condition = traitOf(held, trait, home, comparison);
    if (!held.like) return condition;
    if (!this.likenesses.has(home)) this.likenesses.set(home, new Map());
    const asked = remember(this.likenesses.get(home)!, held, () => []);
    const earlier = asked.find((one) => one.trait === trait && one.comparison === comparison);
    if (!earlier) asked.push(condition as TraitQuestion);
    return earlier ?? condition;
  }

  private answerFor(holder: Value, question: TraitQuestion): Condition {
    const { name, trait, comparison, home, isCall } = question;
    const { members, held } = this.lookUp(holder, question);
    const own = held ? this.traitOf(held, question) : NEVER;
    if (held?.isStated || OF_ABSENCE.has(trait)) return own;
    if (members.length === 0)
      return trait === "starved" && !isCall ? this.writes.undeclared(holder, name, home, "any") : NEVER;
    const [member] = members as [Member];
    const isThere = not(this.resolver.find(holder, name, "read").absent);
    const later = (spell: () => Condition): Condition => ({
      kind: "question",
      asks: "later",
      shape: holder,
      home,
      spell,
    });
    if (holder.kind === "module" && !holder.facts.isCommonJs) return own === NEVER ? NEVER : and(own, isThere);
    const isTyped = holder.kind === "structure" && holder.typed && member.closed !== "private";
    const ifFinal = (spell: () => Condition): Condition =>
      later(() => (this.isOverridden(holder, question) ? NEVER : spell()));
    // Anything may fit a type. But a stub answers for its own class, as an absent member does.
    const kept =
      isTyped && !held?.stubs
        ? NEVER
        : gated(
            own,
            ifFinal(() => this.writes.unchanged(holder, name, member, home)),
          );
    const isAsked = trait === "starved" || (member.closed === "private" && (trait === "empty" || trait === "falsy"));
    if (!isAsked || isCall || comparison || !members.every(({ slot }) => slot))
      return kept === NEVER ? NEVER : and(kept, isThere);
    const slot = some(members.map((one) => one.slot!));
    const unfilled = ifFinal(() => this.writes.unfilled(holder, name, { ...member, slot }, home));
    // The fields of an absent class say nothing of the other objects that may stand in its place.
    const isMade = holder.kind === "structure" ? not(holderAbsent(holder.structure)) : ALWAYS;
    return and(or(kept, gated(and(or(slot, this.classAbsent(member)), isMade), unfilled)), isThere);
  }

  /** When the class that a slot is declared to hold is absent, which is a reason to look for its writes. */
  private classAbsent({ shape }: Member): Condition {
    const values = this.resolver.valuesOf(shape) ?? [];
    return some(values.map((value) => (value.kind === "structure" && value.typed ? value.structure.absent : NEVER)));
  }

  private isOverridden(holder: Value, { name, home }: TraitQuestion): boolean {
    if (holder.kind !== "structure" || holder.exact || name.startsWith("#")) return false;
    const { id } = holder.structure;
    const declares = (other: Structure): boolean => other.members.get(name)!.some(({ form }) => !form);
    return this.declarersOf(name, home).some(
      (other) => other.id !== id && declares(other) && lineageOf(other, this.resolver).has(id),
    );
  }
}

export function traitOf(held: Held, trait: Trait, home: ModuleFacts, comparison?: Comparison): Condition {
  if (held.like) {
    const { of: shape, name, isCall } = held.like;
    return { kind: "question", asks: "has trait", shape, name, isCall, trait, comparison, home };
  }
  if (!comparison) return held[trait] ?? NEVER;
  if (held.property) {
    const passes = propertyPasses(held.property.name, comparison, held.property.place);
    return trait === "truthy" ? passes : not(passes);
  }
  const fits = ({ value }: Stub): boolean =>
    (typeof value !== "object" || value === null || comparison.operator === "includes") &&
    passesComparison(value as PropertyValue, comparison) === (trait === "truthy");
  return some((held.stubs ?? []).filter(fits).map(({ when }) => when));
}
