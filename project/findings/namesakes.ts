/* Where a trace has lost an object, an unknown receiver that is asked for its member may be it. This weighs which. */
import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { nameOf, pathOf } from "../../syntax/describe";
import { type Access, accessedName, isAccess, unwrap } from "../../syntax/nodes";
import { accessOf } from "../../syntax/roles";
import { walk } from "../../syntax/walk";
import { isAllowedAs, isAllowedFor } from "../absence/allowance";
import { throwsOnNothing, wrapped } from "../absence/context";
import { type Analysis, once } from "../analysis/analysis";
import { exactly, type Member, type Shape, type Value } from "../facts";
import type { FileView } from "../file-view";
import { wordOf } from "../files/words";
import { type Spot, treeOf } from "../flow";
import type { Holder } from "../link/hierarchy";
import { ask } from "../results/visits";
import { patternShape } from "../shapes/bindings";
import { GLOBAL_OBJECTS, globalPathOf } from "../shapes/builtins";
import { globalNamedBy, receiverShape, shapeOf } from "../shapes/expressions";
import { accessKey, memberKey } from "../shapes/keys";
import { ownedStructure } from "../shapes/structures";
import type { Hole } from "./holes";

const MOST_FILES = 24;
/** Files are ranked by how many of the object's other members they spell, of which this many count. */
const MOST_RANKING_NAMES = 8;
/** A name that no more objects than this declare says something by itself. */
const MOST_DECLARERS = 4;
/** An object with fewer members than this may be part of any type. */
const FEWEST_SHARED = 4;

/** By name: each access to a member, and each target of a pattern that takes one. */
const memberReads = once((analysis: Analysis) => {
  const byName = new Map<string | undefined, t.Node[]>();
  for (const node of analysis.scopes.ofType(
    "MemberExpression",
    "OptionalMemberExpression",
    "ObjectProperty",
    "JSXMemberExpression",
  )) {
    const parent = analysis.parentOf(node);
    if (isAccess(node)) remember(byName, accessKey(analysis, node), () => []).push(node);
    else if (t.isJSXMemberExpression(node)) remember(byName, node.property.name, () => []).push(node);
    else if (t.isObjectProperty(node) && t.isObjectPattern(parent) && !t.isAssignmentPattern(node.value))
      remember(byName, memberKey(analysis, node), () => []).push(node.value);
  }
  return byName;
});

function* readsOf(
  view: FileView,
  home: Analysis,
  name: string,
  hints: string[],
  isSet = false,
): Generator<Spot & { of: Shape }> {
  const spellers = hints.slice(0, MOST_RANKING_NAMES).map((hint) => ask(view, "spellers", wordOf(hint)));
  const rank = (file: string): number =>
    file === home.file ? Infinity : spellers.filter((set) => set.has(file)).length;
  const files = [...ask(view, "spellers", wordOf(name))].sort().sort((a, b) => rank(b) - rank(a));
  for (const file of files.slice(0, MOST_FILES)) {
    const analysis = treeOf(view, home, file);
    for (const node of (analysis && memberReads(analysis).get(name)) ?? []) {
      if ((isAccess(node) && accessOf(node, analysis!.scopes.parents) !== "read") !== isSet) continue;
      const of = t.isJSXMemberExpression(node)
        ? shapeOf(analysis!, node.object)
        : isAccess(node)
          ? receiverShape(analysis!, node)
          : patternShape(analysis!, patternOf(analysis!, node)!);
      analysis!.finish();
      yield { analysis: analysis!, node, of };
    }
  }
}

/** The reads of `name` on unknown receivers that throw if it has no value. */
export function* unknownReads(view: FileView, home: Analysis, name: string): Generator<Spot> {
  for (const read of readsOf(view, home, name, [])) {
    if (!throwsOnNothing(read.analysis, read.node) || isAllowedFor(read.analysis, read.node)) continue;
    if (!view.snapshot.linker.resolver.valuesOf(read.of)?.length) yield read;
  }
}

