import { ALWAYS, and, type Condition, every, gated, NEVER, or, some } from "../conditions/condition";
import { ANY_NAME, type Member, type ModuleFacts, type Value, type Write } from "../facts";
import { lineageOf } from "./hierarchy";
import type { Resolver } from "./values";

export type WritesOf = (name: string, among: "annotated" | "all") => readonly Write[];

/** Answers who may store into a member, from all the project's writes of its name. */
export class Writes {
  constructor(
    private readonly resolver: Resolver,
    private readonly writesOf: WritesOf,
  ) {}

  /** When no write that stays changes what the member was declared with. */
  unchanged(holder: Value, name: string, member: Member, home: ModuleFacts): Condition {
    const others = this.possible(holder, name, member, home).filter(({ start }) => start !== member.start);
    return every(others.map(({ gone }) => gone));
  }

  /** When no write that stays puts a value in the slot, and one that should have is lost. */
  unfilled(holder: Value, name: string, member: Member, home: ModuleFacts): Condition {
    const fills = this.possible(holder, name, member, home).filter(({ clears }) => !clears);
    return and(or(member.slot!, some(fills.map(({ lost }) => lost))), every(fills.map(({ gone }) => gone)));
  }

  /** When no write that stays gives back a member whose declarations are absent. */
  unreplaced(holder: Value, name: string, members: readonly Member[], home: ModuleFacts): Condition {
    const isDeclaration = (write: Write): boolean => members.some(({ start }) => start === write.start);
    const writes = this.sure(holder, name, home).filter((write) => !write.clears && !isDeclaration(write));
    const isUnset = members.some(({ unset }) => unset);
    return every(writes.filter(({ insists, updates }) => insists || (isUnset && !updates)).map(({ gone }) => gone));
  }

  /** When a member that only assignments elsewhere give has lost them all: `Player.prototype.play = …` in a file that goes. */
  undeclared(holder: Value, name: string, home: ModuleFacts, kind: "function" | "any"): Condition {
    if (holder.kind !== "structure" || holder.structure.flavour === "interface" || name in Function.prototype)
      return NEVER;
    if (this.resolver.find(holder, name, "read").beyond !== "nothing") return NEVER;
    const sure = this.sure(holder, name, home);
    const lost = some(
      sure.map(({ defines, gone, lost }) => (defines === undefined ? (kind === "any" ? lost : NEVER) : gone)),
    );
    if (lost === NEVER) return NEVER;
    const spell = (): Condition => {
      const member = { absent: NEVER, shape: holder, slot: lost, closed: "readonly" } as const;
      return this.unfilled(holder, name, member, home);
    };
    return gated(lost, { kind: "question", asks: "later", shape: holder, home, spell });
  }

  /** The same where the object is not known, and only the path that the writes spell tells of it. */
  undefinedAt(path: string, name: string, home: ModuleFacts): Condition {
    if (!this.all(name, home, "annotated").some(({ defines, gone }) => defines === path && gone !== NEVER))
      return NEVER;
    const rivals = this.all(name, home, "all").filter(({ defines }) => defines === undefined || defines === path);
    return every(rivals.map(({ gone, clears }) => (clears ? ALWAYS : gone)));
  }

  /** Whether the project assigns a global of this name, as in `window.player = …`. */
  isGlobal(name: string, home: ModuleFacts): boolean {
    return this.all(name, home, "all").some(({ target }) => target.kind === "foreign");
  }

  /** When no write of this name stays, to whatever object. */
  allGone(name: string, home: ModuleFacts): Condition {
    return every(this.all(name, home, "all").map(({ gone, clears }) => (clears ? ALWAYS : gone)));
  }

  /** When no write stays that is known to be to this object. */
  sureOnesGone(holder: Value, name: string, home: ModuleFacts): Condition {
    const writes = this.all(name, home, "all").filter((write) => !write.clears && this.hits(write, holder) === "yes");
    return every(writes.map(({ gone }) => gone));
  }

  private possible(holder: Value, name: string, { closed }: Member, home: ModuleFacts): Write[] {
    if (closed === "frozen") return [];
    const file = holder.kind === "structure" ? holder.structure.origin.file : undefined;
    const named = this.all(name, home, "all").filter(
      (write) => (closed !== "private" || write.file === file) && this.hits(write, holder) !== "no",
    );
    if (name.startsWith("#")) return named;
    const blind = this.all(ANY_NAME, home, "annotated").filter(({ isHandedOn }) => !isHandedOn || !closed);
    return [...named, ...blind.filter((write) => this.hits(write, holder) === "yes")];
  }

  private sure(holder: Value, name: string, home: ModuleFacts): Write[] {
    return this.all(name, home, "annotated").filter((write) => this.hits(write, holder) === "yes");
  }

  /** The asking file's writes are those of its tree as it is now. */
  private all(name: string, home: ModuleFacts, among: "annotated" | "all"): Write[] {
    return [...(home.writes.get(name) ?? []), ...this.writesOf(name, among).filter(({ file }) => file !== home.file)];
  }

  private hits({ target }: Write, holder: Value): "yes" | "maybe" | "no" {
    const values = this.resolver.calleesOf(target);
    if (values?.some((value) => this.areRelated(value, holder))) return "yes";
    const isLoose = (value: Value): boolean => value.kind === "structure" && value.structure.flavour === "interface";
    return !values?.length || values.some(isLoose) ? "maybe" : "no";
  }

  private areRelated(one: Value, other: Value): boolean {
    if (one.kind === "module" && other.kind === "module") return one.facts.file === other.facts.file;
    if (one.kind !== "structure" || other.kind !== "structure" || one.structure.flavour === "interface") return false;
    const [a, b] = [one.structure, other.structure];
    if (a.id === b.id) return true;
    // A write to a copy that a spread made leaves the original alone.
    return (a.flavour !== "object" && lineageOf(a, this.resolver).has(b.id)) || lineageOf(b, this.resolver).has(a.id);
  }
}
