import { and, type Condition, gated, NEVER, not } from "../conditions/condition";
import { exactly, type Member, type Shape, type Structure, type Value } from "../facts";
import { type Found, isOnlyPromised, inheritsAnyway, isFunction, ownDeclarers } from "./found";
import { ancestryOf, type Holder, lineageOf } from "./hierarchy";
import type { Linker, MemberQuestion, Surroundings } from "./linker";

/** An object that may lack a member, and that a receiver may be. */
export interface Suspect {
  readonly lacks: Condition;
  /** Where only its name links it to the receiver: the object, and the declarations that it lacks. */
  readonly namesake?: { readonly holder: Holder; readonly members: readonly Member[]; readonly fitsType: boolean };
}

export class Suspects {
  constructor(
    private readonly linker: Linker,
    private readonly surroundings: Surroundings,
  ) {}

  of(question: MemberQuestion): Suspect[] {
    const { name, path, home, madeBy, shape } = question;
    const values = this.linker.resolver.valuesOf(shape);
    const isUnknown = !values?.length || values.every(({ kind }) => kind === "foreign");
    const isAssigned = isUnknown && path !== undefined && (home.writes.has(name) || this.surroundings.mayLack(name));
    const unassigned = isAssigned ? [{ lacks: this.linker.writes.undefinedAt(path, name, home) }] : [];
    const [root] = path?.split(".") ?? [];
    const isOurGlobal = isAssigned && root !== name && this.linker.writes.isGlobal(root!, home);
    let suspects =
      values?.length && !isOurGlobal
        ? values.flatMap((value) => this.among(value, question))
        : this.namesakes(question);
    if (!values?.length && suspects.length > 0 && madeBy && this.linker.declarersOf(madeBy, home).length === 0)
      suspects = [];
    return [...unassigned, ...suspects].filter(({ lacks }) => lacks !== NEVER);
  }

  private among(value: Value, question: MemberQuestion): Suspect[] {
    const { name } = question;
    const { linker } = this;
    if (value.kind !== "structure" && value.kind !== "module") return [];
    const found = linker.resolver.find(value, name, "read");
    if (value.kind === "module") {
      // `module.exports = factory()` may be any object.
      const isUnknown = value.facts.isCommonJs && found.members.length === 0 && found.beyond === "unknown";
      return isUnknown ? this.namesakes(question) : [{ lacks: linker.lacks(value, question) }];
    }
    const { structure } = value;
    if (inheritsAnyway(found, name)) return [];
    const own =
      found.absent === NEVER
        ? []
        : [{ lacks: and(found.absent, not(structure.absent), linker.unreplaced(value, question)) }];
    const isAssigned = found.members.length === 0 && this.surroundings.mayLack(name);
    if (isAssigned) own.push({ lacks: linker.writes.undeclared(value, name, question.home, "function") });
    if (!isOnlyPromised(found) || structure.flavour === "function") return own;
    const isTyped = found.members.length > 0 || found.beyond === "foreign";
    return [...own, ...this.namesakes(question, isTyped ? structure : undefined)];
  }

  /** The objects of the project, or those that fit `type`, that may lack the member. */
  private namesakes(question: MemberQuestion, type?: Structure): Suspect[] {
    const { name, home, declaredOnly, isRead } = question;
    const { linker } = this;
    return linker.forFile(home, `lacks ${name} ${isRead} ${type && `${type.id} ${declaredOnly}`}`, () => {
      // Finding the other declarers of a name such as `map` would parse most of the project.
      const all = this.surroundings.mayLack(name) ? linker.declarersOf(name, home) : ownDeclarers(name, home);
      const declarers = all.filter(({ flavour }) => flavour !== "interface");
      const own = linker.forFile(home, "holders", () => linker.holdersIn(home));
      const candidates = [...declarers.map(exactly), ...(this.surroundings.holdersOf(name) as Holder[]), ...own];
      return candidates.flatMap((candidate) => this.suspect(candidate, question, type) ?? []);
    });
  }

  private suspect(holder: Holder, question: MemberQuestion, type: Structure | undefined): Suspect | undefined {
    const { name, declaredOnly, isRead } = question;
    const { linker } = this;
    const found = linker.resolver.find(holder, name, "read");
    const { members } = found;
    if (found.absent === NEVER || inheritsAnyway(found, name)) return undefined;
    if (!members.some(({ shape }) => (isRead ? !linker.isCallable(shape) : this.mayBeCallable(shape))))
      return undefined;
    if (type && !this.fits(holder, type, declaredOnly)) return undefined;
    const { absent } = holder.kind === "module" ? holder.facts : holder.structure;
    const isUnreplaced = gated(found.absent, {
      kind: "question",
      asks: "is unreplaced",
      shape: holder,
      name,
      home: question.home,
    });
    const fitsType = !!type && holder.kind === "structure" && lineageOf(holder.structure, linker.resolver).has(type.id);
    return { lacks: and(isUnreplaced, not(absent)), namesake: { holder, members, fitsType } };
  }

  /** Whether a value may be called, as far as is known. */
  private mayBeCallable(shape: Shape): boolean {
    const values = this.linker.resolver.calleesOf(shape);
    return (
      !values?.length ||
      values.some((value) => isFunction(value) || value.kind === "foreign" || value.kind === "opaque")
    );
  }

  /** By `extends` or `implements`, or for an interface by having all that it asks for. */
  fits(value: Value, type: Structure, declaredOnly?: boolean): boolean {
    const { resolver } = this.linker;
    if (value.kind === "structure" && lineageOf(value.structure, resolver).has(type.id)) return true;
    if (declaredOnly && value.kind === "structure" && value.structure.flavour === "instance") return false;
    const has = ([name, members]: [string, Found["members"]]): boolean =>
      members.every(({ optional }) => optional) || resolver.find(value, name, "any").members.length > 0;
    return type.flavour === "interface" && ancestryOf(type, resolver).every(({ members }) => [...members].every(has));
  }
}
