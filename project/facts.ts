import type { Literal } from "../annotations/model";
import type { Place } from "../diagnostics";
import type { Comparison, Condition } from "./conditions/condition";

/*
 * What other files need to know of a module. Facts come from the module's own text alone and hold no syntax tree,
 * so they stay valid, and small, for as long as that text is the same. What lies in other files is left as a
 * shape or a question for the linker.
 */

export interface ModuleFacts {
  readonly file: string;
  /** By a `@file` tag. */
  absent: Condition;
  /** ES exports, and `exports.name = …`. */
  readonly exports: Map<string, Member[]>;
  /** `export * from`. */
  readonly stars: Member[];
  /** `module.exports = …` and `export =`. */
  readonly replacements: Member[];
  isCommonJs: boolean;
  /** It could not be read or parsed, so it may export anything, and `absent` is a refusal. */
  isBroken?: boolean;
  /** Every class, object literal and interface that has members. */
  readonly structures: Structure[];
  /** Module objects that are passed on, and so may turn up as any receiver. */
  readonly escapes: Shape[];
  /** What it stores into objects, by the member's name. Under `ANY_NAME`, where it may store under any. */
  readonly writes: Map<string, Write[]>;
}

export const ANY_NAME = "";

export interface Write {
  readonly target: Shape;
  readonly file: string;
  readonly start: number;
  /** When it does not run. */
  readonly gone: Condition;
  /** When absence takes it, or its value. */
  readonly lost: Condition;
  /** It stores `null` or `undefined`, or deletes. */
  readonly clears?: boolean;
  /** The object is only passed to a function, which might write to it. */
  readonly isHandedOn?: boolean;
  /** It has a rule of its own or follows a probe, so it is meant to give what the object lacks. */
  readonly insists?: boolean;
  /** Its value is made from what the member held, so it cannot give the first. */
  readonly updates?: boolean;
  /** It stores a function or has a rule of its own, so it may stand for a declaration: of this path, as `App.play`. */
  readonly defines?: string;
}

/**
 * What the build may know of a value, whatever name it goes by:
 *
 * - `truthy`, `falsy`: how it tests.
 * - `empty`: absence leaves it `null` or `undefined`. `starved`: the same, unless code outside the project fills it.
 * - `result`: it is absent as the result of a call or operator, and so no thing. `denial`: as a negated one.
 * - `stub`: `otherwise` gives it.
 * - `thing`: what a function gives is an object, and so a thing after all.
 */
export const TRAITS = ["truthy", "falsy", "empty", "starved", "result", "denial", "stub", "thing"] as const;
export type Trait = (typeof TRAITS)[number];

/** Those that can change a file by themselves. The others only say why something is absent. */
export const VISIBLE_TRAITS: readonly Trait[] = ["truthy", "falsy", "starved", "stub"];

export interface Held extends Partial<Record<Trait, Condition>> {
  /** It is a call of `property()`. */
  property?: { name: string; place: Place };
  /** What `otherwise` makes of it; the first that applies. */
  stubs?: Stub[];
  /** It is so on the config's word, whatever is stored there. */
  isStated?: boolean;
  /** All else is as for this. */
  like?: Reading;
}

export interface Stub {
  readonly when: Condition;
  readonly value: Literal;
  /** The key of the config's `flags` that says so, if no `otherwise` does. */
  readonly flag?: string;
}

/** A member or export, or with `isCall` what calling it gives. */
export interface Reading {
  readonly of: Shape;
  readonly name: string;
  readonly isCall: boolean;
}

/** What an expression's value is known to be, told as a recipe. */
export type Shape =
  | Value
  | { readonly kind: "unknown" | "nothing" }
  | { readonly kind: "import"; readonly from: string; readonly specifier: string; readonly by: Loader }
  | { readonly kind: "member"; readonly of: Shape; readonly name: string; readonly use: Use }
  | { readonly kind: Derivation; readonly of: Shape }
  /** Any one of the options. */
  | { readonly kind: "either"; readonly options: readonly Shape[] }
  /** `first` where it tells all, else `second`: a value and the type that is declared for it. */
  | { readonly kind: "rather"; readonly first: Shape; readonly second: Shape }
  | Alias;

export interface Alias {
  readonly kind: "alias";
  target: Shape;
}

/**
 * `typed` gives the values of what a type names, and `alike` those that have the type of a value, which may be others.
 * `fulfilled` is `awaited` for what must be a promise. `partial` is TypeScript's `Partial`.
 */
export type Derivation = "instance" | "typed" | "alike" | "result" | "awaited" | "fulfilled" | "element" | "partial";

export type Loader = "import" | "require";

/** A shape that needs no more resolving. */
export type Value =
  /** `exact` rules out subclasses. With `typed` only a declared type says so, and anything may fit that; with `partial` that type requires no member. */
  | {
      readonly kind: "structure";
      readonly structure: Structure;
      readonly exact: boolean;
      readonly typed?: boolean;
      readonly partial?: boolean;
    }
  | { readonly kind: "module"; readonly facts: ModuleFacts }
  /** A global or a package's export, and whatever is reached from it by names. */
  | { readonly kind: "foreign" }
  /** Not ours, though what it holds or returns may be: a set's `element`, or what a map has as an `entry`. */
  | { readonly kind: "opaque"; readonly element?: Shape; readonly entry?: Shape }
  | { readonly kind: "primitive" }
  | { readonly kind: "array"; readonly element: Shape; readonly items?: readonly Shape[] }
  | { readonly kind: "promise"; readonly of: Shape }
  /** A built-in method of which we know the result. */
  | { readonly kind: "builtin"; readonly returns: Shape };

