/* A hole is followed to its readers, and told once, where it is made, if one of them would throw. */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { isAccess, isCall } from "../../syntax/nodes";
import { isAllowedFor } from "../absence/allowance";
import { throwsOnNothing } from "../absence/context";
import { memberAbsent } from "../absence/declarations";
import { starvedUse } from "../absence/slots";
import type { Analysis } from "../analysis/analysis";
import { ALWAYS, and, type Condition, NEVER, not, or, some, step } from "../conditions/condition";
import { UNKNOWN } from "../facts";
import type { FileView } from "../file-view";
import { isAnyOpen, isGone, isReached, type Reached, type Spot, throwingUses, type Trace, trace } from "../flow";
import { collectionHole } from "./collection-holes";
import type { Findings } from "./finding";
import { keepTyped } from "./hole-types";
import { type Hole, holeAt } from "./holes";
import { firstValueHole, spreadHoles } from "./member-holes";
import { globalReads, likelyReads, unknownReads } from "./namesakes";
import { hole as holeProblem } from "./problems";
import { remediesFor } from "./remedies";

const MOST_WEIGHED_READS = 24;

/** A reason to tell of a hole: what follows "but" in the message, and the place that shows it. */
interface Witness {
  but: string;
  spot: Spot;
  cause: string;
  when: Condition;
}

/** When each node's hole is told, so that the collection around it, or the next link of `a = b = c`, keeps quiet. */
const toldBy = new WeakMap<Findings, Map<t.Node | null, Condition>>();

export function inspectHole(analysis: Analysis, findings: Findings, view: FileView, node: t.Node): void {
  if (t.isSpreadElement(node) && t.isObjectExpression(analysis.parentOf(node)))
    return inspectSpread(analysis, findings, view, node);
  const [hole, first] = [holeAt(analysis, findings, view, node), firstValueHole(analysis, node)];
  if (first) tellHole(analysis, findings, view, first);
  if (!hole || hole.when === NEVER) return;
  const told = toldBy.get(findings) ?? toldBy.set(findings, new Map()).get(findings)!;
  const outer = t.isAssignmentExpression(node) ? told.get(analysis.parentOf(node)) : undefined;
  told.set(node, tellHole(analysis, findings, view, { ...hole, when: and(hole.when, not(outer ?? NEVER)) }));
}

function inspectSpread(analysis: Analysis, findings: Findings, view: FileView, spread: t.SpreadElement): void {
  let told = NEVER;
  for (const hole of findings.matters(memberAbsent(analysis, spread)) ? spreadHoles(analysis, view, spread) : [])
    told = step(or(told, tellHole(analysis, findings, view, { ...hole, when: and(hole.when, not(told)) })));
}

/** After all other holes. */
export function inspectCollection(analysis: Analysis, findings: Findings, view: FileView, node: t.Node): void {
  const hole = collectionHole(analysis, node);
  if (!hole) return;
  const parts = t.isArrayExpression(node) ? node.elements : t.isObjectExpression(node) ? node.properties : [node];
  const isTold = some(parts.map((part) => toldBy.get(findings)?.get(part) ?? NEVER));
  tellHole(analysis, findings, view, { ...hole, when: and(hole.when, not(isTold)) });
}

/** Warns for the first witness that holds, and gives when there is one. */
export function tellHole(analysis: Analysis, findings: Findings, view: FileView, hole: Hole): Condition {
  if (!findings.matters(hole.when)) return NEVER;
  const within = hole.around ?? codeAround(analysis, hole.at);
  const when = and(hole.when, not(isGone({ analysis, node: within })));
  if (!findings.matters(when)) return NEVER;
  const from = { analysis: hole.there ?? analysis, node: hole.from };
  const traced = trace(view, analysis, from, hole.start, hole.path, hole.blank);
  if (!hole.isDeclaredStill && !t.isSpreadElement(hole.at)) keepTyped(analysis, findings, hole, traced, when);
  const details = { within, ...(hole.value && remediesFor(analysis, hole.value)) };
  let [untold, told] = [and(when, hole.holds?.(traced) ?? ALWAYS), NEVER];
  let weighed = 0;
  const isOpen = (condition: Condition): boolean => findings.matters(and(untold, condition));
  for (const witness of witnesses(analysis, view, hole, traced, isOpen)) {
    if (!isOpen(witness.when)) continue;
    const causes = [witness.spot.analysis.cause(witness.cause, witness.spot.node)];
    const problem = holeProblem(hole.subject, witness.but, hole.fix);
    findings.warn(hole.at, problem, and(untold, witness.when), { ...details, causes });
    [untold, told] = [and(untold, not(witness.when)), or(told, witness.when)];
    if (witness.when === ALWAYS || ++weighed === MOST_WEIGHED_READS) break;
  }
  const { orElse } = hole;
  return or(and(when, told), orElse ? tellHole(analysis, findings, view, { ...orElse, when: untold }) : NEVER);
}

/** An assignment goes whole, and its hole is in the code around it. */
function codeAround(analysis: Analysis, at: t.Node): t.Node {
  const holder = analysis.parentOf(at);
  return t.isAssignmentExpression(holder) ? analysis.scopes.closest(holder, t.isBlock)! : holder;
}

