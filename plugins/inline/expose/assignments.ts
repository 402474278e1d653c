import * as t from "@babel/types";
import { unwrap } from "../../../syntax/nodes";
import { clone } from "../../../syntax/walk";
import type { Lowered } from "../model";
import { assign } from "../tree";
import { objectName } from "./calls";
import { lower, lowerInside, partsOfAccess } from "./expressions";
import { lowerOperands, precede } from "./operands";
import { effectsIn, preferringSequence, type Room, save, withoutStatements } from "./room";

/*
 * The target's object and key come before the value, and so does the old value of a compound assignment:
 *
 *   a[i] += f();    →    const value = a[i];  …;  a[i] = value + f_return;
 */

const LOGICAL = new Set(["&&=", "||=", "??="]);

export function lowerAssignment(node: t.AssignmentExpression, room: Room): Lowered {
  const target = unwrap(node.left);
  const before = t.isMemberExpression(target) ? lowerOperands(partsOfAccess(target), room) : [];
  const inner = roomForValue(node, target, room);
  if (LOGICAL.has(node.operator) && inner.fits === "statements") {
    before.push(...steady(target, [node.right], room));
    const operator = node.operator.slice(0, -1) as t.LogicalExpression["operator"];
    const rest = lower(
      t.logicalExpression(operator, clone(target as t.Expression), assign(node.left as t.LVal, node.right)),
      room,
    );
    return { before: [...before, ...rest.before], value: rest.value };
  }
  const right = lower(node.right, inner);
  node.right = right.value;
  if (t.isPattern(target)) lowerInside(target, room);
  return { before: [...before, ...afterTarget(node, target, right.before, room)], value: node };
}

function roomForValue({ operator, right }: t.AssignmentExpression, target: t.Node, room: Room): Room {
  if (t.isMemberExpression(target) ? t.isSuper(target.object) : !t.isIdentifier(target) && !t.isPattern(target)) {
    return withoutStatements(room);
  }
  const isAwkward = LOGICAL.has(operator) || (operator !== "=" && t.isMemberExpression(target));
  return isAwkward ? preferringSequence(room, right) : room;
}

/** The value's statements, behind those that save what the assignment evaluates first. */
function afterTarget(node: t.AssignmentExpression, target: t.Node, later: t.Statement[], room: Room): t.Statement[] {
  if (later.length === 0 || t.isPattern(target)) return later;
  if (node.operator === "=") return precede(t.isMemberExpression(target) ? partsOfAccess(target) : [], later, room);
  if (effectsIn(room).interference(later).spares(target)) return later;
  const parts = steady(target, later, room);
  const old = save(clone(target as t.Expression), room);
  node.right = t.binaryExpression(node.operator.slice(0, -1) as t.BinaryExpression["operator"], old.value, node.right);
  node.operator = "=";
  return [...parts, ...old.before, ...later];
}

/** Makes a member's object and key names that can be written twice, once before `between` and once after. */
function steady(target: t.Node, between: readonly t.Node[], room: Room): t.Statement[] {
  if (!t.isMemberExpression(target)) return [];
  const effects = effectsIn(room);
  const interference = effects.interference([target, ...between]);
  return partsOfAccess(target).flatMap(({ value, put, name }) => {
    if (effects.isCopyable(value) && interference.spares(value)) return [];
    const saved = save(value, room, name ?? objectName(value, room));
    put(saved.value);
    return saved.before;
  });
}
