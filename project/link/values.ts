import { every, NEVER } from "../conditions/condition";
import { type Derivation, exactly, FOREIGN, type Member, type ModuleFacts, OPAQUE, UNKNOWN } from "../facts";
import type { Shape, Structure, Use, Value } from "../facts";
import { builtinMember } from "../shapes/builtins";
import { type Found, foundAmong, layered, MOST_OPTIONS, NOT_FOUND, through } from "./found";
import { Stars } from "./stars";
import { call, run, type Task } from "./trampoline";

/** All that a shape may be, `null` and `undefined` aside; nothing where that is not known. */
export type Values = readonly Value[] | undefined;

export type ImportShape = Extract<Shape, { kind: "import" }>;
export type Importer = (shape: ImportShape) => ModuleFacts | "foreign" | "unknown";

const UNKNOWN_BEYOND: Found = { ...NOT_FOUND, beyond: "unknown" };

/** Follows shapes across files to the classes, objects and modules that they stand for. */
export class Resolver {
  private readonly resolved = new WeakMap<Shape, Values>();
  private readonly lookups = new WeakMap<Structure | ModuleFacts, Map<string, Found>>();
  private readonly stars: Stars;

  constructor(private readonly importer: Importer) {
    this.stars = new Stars(({ shape }) => importer(shape as ImportShape));
  }

  valuesOf(shape: Shape): Values {
    return this.resolved.has(shape) ? this.resolved.get(shape) : run(this.resolve(shape));
  }

  /** Like `valuesOf`, with a CommonJS module standing for what `module.exports` was set to. */
  calleesOf(shape: Shape): Values {
    const values = this.valuesOf(shape);
    return values?.[0]?.kind === "module" ? run(this.resolveCallee(shape)) : values;
  }

  find(value: Value, name: string, use: Use): Found {
    const owner = value.kind === "structure" ? value.structure : value.kind === "module" ? value.facts : undefined;
    return (owner && this.lookups.get(owner)?.get(`${use} ${name}`)) ?? run(this.lookUp(value, name, use));
  }

  private *resolve(shape: Shape): Task<Values> {
    if (this.resolved.has(shape)) return this.resolved.get(shape);
    // Whatever depends on itself is unknown.
    this.resolved.set(shape, undefined);
    const values = yield* this.compute(shape);
    this.resolved.set(shape, values);
    return values;
  }

  private *compute(shape: Shape): Task<Values> {
    switch (shape.kind) {
      case "unknown":
        return undefined;
      case "nothing":
        return [];
      case "alias":
        return yield* call(this.resolve(shape.target));
      case "either":
        return yield* this.resolveAll(shape.options);
      case "rather": {
        const first = yield* call(this.resolve(shape.first));
        const tellsAll =
          first?.length && first.every((value) => value.kind === "module" || ("exact" in value && value.exact));
        return tellsAll ? first : ((yield* call(this.resolve(shape.second))) ?? first);
      }
      case "import": {
        const facts = this.importer(shape);
        return facts === "unknown" ? undefined : [facts === "foreign" ? FOREIGN : { kind: "module", facts }];
      }
      case "member":
        return yield* this.resolveMember(shape.of, shape.name, shape.use);
      case "instance":
      case "typed":
      case "alike":
      case "result":
      case "awaited":
      case "fulfilled":
      case "partial":
      case "element": {
        const keepsModule = shape.kind === "awaited" || shape.kind === "alike" || shape.kind === "partial";
        const sources = yield* call(keepsModule ? this.resolve(shape.of) : this.resolveCallee(shape.of));
        return sources?.length ? yield* this.resolveAll(sources.map((value) => derive(shape.kind, value))) : undefined;
      }
      default:
        return [shape];
    }
  }

  private *resolveAll(shapes: readonly Shape[]): Task<Values> {
    const all = new Set<Value>();
    for (const shape of shapes) {
      const values = yield* call(this.resolve(shape));
      if (!values) return undefined;
      for (const value of values) all.add(value);
    }
    return all.size > MOST_OPTIONS ? undefined : [...all];
  }

  private *resolveCallee(shape: Shape, passed: Set<ModuleFacts> = new Set()): Task<Values> {
    const values = yield* call(this.resolve(shape));
    const facts = values?.length === 1 && values[0]!.kind === "module" ? values[0]!.facts : undefined;
    if (!facts?.replacements.length || passed.has(facts)) return values;
    const options = facts.replacements.map((replacement) => replacement.shape);
    return yield* call(this.resolveCallee({ kind: "either", options }, passed.add(facts)));
  }

  private *resolveMember(of: Shape, name: string, use: Use): Task<Values> {
    const owners = yield* call(name === "prototype" ? this.resolveCallee(of) : this.resolve(of));
    if (!owners?.length) return undefined;
    const shapes: Shape[] = [];
    for (const owner of owners) {
      const instance = owner.kind === "structure" && name === "prototype" ? owner.structure.instance : undefined;
      if (instance) shapes.push(exactly(instance));
      else if (owner.kind !== "structure" && owner.kind !== "module") shapes.push(builtinMember(owner, name));
      else shapes.push(...shapesOf(yield* call(this.lookUp(owner, name, use)), owner));
    }
    const values = yield* this.resolveAll(shapes);
    if (!owners.some((owner) => owner.kind === "structure" && owner.typed)) return values;
    // Anything may fit a type, and hold a record of its own there.
    const isRecord = (value: Value): boolean =>
      value.kind === "structure" && value.exact && value.structure.flavour === "object";
    return values?.map((value) => (isRecord(value) ? (derive("alike", value) as Value) : value));
  }

