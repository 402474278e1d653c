/*
 * A call that goes for an absent argument stores nothing, so what its function would have filled stays without a value.
 *
 *     player.setMixer(new Mixer());     goes
 *     this.mixer.start();               throws, if that was the only call
 */
import * as t from "@babel/types";
import { nameOf, pathOf } from "../../syntax/describe";
import { type Access, accessedName, isAccess, keyName, unwrap } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { blankOf } from "../absence/allowance";
import { isNothing } from "../absence/context";
import { absent } from "../absence/expressions";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, every, NEVER, not } from "../conditions/condition";
import type { Structure } from "../facts";
import type { FileView } from "../file-view";
import { wordOf } from "../files/words";
import { bindingOfFunction, isGone, isReached, makerOf, type Spot, throwingUses, type Trace, treeOf } from "../flow";
import { ask } from "../results/visits";
import { receiverShape, shapeOf } from "../shapes/expressions";
import { firstValueOf } from "../shapes/first-values";
import type { Findings } from "./finding";
import type { Hole } from "./holes";

/** If more files spell the function's name, only those that import its file are searched for calls. */
const MOST_FILES = 12;

export function setterHole(
  analysis: Analysis,
  findings: Findings,
  view: FileView,
  call: t.CallExpression,
): Hole | undefined {
  const value = call.arguments.find((argument) => findings.matters(absent(analysis, argument)));
  const when = value ? and(absent(analysis, call), absent(analysis, value), not(absent(analysis, call.callee))) : NEVER;
  const [callee, other] = findings.matters(when) ? (functionsBehind(view, { analysis, node: call.callee }) ?? []) : [];
  const there = callee && !other ? treeOf(view, analysis, callee.origin.file) : undefined;
  const setter = there && makerOf(there, callee!);
  const store = t.isFunction(setter) ? storeIn(there!, setter) : undefined;
  if (!store || !there || !t.isFunction(setter) || isToldAtVariable(there, setter, store)) return undefined;
  const target = unwrap(store.left);
  if (isAccess(target) && mayStartWithValue(view, there, target)) return undefined;
  const isOnlyFiller = (traced: Trace): Condition =>
    throwingUses(traced).length === 0
      ? NEVER
      : and(
          otherWritesGone(there, store, traced),
          otherCallsGone(view, { analysis, node: call }, there, setter, callee!),
        );
  return {
    at: value!,
    around: analysis.scopes.closest(call, t.isBlock),
    subject: `the value that '${pathOf(call.callee) ?? "this call"}' would put in '${pathOf(target)}'`,
    when,
    there,
    from: target,
    start: isAccess(target) ? "store" : "name",
    path: [],
    blank: blankOf(there, target),
    value,
    holds: isOnlyFiller,
    counts: (use) => use.analysis !== there || !there.scopes.isWithin(use.node, setter),
    isDeclaredStill: true,
  };
}

/** Nothing where it is not known what the expression stands for. */
function functionsBehind({ snapshot }: FileView, { analysis, node }: Spot): Structure[] | undefined {
  const shape = shapeOf(analysis, node);
  analysis.finish();
  const values = snapshot.linker.resolver.calleesOf(shape);
  return values?.length ? values.flatMap((value) => (value.kind === "structure" ? value.structure : [])) : undefined;
}

/** The first assignment of a parameter to a variable or member that outlasts the call, and starts with no value. */
function storeIn(analysis: Analysis, fn: t.Function): t.AssignmentExpression | undefined {
  const { scopes } = analysis;
  const uses = [...scopes.opened.get(fn)!.bindings.values()].flatMap(({ references }) => references);
  return uses
    .map(({ id }) => scopes.closest(id, t.isAssignmentExpression))
    .find((store) => {
      if (!store || !scopes.isWithin(store, fn) || scopes.bindingOf(unwrap(store.right))?.scope.node !== fn)
        return false;
      let root = unwrap(store.left);
      while (isAccess(root) && !root.computed) root = unwrap(root.object);
      const declared = scopes.bindingOf(root)?.declarations[0]!.node;
      const outlasts = t.isThisExpression(root) || (t.isVariableDeclarator(declared) && !scopes.isWithin(declared, fn));
      return outlasts && isNothing(analysis, firstOtherValue(analysis, store));
    });
}