export const UNKNOWN: Shape = { kind: "unknown" };
export const NOTHING: Shape = { kind: "nothing" };
export const FOREIGN: Value = { kind: "foreign" };
export const OPAQUE: Value = { kind: "opaque" };
export const PRIMITIVE: Value = { kind: "primitive" };
export const ANY_ARRAY: Value = { kind: "array", element: UNKNOWN };

/** Something in the project that has members. */
export interface Structure {
  readonly flavour: "object" | "interface" | "function" | "class" | "instance";
  /** The same for each analysis of one file. */
  readonly id: string;
  /** Where its node starts. */
  readonly origin: { readonly file: string; readonly start: number };
  readonly members: Map<string, Member[]>;
  /** What it extends or spreads, the strongest first. A spread may itself be absent. */
  readonly bases: Member[];
  readonly interfaces: Shape[];
  absent: Condition;
  /** What the config's `flags` say of its members. */
  stated?: Map<string, Held>;
  /** An intersection, whose bases are types. */
  isType?: boolean;
  /** What `new` gives. */
  instance?: Structure;
  returns?: Shape;
  /** A function under `@Inline`. */
  inline?: boolean;
  async?: boolean;
  generator?: boolean;
}

export interface Member {
  readonly absent: Condition;
  readonly shape: Shape;
  /** Where it serves only some uses. A re-export cannot tell whether it is a type or a value, so it adds `any`. */
  readonly role?: "get" | "set" | "type" | "value" | "any";
  /** `signature` promises a member and gives none; `assigned` is one that nothing declares. */
  readonly form?: "signature" | "assigned";
  readonly optional?: boolean;
  /** It says that it overrides something, by the keyword or by calling `super`. */
  readonly overrides?: boolean;
  /** Where it is marked `@ImplementationOwner`, and so on no device. */
  readonly ownerAt?: Place;
  /** What is known of its value, and of what calling it gives, so long as nothing else is stored in it. */
  readonly holds?: Held;
  readonly gives?: Held;
  /** It starts with no value. The condition is when its own file loses one that it would have got. */
  readonly slot?: Condition;
  /** It can be absent only for the value that it starts with, so that any other may take its place. */
  readonly unset?: boolean;
  /** Who may store in it: nobody, its own file, or code that names it. By default, whoever gets the object. */
  readonly closed?: "frozen" | "private" | "readonly";
  /** Where the assignment starts that declares it. */
  readonly start?: number;
}

export type Use = "read" | "write" | "type" | "any";

/** A condition that only the linker can spell out. */
export type Question = { readonly kind: "question"; readonly shape: Shape; readonly home: ModuleFacts } & (
  | { readonly asks: "is module absent" | "is callable" }
  | (Narrowing & {
      readonly asks: "is member absent" | "may member be absent";
      readonly name: string;
      readonly use: Use;
    })
  | {
      readonly asks: "has trait";
      readonly name: string;
      readonly isCall: boolean;
      readonly trait: Trait;
      /** Asks for the truth of this comparison of the value. */
      readonly comparison?: Comparison;
    }
  | { readonly asks: "is unreplaced"; readonly name: string }
  /** The linker's own, for what is spelt out only once a gate has opened. */
  | { readonly asks: "later"; readonly spell: () => Condition }
);

/** Rules out some of the objects that a receiver might be. */
export interface Narrowing {
  /** The receiver came from a method that, unless the project has one of this name, makes an array or a string. */
  readonly madeBy?: string;
  /** A class has an interface's type only if it says so, and not by merely fitting it. */
  readonly declaredOnly?: boolean;
  /** The member is read into and not called, so it is a field and no method. */
  readonly isRead?: boolean;
  /** How the member is spelt, for one that only an assignment declares. */
  readonly path?: string;
}

export function emptyFacts(file: string, absent: Condition): ModuleFacts {
  const lists = { stars: [], replacements: [], structures: [], escapes: [] };
  return { file, absent, exports: new Map(), writes: new Map(), isCommonJs: false, ...lists };
}

export function memberOf(of: Shape, name: string, use: Use = "read"): Shape {
  return of.kind === "unknown" || of.kind === "foreign" ? of : { kind: "member", of, name, use };
}

export function derived(kind: Derivation, of: Shape): Shape {
  return of.kind === "unknown" ? of : { kind, of };
}

export function either(options: readonly Shape[]): Shape {
  if (options.includes(UNKNOWN)) return UNKNOWN;
  return options.length === 1 ? options[0]! : { kind: "either", options };
}

export function rather(first: Shape, second: Shape | undefined): Shape {
  if (!second || second === UNKNOWN) return first;
  return first === UNKNOWN ? second : { kind: "rather", first, second };
}

export function exactly(structure: Structure): Extract<Value, { kind: "structure" }> {
  return { kind: "structure", structure, exact: true };
}

export function addMember(members: Map<string, Member[]>, name: string, member: Member): void {
  const namesakes = members.get(name);
  if (namesakes) namesakes.push(member);
  else members.set(name, [member]);
}