/** The reads of a global that throw if it is not there. Its bare name does wherever it stands, but under `typeof`. */
export function* globalReads(view: FileView, home: Analysis, name: string): Generator<Spot> {
  for (const file of [...ask(view, "spellers", wordOf(name))].sort().slice(0, MOST_FILES)) {
    const analysis = treeOf(view, home, file);
    if (!analysis) continue;
    const isBare = (node: t.Node): boolean =>
      analysis.scopes.isGlobal(node, name) && !t.isUnaryExpression(analysis.parentOf(node), { operator: "typeof" });
    const isNeeded = (node: t.Node): boolean =>
      globalNamedBy(analysis, node) === name && throwsOnNothing(analysis, node);
    const isTested = (node: t.Node): boolean =>
      isAllowedFor(analysis, node) ||
      GLOBAL_OBJECTS.some((object) =>
        isAllowedAs(analysis, node, t.memberExpression(t.identifier(object), t.identifier(name))),
      );
    const names = [...analysis.scopes.references.values()].flatMap(({ id, access }) => (access === "read" ? id : []));
    for (const node of [...names.filter(isBare), ...(memberReads(analysis).get(name) ?? []).filter(isNeeded)])
      if (!isTested(node)) yield { analysis, node };
  }
}

/** The reads that may take the hole's member from its object. `isAlike` where more than the name speaks for that. */
export function* likelyReads(view: FileView, home: Analysis, hole: Hole): Generator<{ read: Spot; isAlike: boolean }> {
  const { linker } = view.snapshot;
  const name = hole.path[0]!;
  const holder = exactly(ownedStructure(home, { node: hole.from, side: hole.start === "own" ? "own" : "instance" }));
  home.finish();
  const { members } = linker.resolver.find(holder, name, "read");
  const isRare = once(
    () => (!hole.value || t.isClass(hole.from)) && linker.declarersOf(name, home.home, "all").length <= MOST_DECLARERS,
  );
  const hints = [...holder.structure.members.keys()].filter((other) => other !== name);
  for (const read of readsOf(view, home, name, hints, t.isMethod(hole.at, { kind: "set" }))) {
    const types = linker.resolver.valuesOf(read.of) ?? [];
    if (types.length > 0 && !types.some((type) => fitsType(view, holder, type, name))) continue;
    if (read.analysis === home && isMadeFrom(home, hole.at, read.node)) continue;
    const likeness = likenessOf(read.analysis, view, read.node, name, holder);
    if (likeness === "unlike" || members.some(({ shape }) => isUsedOtherwise(view, read, shape))) continue;
    const isAlike = likeness === "alike" || types.length > 0 || isNamedAlike(home, hole.from, read.node);
    if (isAlike || isRare(home)) yield { read, isAlike };
  }
}

/** The receiver has only a declared type, which names the member, and one of the two has all of the other. */
function fitsType(
  { snapshot: { linker } }: FileView,
  holder: Value & { kind: "structure" },
  type: Value,
  name: string,
): boolean {
  if (type.kind !== "structure" || type.structure.flavour !== "interface") return false;
  const names = (member: string): boolean => linker.resolver.find(type, member, "read").members.length > 0;
  if (!names(name)) return false;
  const own = [...holder.structure.members.keys()];
  return linker.suspects.fits(holder, type.structure) || (own.length >= FEWEST_SHARED && own.every(names));
}

/** `md.inline.parse` does not read an `inline` that was to be `{ rules }`. */
function isUsedOtherwise({ snapshot: { linker } }: FileView, { analysis, node }: Spot, lost: Shape): boolean {
  const uses = isAccess(node) ? [node] : (analysis.scopes.bindingOf(node)?.references.map(({ id }) => id) ?? []);
  const asked = uses.flatMap((use) => {
    const user = analysis.parentOf(wrapped(analysis, use));
    return t.isMemberExpression(user) && unwrap(user.object) === use ? (accessedName(user) ?? []) : [];
  });
  const values = asked.length > 0 ? (linker.resolver.valuesOf(lost) ?? []) : [];
  const isPlain = (value: Value): boolean =>
    value.kind === "structure" &&
    value.exact &&
    value.structure.members.size > 0 &&
    value.structure.flavour !== "function";
  return (
    values.length > 0 &&
    values.every((value) => isPlain(value) && !asked.some((name) => mayHave(linker.resolver, value, name)))
  );
}

/** `{ client: context.client }` is used like `context`, and is not it. */
function isMadeFrom({ scopes }: Analysis, member: t.Node, read: t.Node): boolean {
  const sourceOf = (node: t.Node | undefined): unknown =>
    node && isAccess(node) && scopes.bindingOf(unwrap(node.object));
  const source = sourceOf(t.isObjectProperty(member) ? unwrap(member.value) : undefined);
  return !!source && source === sourceOf(read);
}

/** `{ options: { quotes } }` and `md.options.quotes`. */
function isNamedAlike(analysis: Analysis, object: t.Node, read: t.Node): boolean {
  const holder = t.isClass(object) ? object : analysis.parentOf(wrapped(analysis, object));
  const lastName = (path: string | undefined): string | undefined => path?.split(".").at(-1)!.toLowerCase();
  const name = isAccess(read) ? lastName(pathOf(read.object)) : undefined;
  return name !== undefined && name === lastName(nameOf(holder));
}

