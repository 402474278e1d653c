/* A hole is an `undefined` that absence leaves where the program had a value. This finds where one is made. */
import * as t from "@babel/types";
import { describe, pathOf } from "../../syntax/describe";
import { type Access, isAccess, stringValue, unwrap } from "../../syntax/nodes";
import { STORES_ENTRY } from "../../syntax/registries";
import { constantValue } from "../../syntax/scopes";
import { followsProbe } from "../absence/allowance";
import { receiverOf } from "../absence/chains";
import { isNothing } from "../absence/context";
import { declaratorAbsent, firstValueLost } from "../absence/declarations";
import { isModuleLoad } from "../absence/effects";
import { absent } from "../absence/expressions";
import type { Blank } from "../absence/proofs";
import { excluded, tagged } from "../absence/reachability";
import { assignmentsTo, isLost, isOptionalValue } from "../absence/slots";
import { truthOf } from "../absence/truth";
import { type Analysis } from "../analysis/analysis";
import { isCallable, isMemberAbsent } from "../analysis/questions";
import { and, type Condition, NEVER, not, or, some } from "../conditions/condition";
import type { FileView } from "../file-view";
import {
  entryOf,
  isOwnKey,
  maySpell,
  type Reached,
  routeOf,
  type Spot,
  type Start,
  type Trace,
  unmadeEntry,
} from "../flow";
import { namesOf } from "../link/hierarchy";
import { shapeOf } from "../shapes/expressions";
import { accessKey, constantKey } from "../shapes/keys";
import { assignmentHole, followsAssignment } from "./assignment-holes";
import { lookUpHole } from "./entries";
import type { Findings } from "./finding";
import { memberHole } from "./member-holes";
import { setterHole } from "./setter-holes";

export interface Hole {
  /** Where it is told, and in what words. */
  at: t.Node;
  subject: string;
  when: Condition;
  /** The code that must stay for it to count, if that is not right around it. */
  around?: t.Node;
  from: t.Node;
  /** The file of `from`, if it is another. */
  there?: Analysis;
  start: Start;
  path: string[];
  /** The absent value, for which there could be a fallback. */
  value?: t.Node | null;
  /** The member that is left without a value, if other objects may have none of that name either. */
  member?: string;
  /** The global that is left without one. */
  global?: string;
  /** Leaves out the reads that are dealt with where they stand. */
  counts?: (read: Reached, found: Trace) => boolean;
  /** The same among the reads that are only guessed. */
  isJudgedInPlace?: (read: Spot) => boolean;
  /** What else must hold, of all that the trace finds. */
  holds?: (found: Trace) => Condition;
  /** When a use stays, where more is known of that than what goes around it. */
  stays?: (use: Spot) => Condition | undefined;
  /** Code that the trace cannot follow counts as needing it. */
  isNeededUnseen?: boolean;
  /** The member stays and only its value goes, so types, and receivers that are only guessed, do not count. */
  isDeclaredStill?: boolean;
  blank?: Blank;
  /** Another way to follow it, where this one finds no reader. */
  orElse?: Hole;
  /** How to mend it where it is made, if not by a fallback. */
  fix?: string;
}

export function holeAt(analysis: Analysis, findings: Findings, view: FileView, node: t.Node): Hole | undefined {
  const parent = analysis.parentOf(node);
  if (t.isObjectExpression(parent) || t.isClassBody(parent) || t.isJSXAttribute(node))
    return memberHole(analysis, view, node, parent);
  if (t.isArrayExpression(parent) && t.isExpression(node)) {
    const path = [String((parent.elements as t.Node[]).indexOf(node))];
    // The absent value of a pair is told whoever reads it.
    const isPaired = parent.elements.length === 2 && path[0] === "1" && t.isArrayExpression(analysis.parentOf(parent));
    const when = or(isPaired ? NEVER : absent(analysis, node), tagged(analysis, node));
    // A tag asks for the later elements to move up, so an index may still find one.
    const movesUp = tagged(analysis, node) !== NEVER && parent.elements.at(-1) !== node;
    const isFarAway = ({ node: read }: Spot): boolean => !t.isMemberExpression(read) || !movesUp;
    return {
      at: node,
      subject: "this element",
      when,
      from: parent,
      start: "expression",
      path,
      value: node,
      counts: isFarAway,
    };
  }
  if (t.isLogicalExpression(parent) && parent.right === node && parent.operator !== "&&" && !t.isLiteral(parent.left)) {
    const isNeeded = (): Condition => and(not(absent(analysis, parent)), not(isSureFunction(analysis, parent.left)));
    const when = absent(analysis, node) === NEVER ? NEVER : and(absent(analysis, node), isNeeded());
    return { at: node, subject: "this fallback", when, from: parent, start: "expression", path: [], value: node };
  }
  if (t.isConditionalExpression(parent) && parent.test !== node && !isNothing(analysis, node)) {
    // Where a rule or a flag skips the branch, the `null` is its author's own.
    const isSkipped = (): Condition => truthOf(analysis, parent.test)[node === parent.consequent ? "falsy" : "truthy"];
    const gone = absent(analysis, node);
    const when = gone === NEVER ? NEVER : and(gone, isOptionalValue(analysis, parent), not(isSkipped()));
    const blank = [parent.consequent, parent.alternate].some((one) => t.isNullLiteral(one)) ? "null" : "undefined";
    return { at: node, subject: "this branch", when, from: parent, start: "expression", path: [], value: node, blank };
  }
  if (t.isAssignmentPattern(parent) && parent.right === node)
    return {
      at: node,
      subject: "this default value",
      when: absent(analysis, node),
      blank: "undefined",
      from: parent.left,
      start: "name",
      path: [],
      value: node,
    };
  if (t.isVariableDeclarator(node) && node.init && analysis.scopes.bindingOf(node.id)?.writes) {
    const lost = firstValueLost(analysis, node);
    const when =
      lost === NEVER ? NEVER : and(lost, not(declaratorAbsent(analysis, node)), not(hasDefault(analysis, node)));
    const isEarly = (read: Spot): boolean => !followsAssignment(read);
    return {
      at: node,
      subject: `the first value of ${describe(node)}`,
      when,
      from: node.id,
      start: "name",
      path: [],
      value: node.init,
      counts: isEarly,
    };
  }
  if (t.isCallExpression(node))
    return lookUpHole(analysis, view, node) ?? entryHole(analysis, node) ?? setterHole(analysis, findings, view, node);
  if (isAccess(node)) return exportHole(analysis, view, node);
  return t.isAssignmentExpression(node) ? assignmentHole(analysis, findings, view, node) : undefined;
}

