/* A collection that loses an entry is simply shorter. One that loses them all is a hole for code that counts on one. */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { isAccess, unwrap } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { methodOf, receiverOf } from "../absence/chains";
import { memberAbsent } from "../absence/declarations";
import { absent } from "../absence/expressions";
import { tagged } from "../absence/reachability";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, every, NEVER, not, or, some } from "../conditions/condition";
import { ADDS, EMPTY, entriesOf, isGone, isReached, type Reached, routeOf, type Trace } from "../flow";
import { firstValueOf } from "../shapes/first-values";
import { accessKey } from "../shapes/keys";
import type { Hole } from "./holes";

const KEEP_ONE = "Give it an entry that stays, or put @Existence on what reads it.";

export function collectionHole(analysis: Analysis, node: t.Node): Hole | undefined {
  if (t.isArrayExpression(node) || t.isObjectExpression(node)) return literalHole(analysis, node);
  if (t.isYieldExpression(node)) return generatorHole(analysis, node);
  return t.isCallExpression(node) || t.isAssignmentExpression(node) ? fillerHole(analysis, node) : undefined;
}

function isUnfilled({ fills }: Trace, within?: t.Node): Condition {
  const counted = fills.filter(({ analysis, node }) => !within || analysis.scopes.isWithin(node, within));
  return not(some(counted.map(isReached)));
}

function literalHole(analysis: Analysis, literal: t.ArrayExpression | t.ObjectExpression): Hole | undefined {
  const isList = t.isArrayExpression(literal);
  const entries = entriesOf(literal)!;
  const goes = (entry: t.Node | null): Condition =>
    !entry ? NEVER : isList ? or(tagged(analysis, entry), absent(analysis, entry)) : memberAbsent(analysis, entry);
  if (entries.length === 0 || goes(entries[0]!) === NEVER) return undefined;
  const subject = `all that this ${isList ? "list" : "record"} holds`;
  const when = every(entries.map(goes));
  const place = { at: literal, from: literal, start: "expression" } as const;
  // A record's members are followed one by one, to those who name them.
  const counts = (use: Reached): boolean => isList || routeOf(use).some(({ node }) => listsMembers(node));
  return { ...place, subject, when, path: [EMPTY], holds: isUnfilled, counts, fix: KEEP_ONE };
}

function listsMembers(node: t.Node): boolean {
  return t.isCallExpression(node) && /^Object\.(keys|values|entries)$/.test(pathOf(node.callee) ?? "");
}

/** `list.push(absent)` and `table[key] = absent`, where the collection starts with nothing. */
function fillerHole(analysis: Analysis, filler: t.CallExpression | t.AssignmentExpression): Hole | undefined {
  const place = t.isCallExpression(filler) ? filler : unwrap(filler.left);
  const isEntry = isAccess(place) && accessKey(analysis, place) === undefined;
  const collection = isEntry ? place.object : ADDS.test(methodOf(place) ?? "") ? receiverOf(place) : undefined;
  const gone = collection ? or(absent(analysis, filler), tagged(analysis, analysis.parentOf(filler))) : NEVER;
  const first = gone === NEVER ? undefined : firstValueOf(analysis, collection!);
  if (!first || !startsEmpty(first) || analysis.scopes.bindingOf(collection!)?.writes) return undefined;
  const maker = isEntry ? copierOf(analysis, filler, first) : undefined;
  // Of several that go, the first tells.
  const isTeller = ({ fills }: Trace): Condition =>
    every(
      fills
        .filter((write) => write.analysis === analysis && (write.node.start ?? 0) < (place.start ?? 0))
        .map((write) => not(or(absent(analysis, write.node), absent(analysis, analysis.parentOf(write.node))))),
    );
  return {
    at: filler,
    around: analysis.scopes.closest(filler, t.isBlock),
    subject: `all that fills '${pathOf(collection!)}'`,
    when: and(gone, not(absent(analysis, collection!))),
    from: first,
    start: "expression",
    path: [EMPTY],
    value: t.isCallExpression(filler) ? filler.arguments.at(-1) : filler.right,
    // What others add to a copy later does not give it back what the original had.
    holds: (traced) => and(isUnfilled(traced, maker), isTeller(traced)),
    // A copy is made for someone who expects what the original had.
    isNeededUnseen: maker !== undefined,
  };
}

function startsEmpty(value: t.Node): boolean {
  if (t.isConditionalExpression(value)) return [value.consequent, value.alternate].map(unwrap).every(startsEmpty);
  return entriesOf(value)?.length === 0;
}

/** The function that makes a collection, if it fills it in a loop. */
function copierOf({ scopes }: Analysis, filler: t.Node, made: t.Node): t.Node | undefined {
  const loop = scopes.closest(filler, (node) => t.isLoop(node) || t.isFunction(node));
  const maker = scopes.closest(made, t.isFunction);
  const isOwn = !!maker && scopes.isWithin(filler, maker) && t.isVariableDeclarator(scopes.parentOf(made));
  return isOwn && loop !== maker ? maker : undefined;
}

function generatorHole(analysis: Analysis, node: t.YieldExpression): Hole | undefined {
  const generator = absent(analysis, node) === NEVER ? undefined : analysis.scopes.closest(node, t.isFunction);
  if (!generator) return undefined;
  const yields: t.Node[] = [];
  walk(generator.body, (inner) => (t.isYieldExpression(inner) ? yields.push(inner) : !t.isFunction(inner)));
  if (yields[0] !== node) return undefined;
  const when = and(absent(analysis, node), ...yields.map((one) => isGone({ analysis, node: one })));
  const subject = "all that this generator yields";
  return {
    at: node,
    around: generator.body,
    subject,
    when,
    from: generator,
    start: "result",
    path: [EMPTY],
    fix: KEEP_ONE,
  };
}