function mayHave(resolver: FileView["snapshot"]["linker"]["resolver"], holder: Value, name: string): boolean {
  const { members, beyond } = resolver.find(holder, name, "any");
  return members.length > 0 || name in Object.prototype || beyond !== "nothing";
}

/** What the other members that are taken from a receiver say of its being this object. */
export function likenessOf(
  analysis: Analysis,
  view: FileView,
  read: t.Node,
  name: string,
  holder: Holder,
): "alike" | "unlike" | "unknown" {
  const { resolver, writes } = view.snapshot.linker;
  const global = globalBehind(analysis, read);
  if (global !== undefined && !writes.isGlobal(global, analysis.home)) return "unlike";
  const others = [...otherMembers(analysis, read)].filter(([other]) => other !== name);
  const had = others.filter(([other]) => resolver.find(holder, other, "any").members.length > 0);
  const strange = others.filter(([other]) => !mayHave(resolver, holder, other));
  // A field may be optional or added later, but a method that is called must be there.
  if (strange.some(([, isCalled]) => isCalled) || strange.length > had.length) return "unlike";
  if (had.length > strange.length) return "alike";
  return isHeldOtherwise(analysis, view, read, holder) ? "unlike" : "unknown";
}

/** The receiver is a member, as in `x.values_.has(…)`, and all that declare one of that name give it something else. */
function isHeldOtherwise(
  analysis: Analysis,
  { snapshot: { linker } }: FileView,
  read: t.Node,
  holder: Holder,
): boolean {
  const receiver = isAccess(read) ? unwrap(read.object) : undefined;
  const name = receiver && isAccess(receiver) ? accessedName(receiver) : undefined;
  if (name === undefined || holder.kind !== "structure" || holder.structure.flavour !== "instance") return false;
  const members = linker.declarersOf(name, analysis.home, "all").flatMap(({ members: all }) => all.get(name)!);
  const isBuiltIn = (value: Value): boolean => value.kind !== "structure" && value.kind !== "module";
  const isOther = ({ shape }: Member): boolean => {
    const values = linker.resolver.valuesOf(shape);
    return !!values?.length && values.every(isBuiltIn);
  };
  return members.length > 0 && members.every(isOther);
}

/** The `Shell` of `window.Shell.host.start`. */
function globalBehind(analysis: Analysis, read: t.Node): string | undefined {
  let root = read;
  while (isAccess(root)) root = unwrap(root.object);
  const isGlobal = root !== read && t.isIdentifier(root) && !analysis.scopes.bindingOf(root);
  return isGlobal ? globalPathOf(pathOf(read) ?? "").split(".")[0] : undefined;
}

/** The pattern of which this is a target, or that declares this name. */
function patternOf(analysis: Analysis, read: t.Node): t.ObjectPattern | undefined {
  const part = analysis.parentOf(analysis.scopes.bindingOf(read)?.declarations[0]!.id ?? read);
  const pattern = t.isObjectProperty(part) ? analysis.parentOf(part) : undefined;
  const own = analysis.parentOf(analysis.parentOf(read));
  return t.isObjectPattern(own) ? own : t.isObjectPattern(pattern) ? pattern : undefined;
}

/** The members that the code around a read takes from the same receiver, and whether it calls each. */
function otherMembers(analysis: Analysis, read: t.Node): Map<string, boolean> {
  const names = new Map<string, boolean>();
  const add = (name: string | undefined, isCalled: boolean): void =>
    void (name !== undefined && names.set(name, isCalled || !!names.get(name)));
  for (const part of (!isAccess(read) && patternOf(analysis, read)?.properties) || [])
    if (t.isObjectProperty(part) && !t.isAssignmentPattern(part.value)) add(memberKey(analysis, part), false);
  const receiver = isAccess(read) ? pathOf(read.object) : undefined;
  if (receiver === undefined) return names;
  const binding = analysis.scopes.bindingOf(unwrap((read as Access).object));
  const around = binding?.writes === 0 ? binding.scope.node : analysis.scopes.closest(read, t.isFunction);
  walk(around ?? analysis.program, (node, parent) => {
    if (!t.isMemberExpression(node) || pathOf(node.object) !== receiver) return;
    if (analysis.scopes.bindingOf(unwrap(node.object)) !== binding) return;
    if (accessOf(node, analysis.scopes.parents) === "read")
      add(accessedName(node), t.isCallExpression(parent) && parent.callee === node);
  });
  return names;
}
