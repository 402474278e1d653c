/* An object counts only for the receivers that it can reach, and not at all if only removed code makes it. */
import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { nameOf, pathOf } from "../../syntax/describe";
import { isAccess, isCall, unwrap } from "../../syntax/nodes";
import { throwsOnNothing } from "../absence/context";
import { tagged } from "../absence/reachability";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, constant, NEVER, not, or, some } from "../conditions/condition";
import type { FileView } from "../file-view";
import { isAnyOpen, isGone, isReached, makerOf, type Spot, throwingUses, trace, treeOf } from "../flow";
import { isCopiedInto } from "../link/found";
import { fileOf, type Holder } from "../link/hierarchy";
import type { Snapshot } from "../link/snapshot";
import type { Suspect } from "../link/suspects";
import { ask, revisit, type Visits, withVisits } from "../results/visits";
import { memberKey } from "../shapes/keys";
import { userOf } from "./calls";
import type { Findings } from "./finding";
import { likenessOf } from "./namesakes";

/** Where an object that lacks a member gets to. It holds no tree, so that a snapshot can keep it. */
interface Followed {
  /** By the place of each read that would throw: when the object gets there. */
  reads: Map<string, Condition>;
  /** When it goes where we cannot follow, and no warning at the record has said enough. */
  isLost: Condition;
  isMade: Condition;
  /** It is a literal or a list of props that loses the member with its value, which is told there. */
  isRecord: boolean;
  /** The literal or class declares the member, and does not get it by an assignment or a spread. */
  isDeclared: boolean;
  /** How many arguments TypeScript lets a call of it have. */
  arity: { least: number; most: number } | undefined;
}

const followedFor = new WeakMap<Snapshot | Analysis, Map<string, { value: Followed | undefined; visits: Visits }>>();

const placeKey = ({ analysis, node }: Spot): string => `${node.start} ${node.end} ${analysis.file}`;

/** When the object that `read` takes its member from may be one that lacks it. */
export function mayReach(
  analysis: Analysis,
  findings: Findings,
  view: FileView,
  question: Condition,
  read: t.Node,
): Condition {
  const { linker } = view.snapshot;
  if (question.kind !== "question" || !("use" in question) || !findings.matters(question)) return NEVER;
  if (!findings.matters(not(isGone({ analysis, node: read })))) return NEVER;
  const { name } = question;
  const weigh = ({ lacks, namesake }: Suspect): Condition => {
    if (!namesake || !findings.matters(lacks)) return lacks;
    const { holder } = namesake;
    // The objects of a file that goes are never made.
    const fileGoes = view.modules.at(fileOf(holder))?.facts().absent ?? NEVER;
    if (!view.snapshot.solvers.mayHold(lacks, fileGoes)) return NEVER;
    const found = followOnce(analysis, view, holder, name);
    if (!found) return lacks;
    const { reads, isLost, isRecord, isMade } = found;
    const getsHere = reads.get(placeKey({ analysis, node: read }));
    // The readers of a field are told of once, where it is declared.
    const isToldThere = !userOf(analysis, read) && found.isDeclared;
    if (getsHere && (isRecord || isToldThere)) return NEVER;
    if (namesake.fitsType) return and(lacks, isMade);
    const isGuessedThere = isToldThere || (question.isRead && isCopiedInto(holder, name));
    const mayComeIn = constant(!isRecord && isFromOutside(analysis, view, read));
    const isUnseen = isGuessedThere ? and(mayComeIn, not(isLost)) : or(mayComeIn, isLost);
    const isGuessed =
      isUnseen !== NEVER &&
      fitsCall(analysis, read, found.arity) &&
      isLikely(analysis, view, read, name, holder, isRecord);
    return and(lacks, isMade, or(getsHere ?? NEVER, isGuessed ? isUnseen : NEVER));
  };
  return some(linker.suspects.of(question).map(weigh));
}

/** Whether an object of which we have lost track fits the receiver. A record's names are common, so it must fit well. */
function isLikely(
  analysis: Analysis,
  view: FileView,
  read: t.Node,
  name: string,
  holder: Holder,
  isRecord: boolean,
): boolean {
  const { linker } = view.snapshot;
  const likeness = likenessOf(analysis, view, read, name, holder);
  if (likeness === "unlike") return false;
  const isFunction = linker.resolver.find(holder, name, "read").members.some(({ shape }) => linker.isCallable(shape));
  const isAlone = (): boolean =>
    linker.declarersOf(name, analysis.home, "all").filter(({ flavour }) => flavour !== "interface").length === 1;
  return !(isRecord || isCopiedInto(holder, name)) || likeness === "alike" || (isFunction && isAlone());
}

