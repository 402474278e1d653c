import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { isWrapper, unwrap } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { type Analysis, recursiveCondition, remembered } from "../analysis/analysis";
import { exportNamedBy, importOf } from "../analysis/modules";
import { isExportDecided } from "../analysis/questions";
import { and, type Condition, every, NEVER, or, some, step } from "../conditions/condition";
import { isAllowedFor } from "./allowance";
import { absent } from "./expressions";
import { excluded } from "./reachability";

/*
 * A variable stays when its assignments go, and may be tested and passed on. A use that is then sure to throw is absent.
 *
 *     let decoder;
 *     decoder = open();        goes with `open`
 *     if (!decoder) warn();    stays
 *     decoder.start();         goes
 */
export function valuelessUse(analysis: Analysis, use: t.Node): Condition {
  if (!throwsOnNothing(analysis, use)) return NEVER;
  const binding = analysis.scopes.bindingOf(use);
  const lost = binding ? valuelessName(analysis, binding) : valuelessExport(analysis, exportNamedBy(analysis, use));
  return lost === NEVER || isAllowedFor(analysis, use) ? NEVER : lost;
}

/** For a variable of this file, or an imported one. */
export const valuelessName = remembered((analysis: Analysis, binding: Binding): Condition =>
  mayLoseValue(binding) ? valueless(analysis, binding) : valuelessExport(analysis, importOf(analysis, binding)),
);

function valuelessExport(analysis: Analysis, named: ReturnType<typeof importOf>): Condition {
  return named?.name === undefined ? NEVER : isExportDecided(analysis, named.module, named.name, "valueless");
}

function mayLoseValue({ declarations: [first, second], scope }: Binding): boolean {
  if (second || first!.node.type !== "VariableDeclarator" || scope.seenByEval) return false;
  return first!.node.id.type === "ArrayPattern" || (first!.node.id === first!.id && isNothing(first!.node.init));
}

export function isNothing(value: t.Node | null | undefined): boolean {
  const node = value && unwrap(value);
  return !node || t.isNullLiteral(node) || t.isIdentifier(node, { name: "undefined" });
}

/** Whether the place of an expression takes neither `null` nor `undefined`. */
export function throwsOnNothing(analysis: Analysis, node: t.Node): boolean {
  const parent = analysis.parentOf(node);
  switch (parent.type) {
    case "MemberExpression":
      return parent.object === node;
    case "OptionalMemberExpression":
      return parent.object === node && !parent.optional;
    case "CallExpression":
    case "NewExpression":
      return parent.callee === node;
    case "TaggedTemplateExpression":
      return parent.tag === node;
    case "ForOfStatement":
      return parent.right === node;
    case "SpreadElement":
      return analysis.parentOf(parent).type !== "ObjectExpression";
    case "VariableDeclarator":
      return parent.init === node && parent.id.type !== "Identifier";
    default:
      return isWrapper(parent) && throwsOnNothing(analysis, parent);
  }
}

const valueless = recursiveCondition((analysis, binding: Binding): Condition => {
  const { id, node } = binding.declarations[0]!;
  const first = firstValues(analysis, node as t.VariableDeclarator, id!);
  const writes = binding.references.filter(({ access }) => access === "write" || access === "update");
  const assigned = writes.map((write) => analysis.parentOf(write.id));
  if (!first || !assigned.every((write) => t.isAssignmentExpression(write))) return NEVER;
  const lost = allLost(analysis, [...first, ...assigned.map(({ right }) => right)]);
  return step(lost, analysis.cause(`'${binding.name}' gets no value but an absent one`, id!));
});

/** When absence takes a value of these, and none is left but `null` or `undefined`. */
export function allLost(analysis: Analysis, all: readonly t.Node[]): Condition {
  const values = all.filter((value) => !isNothing(value));
  const gone = values.map((value) => absent(analysis, value));
  return and(some(gone), every(values.map((value, index) => or(gone[index]!, excluded(analysis, value)))));
}

/** What the declaration gives the name; nothing where its text does not show that. */
function firstValues(analysis: Analysis, declarator: t.VariableDeclarator, id: t.Node): t.Node[] | undefined {
  const { id: pattern, init } = declarator;
  if (pattern.type === "ArrayPattern") {
    const item = init && itemsOf(analysis, init)?.[(pattern.elements as t.Node[]).indexOf(id)];
    return item ? [item] : undefined;
  }
  const declaration = analysis.parentOf(declarator) as t.VariableDeclaration;
  const holder = analysis.parentOf(declaration);
  const isSetElsewhere = declaration.declare || t.isForXStatement(holder, { left: declaration });
  return isSetElsewhere ? undefined : [];
}

/** The elements of `[a, b]` and of `await Promise.all([a, b])`, if each keeps its place. */
function itemsOf(analysis: Analysis, value: t.Node): t.Node[] | undefined {
  let node = unwrap(value);
  const call = t.isAwaitExpression(node) ? unwrap(node.argument) : undefined;
  if (t.isCallExpression(call) && /^Promise\.all(Settled)?$/.test(pathOf(call.callee) ?? "") && call.arguments[0])
    node = unwrap(call.arguments[0]);
  const keepsPlace = (item: t.Node | null, index: number, items: unknown[]): boolean =>
    t.isExpression(item) && (index === items.length - 1 || analysis.annotations.on(item, "Existence").length === 0);
  return t.isArrayExpression(node) && node.elements.every(keepsPlace) ? (node.elements as t.Node[]) : undefined;
}
