import type { Place } from "../diagnostics";
import type { Condition, Truth } from "./conditions/condition";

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
 * `fulfilled` is `awaited` for what must be a promise.
 */
export type Derivation = "instance" | "typed" | "alike" | "result" | "awaited" | "fulfilled" | "element";

export type Loader = "import" | "require";

/** A shape that needs no more resolving. */
export type Value =
  /** `exact` rules out subclasses. */
  | { readonly kind: "structure"; readonly structure: Structure; readonly exact: boolean }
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
  /** For an exported constant such as `rule("mp3")`. */
  readonly truth?: Truth;
  /** For an exported variable: when it stays, and all its values go. */
  readonly valueless?: Condition;
}

export type Use = "read" | "write" | "type" | "any";

export type ExportState = "truthy" | "falsy" | "valueless";

/** A condition that only the linker can spell out. */
export type Question = { readonly kind: "question"; readonly shape: Shape; readonly home: ModuleFacts } & (
  | { readonly asks: "is module absent" | "is callable" }
  | (Narrowing & {
      readonly asks: "is member absent" | "may member be absent" | `is export ${ExportState}`;
      readonly name: string;
      readonly use: Use;
    })
);

/** Rules out some of the objects that a receiver might be. */
export interface Narrowing {
  /** The receiver came from a method that, unless the project has one of this name, makes an array or a string. */
  readonly madeBy?: string;
  /** A class has an interface's type only if it says so, and not by merely fitting it. */
  readonly declaredOnly?: boolean;
  /** The member is read into and not called, so it is a field and no method. */
  readonly isRead?: boolean;
}

export function emptyFacts(file: string, absent: Condition): ModuleFacts {
  const lists = { stars: [], replacements: [], structures: [], escapes: [] };
  return { file, absent, exports: new Map(), isCommonJs: false, ...lists };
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