/** The receiver is a parameter of an export that nothing in the project takes, so its callers may pass anything. */
function isFromOutside(analysis: Analysis, view: FileView, read: t.Node): boolean {
  const declaration = analysis.scopes.bindingOf(isAccess(read) ? unwrap(read.object) : read)?.declarations[0];
  const fn = declaration?.kind === "parameter" ? analysis.scopes.closest(declaration.node, t.isFunction) : undefined;
  const statement = fn && analysis.scopes.closest(fn, (node) => t.isExportDeclaration(node) || t.isFunction(node));
  if (!t.isExportDeclaration(statement)) return false;
  const name = t.isExportNamedDeclaration(statement) && statement.declaration ? nameOf(statement.declaration) : "";
  const spellers = ask(view, "spellers", name ?? "");
  return !ask(view, "importers", view.module.file).some(({ importer }) => spellers.has(importer.file));
}

/** An object of another file is followed once for all who ask, unless a pass has changed the asking tree. */
function followOnce(home: Analysis, view: FileView, holder: Holder, name: string): Followed | undefined {
  const isShared = fileOf(holder) !== home.file && home.oracle !== undefined;
  const scope = isShared ? view.snapshot : home;
  if (!followedFor.has(scope)) followedFor.set(scope, new Map());
  const key = `${name} ${holder.kind === "module" ? holder.facts.file : holder.structure.id}`;
  const followAnew = (): Followed | undefined => {
    const analysis = treeOf(view, home, fileOf(holder));
    return analysis && follow(isShared ? analysis : home, analysis, view, holder, name);
  };
  const { value, visits } = remember(followedFor.get(scope)!, key, () => withVisits(view, followAnew));
  revisit(view, visits);
  return value;
}

function follow(
  home: Analysis,
  analysis: Analysis,
  view: FileView,
  holder: Holder,
  name: string,
): Followed | undefined {
  const node = holder.kind === "module" ? analysis.program : makerOf(analysis, holder.structure);
  if (!node) return undefined;
  const start = holder.kind === "module" ? "export" : holder.structure.flavour === "instance" ? "instance" : "own";
  const parts: t.Node[] = t.isObjectExpression(node)
    ? node.properties
    : t.isJSXOpeningElement(node)
      ? node.attributes
      : [];
  const declared = (t.isClass(node) ? node.body.body : parts).filter((part) => memberKey(analysis, part) === name);
  const isDropped = (part: t.Node): boolean =>
    memberKey(analysis, part) === name && (t.isJSXAttribute(part) || tagged(analysis, part) === NEVER);
  const spot = { analysis, node };
  const traced = trace(view, home, spot, start, [name]);
  const reads = new Map<string, Condition>();
  for (const read of traced.reads.filter((one) => throwsOnNothing(one.analysis, one.node)))
    reads.set(placeKey(read), or(reads.get(placeKey(read)) ?? NEVER, isAnyOpen([read.way])));
  const dropped = parts.find(isDropped);
  // A call may get a guard in place of a warning.
  const uses = throwingUses(traced).filter((use) => !isCall(use.analysis.parentOf(use.node)));
  const types = dropped && tagged(analysis, dropped) === NEVER ? traced.required : [];
  const isTold = dropped ? some([...uses.slice(0, 1), ...types.slice(0, 1)].map(isReached)) : NEVER;
  const isLost = and(isAnyOpen(traced.lost), not(isTold));
  const arity = declared.length === 1 ? arityOf(declared[0]) : undefined;
  return {
    reads,
    isLost,
    isMade: not(isGone(spot)),
    isRecord: dropped !== undefined,
    isDeclared: declared.length > 0,
    arity,
  };
}

function arityOf(member: t.Node | undefined): Followed["arity"] {
  const parameters = t.isMethod(member, { kind: "method" })
    ? member.params.filter((one) => pathOf(one) !== "this")
    : [];
  const isTyped =
    t.isMethod(member, { kind: "method" }) &&
    (!!member.returnType || parameters.some((one) => "typeAnnotation" in one && one.typeAnnotation));
  if (!isTyped) return undefined;
  const required = parameters.filter((one) => t.isIdentifier(one) && !one.optional);
  return {
    least: required.length,
    most: parameters.some((one) => t.isRestElement(one)) ? Infinity : parameters.length,
  };
}

function fitsCall(analysis: Analysis, callee: t.Node, arity: Followed["arity"]): boolean {
  const call = analysis.parentOf(callee);
  if (!arity || !isCall(call) || call.callee !== callee || call.arguments.some((one) => t.isSpreadElement(one)))
    return true;
  return call.arguments.length >= arity.least && call.arguments.length <= arity.most;
}