/** The surest first. The later ones read other files, so they are looked for only while one could still count. */
function* witnesses(
  analysis: Analysis,
  view: FileView,
  hole: Hole,
  traced: Trace,
  isOpen: (condition: Condition) => boolean,
): Generator<Witness> {
  yield* readersOf(hole, traced);
  for (const read of hole.global ? globalReads(view, analysis, hole.global) : [])
    yield {
      but: "code that needs it stays",
      spot: read,
      cause: `${named(read)} stays, and needs it`,
      when: not(isGone(read)),
    };
  if (hole.isDeclaredStill) return;
  const [type] = traced.required;
  const isTypedRecord = type && !t.isClass(hole.from) && hole.start === "own";
  const byType = (when: Condition): Witness => ({
    but: "its type requires it",
    spot: type!,
    cause: "this is declared to have it",
    when: and(isReached(type!), when),
  });
  if (isTypedRecord && hole.value) yield byType(ALWAYS);
  const isLost = or(isAnyOpen(traced.lost), type ? isReached(type) : NEVER);
  if (hole.isNeededUnseen) {
    const cause = "it is handed on to code that cannot be followed";
    yield { but: "code that may need an entry stays", spot: { analysis, node: hole.from }, cause, when: isLost };
  }
  if (hole.member !== undefined && isLost !== NEVER) {
    const isAlone = and(isLost, view.snapshot.linker.neverGiven(UNKNOWN, hole.member, analysis.home));
    for (const read of isOpen(isAlone) ? unknownReads(view, analysis, hole.member) : [])
      yield guess(read, "nothing else has the name", and(isAlone, not(isGone(read))));
  }
  if (hole.start !== "own" && hole.start !== "instance") return;
  // A reader that the object surely gets to has its own diagnostic.
  const isUnseen = and(isLost, not(some(throwingUses(traced).slice(0, MOST_WEIGHED_READS).map(isReached))));
  if (isLost !== NEVER && isOpen(isUnseen)) yield* guessedReaders(analysis, view, hole, isUnseen);
  // A tag may overrule the type only where all readers are known. The calls of a method are judged by its name.
  const isData = t.isObjectProperty(hole.at) && !t.isFunction(hole.at.value);
  if (isTypedRecord && !hole.value && isData) yield byType(and(isUnseen, isAnyOpen(traced.lost)));
}

function* readersOf(hole: Hole, traced: Trace): Generator<Witness> {
  const counts = (use: Reached): boolean => traced.needs.includes(use) || (hole.counts?.(use, traced) ?? true);
  for (const use of t.isMethod(hole.at, { kind: "set" }) ? traced.writes : throwingUses(traced).filter(counts)) {
    // A use of an empty field is told where it stands.
    const when = and(
      not(isAccess(use.node) ? starvedUse(use.analysis, use.node) : NEVER),
      isReached(use),
      hole.stays?.(use) ?? ALWAYS,
    );
    const how = traced.computed.has(use.node) ? "may be that, by a computed key" : "stays, and needs it";
    yield { but: "code that needs it stays", spot: use, cause: `${named(use)} ${how}`, when };
  }
  for (const use of traced.given.filter(counts)) {
    const { callee } = use.analysis.scopes.closest(
      use.node,
      (node) => isCall(node) || t.isNewExpression(node),
    ) as t.CallExpression;
    const cause = `${named(use)} is given to '${pathOf(callee) ?? "a function"}'`;
    yield { but: "a package that may need it gets it", spot: use, cause, when: isReached(use) };
  }
}

/** The object has gone where we cannot follow, so a receiver that is used like it may be it. */
function* guessedReaders(analysis: Analysis, view: FileView, hole: Hole, isUnseen: Condition): Generator<Witness> {
  let followed = 0;
  for (const { read, isAlike } of likelyReads(view, analysis, hole)) {
    // Only a receiver that much speaks for is worth following any further.
    const isFollowed = isAlike && followed++ < MOST_WEIGHED_READS;
    const isNeeded = t.isMethod(hole.at, { kind: "set" })
      ? not(isGone(read))
      : isFollowed
        ? neededOnward(view, analysis, hole, read)
        : neededInPlace(hole, read);
    yield guess(read, "its object is used like this one", and(isUnseen, isNeeded));
  }
}

function neededOnward(view: FileView, home: Analysis, hole: Hole, read: Spot): Condition {
  const onward = trace(
    view,
    home,
    read,
    t.isLVal(read.node) && !isAccess(read.node) ? "name" : "expression",
    [],
    "undefined",
  );
  const uses = [...throwingUses(onward), ...onward.given].filter((use) => !hole.isJudgedInPlace?.(use));
  return some(uses.slice(0, MOST_WEIGHED_READS).map(isReached));
}

function neededInPlace(hole: Hole, { analysis, node }: Spot): Condition {
  const named =
    isAccess(node) || t.isJSX(node) ? [node] : (analysis.scopes.bindingOf(node)?.references.map(({ id }) => id) ?? []);
  const throwing = named.filter((use) => throwsOnNothing(analysis, use) && !isAllowedFor(analysis, use, "undefined"));
  const uses = throwing.map((use) => ({ analysis, node: use })).filter((use) => !hole.isJudgedInPlace?.(use));
  return some(uses.map((use) => not(isGone(use))));
}

function guess(read: Spot, reason: string, when: Condition): Witness {
  const cause = `${named(read)} may be that, since ${reason}`;
  return { but: "code that may need it stays", spot: read, cause, when };
}

function named({ node }: Spot): string {
  return /^\D/.test(pathOf(node) ?? "") ? `'${pathOf(node)}'` : t.isPattern(node) ? "this pattern" : "this code";
}