function firstOtherValue(analysis: Analysis, { left, right }: t.AssignmentExpression): t.Node | undefined {
  const first = firstValueOf(analysis, left);
  return first === unwrap(right) ? undefined : first;
}

/** From a base class, or from what is copied into its object. */
function mayStartWithValue({ snapshot }: FileView, analysis: Analysis, member: Access): boolean {
  const shape = receiverShape(analysis, member);
  analysis.finish();
  const { resolver } = snapshot.linker;
  return (resolver.valuesOf(shape) ?? []).some((holder) => {
    const { members, beyond } = resolver.find(holder, accessedName(member)!, "read");
    return beyond === "unknown" || members.some(({ slot, form }) => !slot && form !== "signature");
  });
}

/** A function that only its own file can call goes with its last call, and the variable then has no assignment left. */
function isToldAtVariable(analysis: Analysis, fn: t.Function, { left }: t.AssignmentExpression): boolean {
  const binding = t.isIdentifier(left) ? bindingOfFunction(analysis, fn) : undefined;
  if (!binding) return false;
  const isHandedOut = binding.references.some(({ id }) => !t.isCallExpression(analysis.parentOf(id), { callee: id }));
  return !isHandedOut && !analysis.scopes.closest(binding.declarations[0]!.node, t.isExportDeclaration);
}

function otherWritesGone(there: Analysis, store: t.AssignmentExpression, { writes }: Trace): Condition {
  const fills = ({ analysis, node }: Spot): boolean => {
    const write = analysis.parentOf(node);
    return write !== store && !(t.isAssignmentExpression(write) && isNothing(analysis, write.right));
  };
  const assigned = (there.scopes.bindingOf(store.left)?.references ?? [])
    .filter(({ access }) => access !== "read")
    .map(({ id }) => ({ analysis: there, node: id }));
  return every([...writes.filter(fills).map((write) => not(isReached(write))), ...assigned.filter(fills).map(isGone)]);
}

/** Of several calls that go, the first tells. */
function otherCallsGone(view: FileView, call: Spot, there: Analysis, fn: t.Function, own: Structure): Condition {
  const name = nameOf(fn) ?? nameOf(there.parentOf(fn));
  if (name === undefined) return NEVER;
  const spellers = [...ask(view, "spellers", wordOf(name))];
  const near = new Set([
    there.file,
    call.analysis.file,
    ...ask(view, "importers", there.file).map(({ importer }) => importer.file),
  ]);
  const files = spellers.length > MOST_FILES ? spellers.filter((file) => near.has(file)) : spellers;
  const uses = files.flatMap((file) => usesOf(treeOf(view, call.analysis, file), name));
  const rivals = uses.filter((use) => functionsBehind(view, use)?.some(({ id }) => id === own.id) ?? true);
  const isEarlier = ({ analysis, node }: Spot): boolean =>
    analysis === call.analysis && node.start! < call.node.start! && t.isCallExpression(analysis.parentOf(node));
  return rivals.some(isEarlier) ? NEVER : every(rivals.map(isGone));
}

function usesOf(analysis: Analysis | undefined, name: string): Spot[] {
  if (!analysis) return [];
  const { scopes } = analysis;
  const isNamed = ({ name: local, declarations: [first] }: Binding): boolean =>
    local === name || (t.isImportSpecifier(first!.node) && keyName(first!.node.imported) === name);
  const names = scopes.bindings.filter(isNamed).flatMap(({ references }) => references.map(({ id }) => id));
  const members = scopes
    .ofType("MemberExpression", "OptionalMemberExpression")
    .filter((one) => accessedName(one) === name);
  return [...names, ...members]
    .filter((node) => !t.isExportSpecifier(analysis.parentOf(node)))
    .map((node) => ({ analysis, node }));
}
