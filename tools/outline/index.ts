import * as t from "@babel/types";
import { findApiImports } from "../../annotations/imports";
import { functionOf } from "../../annotations/targets";
import { AnnocracyError, isAccepted } from "../../diagnostics";
import { Study } from "../../plugins/shared/study";
import { picksOf } from "../../project/absence/swaps";
import { swapsIn } from "../../project/analysis/swaps";
import type { Analysis } from "../../project/analysis/analysis";
import { and, type Condition, not, ruleHolds, some } from "../../project/conditions/condition";
import { discardedBy, type Finding } from "../../project/findings/finding";
import { type Survey, surveyAbsence } from "../../project/findings/survey";
import { swapFaults } from "../../project/findings/swaps";
import type { FileView } from "../../project/project";
import { withinStack } from "../../syntax/depth";
import { describe, nameOf } from "../../syntax/describe";
import { blindSpotsOf } from "./blind-spots";
import { inlineMethodsOf, overridesOf } from "./inlining";
import type { OptionalPart, Outline, OutlinedSwap, PossibleFault, Span } from "./model";
import { strandedFaults, unreadParts } from "./stranded";

export * from "./model";

const KINDS = ["Existence", "Implementation", "ImplementationOwner", "Inline"] as const;

/** Nothing for a file whose syntax or annotations are broken: its build reports that. */
export function outlineOf(view: FileView, study = (): Study => new Study(view.ownTree(), view)): Outline | undefined {
  try {
    const known = study();
    if (known.annotations().flaws.length > 0) return undefined;
    return withinStack(view.module.file, known.ast.program, () => outlineFrom(known, view));
  } catch (error) {
    if (error instanceof AnnocracyError) return undefined;
    throw error;
  }
}

function outlineFrom(study: Study, view: FileView): Outline {
  const { ast } = study;
  const analysis = study.analysis();
  const hasSwaps = analysis.annotations.all.some(({ kind }) => kind.startsWith("Implementation"));
  const survey = hasSwaps ? surveyAbsence(analysis, view, { afterSwaps: true }) : study.survey();
  const outline = {
    view,
    rules: rulesOf(analysis),
    meantRules: analysis.annotations.nearMisses.flatMap(({ rule }) => rule ?? []),
    apiImports: findApiImports(analysis.scopes).map(({ node }) => analysis.placeOf(node)),
    faults: [...possibleFaults(analysis, survey), ...strandedFaults(analysis, survey, ast, view)].filter(
      ({ problem, place }) => !isAccepted({ ...problem, place }, view.code),
    ),
    changes: survey.changes.map(({ node, when }) => ({ place: analysis.placeOf(node), when })),
    overrides: overridesOf(analysis, survey, view),
    inlineMethods: inlineMethodsOf(analysis, survey),
    blindSpots: blindSpotsOf(analysis, view),
    unread: unreadParts(analysis, survey, ast, view),
    inlineFunctions: analysis.annotations.ofKind("Inline").map(({ target, at }) => ({
      ...spanOf(analysis, target),
      tag: analysis.placeOf(at),
      stays: survey.liveness.survives(target),
    })),
    parts: optionalParts(analysis, survey),
    swaps: swapsOf(analysis, survey),
    unnamedOwners: unnamedOwners(analysis),
  };
  analysis.finish();
  return outline;
}

function rulesOf(analysis: Analysis): Outline["rules"] {
  const { all, constants } = analysis.annotations;
  return [...all, ...constants.values()].flatMap((asker) => {
    if ("entry" in asker && asker.entry) return [];
    const expression = "rule" in asker ? asker.rule : asker.kind === "rule" ? asker.argument : undefined;
    return expression === undefined ? [] : { expression, place: analysis.placeOf(asker.at) };
  });
}

function possibleFaults(analysis: Analysis, survey: Survey): PossibleFault[] {
  const ofSwaps = swapFaults(analysis);
  // The survey assumes the swaps, and a build with one of their faults makes none.
  const isSwapped = not(some(ofSwaps.map(({ when }) => when)));
  return [...ofSwaps, ...survey.faults.map((fault) => ({ ...fault, when: and(fault.when, isSwapped) }))].map(
    ({ node, problem, when }) => ({ problem, place: analysis.placeOf(node), when }),
  );
}

function optionalParts(analysis: Analysis, { changes, liveness }: Survey): OptionalPart[] {
  const orphans = new Set(liveness.orphans);
  const reasons = new Map<t.Node, Condition[]>();
  for (const finding of changes.filter((change) => !orphans.has(change))) {
    for (const node of codeLostBy(finding)) reasons.set(node, [...(reasons.get(node) ?? []), finding.when]);
  }
  return [...reasons].flatMap(([node, conditions]) => {
    const isAnnotated = analysis.annotations.on(node, "Existence").length > 0;
    // An import or export goes only because what it names does.
    if (t.isModuleSpecifier(node) && !isAnnotated) return [];
    // A sketch made it up.
    if (node.start === node.end && !isAnnotated) return [];
    return { ...spanOf(analysis, node), isAnnotated, goes: some(conditions), stays: liveness.survives(node) };
  });
}

function spanOf(analysis: Analysis, node: t.Node): Span {
  const { start, end } = node.loc!;
  const tags = KINDS.flatMap((kind) => analysis.annotations.on(node, kind));
  return {
    subject: t.isBlockStatement(node) ? "block" : describe(node),
    place: analysis.placeOf(node),
    end: { line: end.line, column: end.column + 1 },
    firstLine: Math.min(start.line, ...tags.map(({ at }) => at.line)),
  };
}

/** A folded test is no code that a device misses, but the branch that it rules out is. */
function codeLostBy({ node, change }: Finding): t.Node[] {
  if (change.type === "remove") return [node];
  const branches = t.isConditional(node) ? [node.consequent, node.alternate] : [];
  if (t.isLogicalExpression(node) && t.isCallExpression(node.right)) branches.push(node.right);
  return discardedBy(node, change).filter((part) => branches.some((branch) => branch === part));
}

function swapsOf(analysis: Analysis, { liveness }: Survey): OutlinedSwap[] {
  return [...swapsIn(analysis).swaps.values()].map((swap) => {
    const picks = picksOf(analysis, swap);
    const choices = picks.choices.map(({ annotation: { rule, owner: name, at }, owner, picked }) => {
      const place = analysis.placeOf(at);
      const body =
        "fn" in owner ? { ...spanOf(analysis, owner.holder), ships: liveness.survives(owner.fn) } : undefined;
      return { rule, owner: name, body, place, holds: ruleHolds(rule, place), picked };
    });
    return { ...spanOf(analysis, swap.holder), choices, keepsOwnBody: liveness.survives(swap.fn.body) };
  });
}

function unnamedOwners(analysis: Analysis): Outline["unnamedOwners"] {
  const { swaps, flaws } = swapsIn(analysis);
  // An owner that a misspelt name was meant for is not unused.
  if (flaws.length > 0 || analysis.annotations.nearMisses.length > 0) return [];
  const owners = [...swaps.values()].flatMap(({ choices }) => choices.map(({ owner }) => owner));
  const named = new Set(owners.flatMap((owner) => ("fn" in owner ? owner.fn : [])));
  return analysis.annotations
    .ofKind("ImplementationOwner")
    .filter(({ target }) => !named.has(functionOf(target)!))
    .map(({ target }) => ({ name: nameOf(target) ?? "default", place: analysis.placeOf(target) }));
}
