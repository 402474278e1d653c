/* The hole that a member of a class or a record, or a JSX attribute, leaves. */
import * as t from "@babel/types";
import { describe, pathOf } from "../../syntax/describe";
import { isAccess, unwrap } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { isNothing, throwsOnNothing } from "../absence/context";
import { memberAbsent } from "../absence/declarations";
import { absent } from "../absence/expressions";
import { tagged } from "../absence/reachability";
import { insists } from "../absence/slots";
import { type Analysis, remembered } from "../analysis/analysis";
import { isMemberAbsent, isUnreplacedMember, mayMemberBeAbsent } from "../analysis/questions";
import { ALWAYS, and, type Condition, gated, NEVER, not, some } from "../conditions/condition";
import { exactly } from "../facts";
import type { FileView } from "../file-view";
import { isReached, type Reached, routeOf, type Spot, type Trace } from "../flow";
import { shapeOf } from "../shapes/expressions";
import { firstValueOf } from "../shapes/first-values";
import { accessKey, memberKey } from "../shapes/keys";
import { ownerOfThis, sideOf } from "../shapes/owners";
import { ownedStructure } from "../shapes/structures";
import { isGuardedByName, memberBehind, userOf } from "./calls";
import type { Hole } from "./holes";

export function memberHole(analysis: Analysis, view: FileView, member: t.Node, container: t.Node): Hole | undefined {
  const gone = memberAbsent(analysis, member);
  const name = gone === NEVER ? undefined : memberKey(analysis, member);
  if (name === undefined || name.startsWith("#")) return undefined;
  const isPrivate = "accessibility" in member && member.accessibility === "private";
  if (isPrivate && !takesMembersBlindly(analysis, container)) return undefined;
  const isClass = t.isClassBody(container);
  const owner = isClass ? ownerOfThis(analysis, member)! : ({ node: container, side: "own" } as const);
  const isSetter = t.isMethod(member, { kind: "set" });
  // An inherited member, a spread or a namesake may show in its place.
  const when = and(
    gone,
    isMemberAbsent(analysis, exactly(ownedStructure(analysis, owner)), name, isSetter ? "write" : "read"),
  );
  const hasOwnTag = tagged(analysis, member) !== NEVER;
  const value = hasOwnTag
    ? undefined
    : t.isJSXAttribute(member) && t.isJSXExpressionContainer(member.value)
      ? member.value.expression
      : t.isProperty(member)
        ? member.value
        : undefined;
  const isDeclared = isClass || (hasOwnTag && !t.isJSXAttribute(member));
  // The calls that name a declared member are judged where they stand, and so are reads on a class of the project.
  const isJudgedInPlace = (read: Spot): boolean =>
    isSuspected(view, read, name) && (userOf(read.analysis, read.node) !== undefined || readsClass(view, read));
  const counts = (read: Reached, { computed }: Trace): boolean => {
    if (computed.has(read.node))
      return !t.isMethod(member, { kind: "method" }) || userOf(read.analysis, read.node) !== undefined;
    if (isClass && isFarFromKey(read, computed)) return false;
    return !(isJudgedInPlace(read) && (isDeclared || isGuardedByName(read.analysis, read.node, name)));
  };
  // One that starts with nothing is no worse off, so long as something still assigns it.
  const isBare = t.isProperty(member) && isNothing(analysis, member.value);
  const holds = ({ writes }: Trace): Condition => (isBare ? not(some(writes.map(isReached))) : ALWAYS);
  const start = isClass ? sideOf(member) : "own";
  const fix = hasOwnTag
    ? `Put the tag on what needs it too${isSetter || t.isJSXAttribute(member) ? "" : ", or give it an `otherwise`"}.`
    : `Give it a fallback, as in \`value ?? other\`, or put @Existence on ${isClass ? "the class" : "the whole record or element"}.`;
  const subject =
    name.startsWith("[") && "key" in member ? `${describe(member)} '[${pathOf(member.key)}]'` : describe(member);
  return {
    at: member,
    subject,
    when,
    from: owner.node,
    start,
    path: [name],
    value,
    counts,
    isJudgedInPlace,
    holds,
    fix,
  };
}

/** Each is a trace of its own, and one is enough to tell. */
const MOST_SPREAD_MEMBERS = 8;