/** `actions[name]()`, where `actions` is a module that has lost an export. */
function exportHole(analysis: Analysis, view: FileView, access: Access): Hole | undefined {
  if (!isBlindRead(analysis, access) || isOwnKey(analysis, access)) return undefined;
  const shape = shapeOf(analysis, access.object);
  analysis.finish();
  const { linker } = view.snapshot;
  const names = linker.modulesBehind([shape]).flatMap((module) => [...namesOf(module, linker.resolver)]);
  const spelt = names.filter((name) => maySpell(analysis, access.property, name));
  const when = some(spelt.map((name) => isMemberAbsent(analysis, shape, name, "read")));
  return { at: access, subject: "an export that this key may name", when, from: access, start: "expression", path: [] };
}

/** A member of an import, by a key that is computed at run time. */
export function isBlindRead(analysis: Analysis, access: Access): boolean {
  const binding = access.computed ? analysis.scopes.bindingOf(unwrap(access.object)) : undefined;
  const isLoaded =
    !!binding && (binding.declarations[0]!.kind === "import" || isModuleLoad(analysis, constantValue(binding)));
  return isLoaded && accessKey(analysis, access) === undefined;
}

/** `parts.set("sound", absent)` or `register("sound", absent)` goes, and a reader of "sound" then gets nothing. */
function entryHole(analysis: Analysis, call: t.CallExpression): Hole | undefined {
  const [first, second, third] = call.arguments;
  const value = third && stringValue(first) === undefined ? third : second;
  if (!value || absent(analysis, value) === NEVER) return undefined;
  const key = value === third ? (stringValue(second) ?? constantKey(analysis, second!)) : stringValue(first);
  if (key === undefined || !STORES_ENTRY.test(pathOf(call.callee)?.split(".").at(-1) ?? "")) return undefined;
  const when = and(absent(analysis, value), not(absent(analysis, call.callee)));
  const entry = {
    at: value,
    around: analysis.scopes.closest(call, t.isBlock),
    subject: `the entry '${key}'`,
    when,
    value,
  };
  // `Reflect.set(player, "sound", absent)`.
  if (value === third)
    return {
      ...entry,
      when: and(when, not(absent(analysis, first!))),
      from: unwrap(first!),
      start: "holder",
      path: [key],
    };
  const holder = receiverOf(call);
  const stored: Hole = { ...entry, from: value, start: "argument", path: [unmadeEntry(key)] };
  if (!holder) return stored;
  // A registry's own look-up takes any key, and its callers have been asked for this one.
  const isByName = (use: Reached, { computed }: Trace): boolean => !routeOf(use).some(({ node }) => computed.has(node));
  return { ...entry, from: holder, start: "holder", path: [entryOf(key)], orElse: { ...stored, counts: isByName } };
}

/** When `if (!x) x = other` stays, and stands in for the first value. */
function hasDefault(analysis: Analysis, { id }: t.VariableDeclarator): Condition {
  const defaults = assignmentsTo(analysis, analysis.scopes.bindingOf(id)!).filter(
    (one) => one && followsProbe(analysis, one),
  );
  return some(defaults.map((one) => not(or(excluded(analysis, one!), isLost(analysis, one!.right)))));
}

/** An option or a parameter is not, whatever function type it is declared with. */
function isSureFunction(analysis: Analysis, node: t.Node): Condition {
  if (t.isLogicalExpression(node) && node.operator !== "&&")
    return or(isSureFunction(analysis, node.left), isSureFunction(analysis, node.right));
  if (isAccess(node) && t.isObjectExpression(constantValue(analysis.scopes.bindingOf(node.object))))
    return isCallable(analysis, shapeOf(analysis, node));
  const binding = analysis.scopes.bindingOf(node);
  const declared = binding?.declarations[0]!.node;
  const isNamed =
    t.isModuleSpecifier(declared) ||
    t.isFunction(declared) ||
    t.isClass(declared) ||
    t.isFunction(constantValue(binding));
  return isNamed && !binding!.writes ? isCallable(analysis, shapeOf(analysis, node)) : NEVER;
}
