import * as t from "@babel/types";
import { isAccess, undefinedNode, unwrap } from "../../../syntax/nodes";
import { clone } from "../../../syntax/walk";
import { Need } from "../body/template";
import { Level } from "../decide/effects";
import type { Lowered } from "../model";
import { assign, asValue, isAlias } from "../tree";
import { callOf } from "./calls";
import { lower, lowerReference } from "./expressions";
import { isNullish } from "./guards";
import { elementsOf, lowerOperands, slot } from "./operands";
import { effectsIn, hoist, nameFor, type Room, withoutStatements } from "./room";

/*
 * A chain keeps its form where the calls in it can be expressions. Otherwise its first `?.` is written out:
 *
 *   a.b?.c(f())    →    (b = a.b) === null || b === void 0 ? void 0 : b.c(f())
 */

type Link = t.OptionalMemberExpression | t.OptionalCallExpression;

export function lowerChain(node: Link, room: Room, { keepsReference = false } = {}): Lowered {
  const links = guardedLinks(node, room);
  if (links.length === 0) return lower(node, room);
  if (!keepsReference && mustUnfold(links, room)) return lower(unfold(links, room), room);
  const first = links[0]!;
  const base = t.isOptionalCallExpression(first) ? lowerReference(first.callee, room) : lower(first.object, room);
  setBase(first, base.value);
  lowerOperands(links.flatMap(operandsOf), withoutStatements(room));
  return { before: base.before, value: node };
}

/** The expression as a conditional, if it is a chain that cannot stay one. */
export function unfolded(node: t.Expression, room: Room): t.Expression {
  const links = isLink(node) ? guardedLinks(node, room) : [];
  return links.length > 0 && mustUnfold(links, room) ? unfold(links, room) : node;
}

function isLink(node: t.Node): node is Link {
  return node.type === "OptionalMemberExpression" || node.type === "OptionalCallExpression";
}

function baseOf(link: Link): t.Expression {
  return link.type === "OptionalCallExpression" ? link.callee : link.object;
}

function setBase(link: Link, base: t.Expression): void {
  Object.assign(link, link.type === "OptionalCallExpression" ? { callee: base } : { object: base });
}

function operandsOf(link: Link): ReturnType<typeof elementsOf> {
  if (link.type === "OptionalCallExpression") return elementsOf(link.arguments);
  return link.computed ? [slot(link, "property")] : [];
}

/** The links from the first `?.` on. Those before it become plain nodes, and so does `f?.()` of a known `f`. */
function guardedLinks(last: Link, room: Room): Link[] {
  const links: Link[] = [];
  for (let node: t.Node = last; isLink(node);) {
    links.unshift(node);
    for (node = baseOf(node); node.type === "TSNonNullExpression";) node = node.expression;
  }
  for (const link of links) if (room.work.siteAt(link)) link.optional = false;
  while (links[0] && !links[0].optional) makePlain(links.shift()!);
  return links;
}

function makePlain(link: Link): void {
  Object.assign(link, { type: link.type.replace("Optional", ""), optional: undefined });
}

function mustUnfold(links: readonly Link[], { work, fits, sharing }: Room): boolean {
  if (fits === "expression" || sharing === "nested") return false;
  if (links.some((link) => work.siteAt(link))) return true;
  const callee = unwrap(baseOf(links[0]!));
  const keepsReceiver = !t.isOptionalCallExpression(links[0]) || !t.isOptionalMemberExpression(callee);
  const need = work.needOfAll(links.flatMap(operandsOf).map(({ value }) => value));
  return fits === "statements" && need === Need.Statements && keepsReceiver;
}

function unfold(links: readonly Link[], room: Room): t.Expression {
  const first = links[0]!;
  const method = unwrap(baseOf(first));
  let receiver: t.Expression | undefined;
  if (t.isOptionalCallExpression(first) && isAccess(method)) {
    if (t.isSuper(method.object)) receiver = t.thisExpression();
    else [method.object, receiver] = twice(method.object, "object", room, true);
  }
  const [base, again] = twice(baseOf(first), nameFor(baseOf(first), room), room, false);
  setBase(first, receiver ? callOf(again) : again);
  if (receiver) (first as t.OptionalCallExpression).arguments.unshift(receiver);
  first.optional = false;
  return t.conditionalExpression(isNullish(base, again), undefinedNode(), links.at(-1)!);
}

/** An expression that evaluates `value`, and one that gives the same again; `later` is after other code has run. */
function twice(value: t.Expression, name: string, room: Room, later: boolean): [t.Expression, t.Expression] {
  const effects = effectsIn(room);
  const isName = t.isThisExpression(value) || (t.isIdentifier(value) && isAlias(value.name));
  const isSteady = !later || effects.levelOf(value) === Level.Constant;
  if (isName && isSteady) return [value, clone(value)];
  const variable = hoist(name, room);
  return [assign(clone(variable), asValue(value)), variable];
}