/** The members that an absent spread would have brought. The readers that they surely get to are told in place. */
export function spreadHoles(analysis: Analysis, view: FileView, spread: t.SpreadElement): Hole[] {
  const [record, gone] = [analysis.parentOf(spread), memberAbsent(analysis, spread)];
  const source = shapeOf(analysis, spread.argument);
  const holder = exactly(ownedStructure(analysis, { node: record, side: "own" }));
  analysis.finish();
  const { resolver } = view.snapshot.linker;
  const [value, other] = resolver.valuesOf(source) ?? [];
  if (value?.kind !== "structure" || other) return [];
  const names = [...value.structure.members].filter(([, [member]]) => !member!.optional).map(([name]) => name);
  return names.slice(0, MOST_SPREAD_MEMBERS).map((name) => ({
    at: spread,
    subject: `this spread, which brings '${name}',`,
    when: and(gone, resolver.find(holder, name, "read").absent),
    from: record,
    start: "own",
    path: [name],
    value: spread.argument,
    counts: () => false,
    isJudgedInPlace: (read) => userOf(read.analysis, read.node) !== undefined,
  }));
}

/** A member that loses its value stays for a write that gives it another. Until that has run, it has none. */
export function firstValueHole(analysis: Analysis, member: t.Node): Hole | undefined {
  const value = t.isProperty(member) && !t.isPattern(analysis.parentOf(member)) ? member.value : undefined;
  const gone = value ? absent(analysis, value) : NEVER;
  const name = gone === NEVER ? undefined : memberKey(analysis, member);
  if (name === undefined) return undefined;
  const container = analysis.parentOf(member);
  const owner = t.isClassBody(container) ? ownerOfThis(analysis, member)! : ({ node: container, side: "own" } as const);
  const isReplaced = not(isUnreplacedMember(analysis, exactly(ownedStructure(analysis, owner)), name));
  return {
    at: member,
    subject: `the first value of ${describe(member)}`,
    when: gated(gone, isReplaced),
    from: owner.node,
    start: owner.side,
    path: [name],
    counts: (read, { computed }) => !computed.has(read.node) && !isGuardedByName(read.analysis, read.node, name),
    isDeclaredStill: true,
    value,
    holds: ({ writes }) => not(some(writes.filter(comesFirst).map(isReached))),
  };
}

/** A write as a file loads or in a constructor, or one that is meant to give what is missing. */
function comesFirst({ analysis, node }: Spot): boolean {
  const [fn, assignment] = [analysis.scopes.closest(node, t.isFunction), analysis.parentOf(node)];
  return (
    !fn ||
    t.isClassMethod(fn, { kind: "constructor" }) ||
    (t.isAssignmentExpression(assignment) && insists(analysis, assignment))
  );
}

/** The read names the member on a receiver that may lack it, and not on one that was only given its value. */
function isSuspected({ snapshot }: FileView, { analysis, node }: Spot, name: string): boolean {
  const source = memberBehind(analysis, node);
  if (source?.name !== name) return false;
  const { receiver, ...narrowing } = source;
  const question = mayMemberBeAbsent(analysis, receiver, name, { ...narrowing, isRead: !userOf(analysis, node) });
  analysis.finish();
  return question.kind === "question" && "use" in question && snapshot.linker.suspects.of(question).length > 0;
}

function readsClass({ snapshot }: FileView, { analysis, node }: Spot): boolean {
  const { receiver } = memberBehind(analysis, node)!;
  analysis.finish();
  const values = throwsOnNothing(analysis, node) ? snapshot.linker.resolver.valuesOf(receiver) : undefined;
  return !!values?.some((value) => value.kind === "structure" && value.structure.flavour !== "interface");
}

/** A class is no table, so a computed key only may name its member. That doubt is not passed on to other functions. */
function isFarFromKey(read: Reached, computed: ReadonlySet<t.Node>): boolean {
  const key = routeOf(read).find(({ node }) => computed.has(node));
  const functionOf = ({ analysis, node }: Spot): t.Node | undefined => analysis.scopes.closest(node, t.isFunction);
  return key !== undefined && functionOf(key) !== functionOf(read);
}

/** Whether a class reads its own members by a computed key, the only way to a private one that does not name it. */
const takesMembersBlindly = remembered((analysis: Analysis, body: t.Node): boolean => {
  let isBlind = false;
  walk(body, (node) => {
    if (!isAccess(node) || accessKey(analysis, node) !== undefined) return;
    isBlind ||= t.isThisExpression(firstValueOf(analysis, node.object) ?? unwrap(node.object));
  });
  return isBlind;
});