  private *lookUp(value: Value, name: string, use: Use): Task<Found> {
    if (value.kind !== "structure" && value.kind !== "module") return { ...NOT_FOUND, beyond: "foreign" };
    const owner = value.kind === "structure" ? value.structure : value.facts;
    if (!this.lookups.has(owner)) this.lookups.set(owner, new Map());
    const known = this.lookups.get(owner)!;
    const key = `${use} ${name}`;
    if (!known.has(key)) {
      known.set(key, UNKNOWN_BEYOND);
      known.set(
        key,
        yield* "exports" in owner ? this.lookUpExport(owner, name, use) : this.lookUpMember(owner, name, use),
      );
    }
    return known.get(key)!;
  }

  private *lookUpMember(structure: Structure, name: string, use: Use): Task<Found> {
    const own = foundAmong(structure.members.get(name), use);
    const isDeclared = ({ members }: Found): boolean => members.some(({ form }) => form !== "assigned");
    if (name.startsWith("#") || (own.absent === NEVER && isDeclared(own))) return own;
    const isCopy = structure.flavour === "object" && !structure.isType;
    const inherited = yield* this.lookUpBehind(structure.bases, name, use, isCopy);
    // `this.name = …` writes to a member that a base class declares; it does not make another.
    return layered(!isDeclared(own) && inherited.some(isDeclared) ? inherited : [own, ...inherited]);
  }

  private *lookUpBehind(ways: readonly Member[], name: string, use: Use, isCopy = false): Task<Found[]> {
    const layers: Found[] = [];
    for (const way of ways) {
      const values = yield* call(this.resolve(way.shape));
      const value = values?.length === 1 ? values[0]! : undefined;
      let found = value ? yield* call(this.lookUp(value, name, use)) : UNKNOWN_BEYOND;
      if (value?.kind === "structure" && value.partial)
        found = { ...found, members: found.members.map((member) => ({ ...member, optional: true })) };
      // Anything may fit a type, and bring members of its own into a copy.
      const isOpen = isCopy && value?.kind === "structure" && value.typed;
      layers.push(through(way.absent, isOpen ? { ...found, beyond: "unknown" } : found));
    }
    return layers;
  }

  private *lookUpExport(facts: ModuleFacts, name: string, use: Use): Task<Found> {
    const own = name === "default" ? foundAmong(facts.exports.get(name), use) : this.stars.find(facts, name, use);
    if (!facts.isCommonJs) return own;
    const found = layered([own, ...(yield* this.lookUpBehind(facts.replacements, name, use))]);
    if (name !== "default" || found.members.length > 0) return found;
    const absent =
      facts.replacements.length > 0 ? every(facts.replacements.map((replacement) => replacement.absent)) : NEVER;
    return { members: [{ absent, shape: { kind: "module", facts } }], absent, beyond: "nothing" };
  }
}

function shapesOf({ members, beyond }: Found, owner: Value): Shape[] {
  if (members.length === 0) return [owner.kind === "module" && beyond === "foreign" ? FOREIGN : UNKNOWN];
  return members.length > MOST_OPTIONS ? [UNKNOWN] : members.map(({ shape }) => shape);
}

function derive(derivation: Derivation, value: Value): Shape {
  const structure = value.kind === "structure" ? value.structure : undefined;
  const partial = value.kind === "structure" && value.partial;
  const isForeign = value.kind === "foreign" || value.kind === "opaque";
  switch (derivation) {
    case "instance":
      return structure?.instance ? exactly(structure.instance) : isForeign ? OPAQUE : UNKNOWN;
    case "typed":
      if (structure)
        return { kind: "structure", structure: structure.instance ?? structure, exact: false, typed: true, partial };
      return isForeign ? OPAQUE : value;
    case "alike":
      return structure ? { kind: "structure", structure, exact: false, typed: true, partial } : value;
    case "partial":
      return value.kind === "structure" ? { ...value, partial: true } : value;
    case "result":
      return (value.kind === "builtin" ? value.returns : structure?.returns) ?? UNKNOWN;
    case "awaited":
      return value.kind === "promise" ? value.of : isForeign ? UNKNOWN : value;
    case "fulfilled":
      return value.kind === "promise" ? value.of : UNKNOWN;
    case "element":
      return "element" in value && value.element ? value.element : value.kind === "primitive" ? value : UNKNOWN;
  }
}

const LONGEST_LOOK_BACK = 16;

/** The import that a shape is reached from, if it plainly is. */
export function importBehind(shape: Shape): ImportShape | undefined {
  let root = shape;
  for (let steps = 0; steps < LONGEST_LOOK_BACK && root.kind !== "import"; steps++) {
    if (root.kind === "alias") root = root.target;
    else if ("of" in root) root = root.of;
  }
  return root.kind === "import" ? root : undefined;
}
