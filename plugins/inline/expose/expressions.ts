import * as t from "@babel/types";
import { isAccess, isWrapper, memberName, unwrap } from "../../../syntax/nodes";
import { Need } from "../body/template";
import type { Lowered } from "../model";
import { asValue, isAnonymous, replaceBelow, sequenceOf } from "../tree";
import { lowerAssignment } from "./assignments";
import { lowerCall, lowerSite, lowerTaggedTemplate } from "./calls";
import { lowerChain } from "./chains";
import { lowerClass, lowerFunction } from "./functions";
import { lowerConditional, lowerLogical, lowerUnused } from "./guards";
import { lowerJsx } from "./jsx";
import { elementsOf, lowerOperands, type Operand, slot } from "./operands";
import { plain, type Room, withoutStatements } from "./room";

/** Inlines the calls in an expression whose value is used. Outside a room for statements, `before` is empty. */
export function lower(node: t.Expression, room: Room): Lowered {
  if (room.work.needOf(node) === Need.Nothing) return plain(node);
  switch (node.type) {
    case "CallExpression":
      return lowerSite(node, "value", room) ?? lowerCall(node, room);
    case "OptionalCallExpression":
    case "OptionalMemberExpression":
      return lowerChain(node, room);
    case "TaggedTemplateExpression":
      return lowerTaggedTemplate(node, room);
    case "AssignmentExpression":
      return lowerAssignment(node, room);
    case "LogicalExpression":
      return lowerLogical(node, room);
    case "ConditionalExpression":
      return lowerConditional(node, room);
    case "SequenceExpression":
      return lowerSequence(node, room);
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      lowerFunction(node, room);
      return plain(node);
    case "ClassExpression":
      return { before: lowerClass(node, room), value: node };
    case "JSXElement":
    case "JSXFragment":
      return lowerJsx(node, room);
    default:
      return t.isUnaryExpression(node, { operator: "delete" }) ? lowerDelete(node, room) : lowerStrict(node, room);
  }
}

/** For an expression whose parent uses more than its value: a callee, a tag, the operand of `delete`. */
export function lowerReference(node: t.Expression, room: Room): Lowered {
  if (room.work.needOf(node) === Need.Nothing) return plain(node);
  if (node.type === "OptionalMemberExpression") return lowerChain(node, room, { keepsReference: true });
  if (!isWrapper(node)) return lower(node, room);
  const { before, value } = lowerReference(node.expression, room);
  return { before, value: Object.assign(node, { expression: value }) };
}

/** For any other node, such as a pattern: the calls in it stay expressions. */
export function lowerInside(node: t.Node, room: Room): void {
  const inner = withoutStatements(room);
  replaceBelow(node, (child) => {
    if (room.work.needOf(child) === Need.Nothing) return false;
    return t.isExpression(child) ? lowerReference(child, inner).value : undefined;
  });
}

/** An expression that evaluates all of its parts, in order. */
function lowerStrict(node: t.Expression, room: Room): Lowered {
  const operands = operandsOf(node, room);
  if (operands) return { before: lowerOperands(operands, room), value: node };
  lowerInside(node, room);
  return plain(node);
}

function operandsOf(node: t.Expression, room: Room): Operand[] | undefined {
  switch (node.type) {
    case "MemberExpression":
      return partsOfAccess(node);
    case "BinaryExpression":
      return [slot(node, "left"), slot(node, "right")];
    case "UnaryExpression":
    case "UpdateExpression":
    case "AwaitExpression":
    case "YieldExpression":
      return [slot(node, "argument")];
    case "NewExpression":
      return [slot(node, "callee"), ...elementsOf(node.arguments)];
    case "ImportExpression":
      return node.options ? [slot(node, "source"), slot(node, "options")] : [slot(node, "source")];
    case "ArrayExpression":
      return elementsOf(node.elements);
    case "TemplateLiteral":
      return elementsOf(node.expressions).map((operand) => ({ ...operand, use: "text" }));
    case "ObjectExpression":
      return node.properties.flatMap((property) => partsOfProperty(property, room));
    default:
      return isWrapper(node) ? [slot(node, "expression")] : undefined;
  }
}

export function partsOfAccess(node: t.MemberExpression): Operand[] {
  const object = { ...slot(node, "object"), isFixed: t.isSuper(node.object) };
  return node.computed ? [object, { ...slot(node, "property"), name: "key" }] : [object];
}

function partsOfProperty(property: t.ObjectExpression["properties"][number], room: Room): Operand[] {
  if (property.type === "SpreadElement") return [{ ...slot(property, "argument"), use: "copy" }];
  const key: Operand[] = property.computed ? [{ ...slot(property, "key"), use: "key" }] : [];
  if (property.type === "ObjectMethod") {
    lowerFunction(property, room);
    return key;
  }
  const name = memberName(property);
  const takesName = t.isClass(unwrap(property.value)) && isAnonymous(property.value);
  const isFixed = takesName && (name === undefined || name === "__proto__");
  return [...key, { ...slot(property, "value"), name, className: takesName ? name : undefined, isFixed }];
}

function lowerSequence(node: t.SequenceExpression, room: Room): Lowered {
  const { expressions } = node;
  const last = expressions.findLastIndex((part) => room.work.needOf(part) === Need.Statements);
  const count = room.fits === "statements" ? Math.min(last + 1, expressions.length - 1) : 0;
  const before = expressions.slice(0, count).flatMap((part) => lowerUnused(part, room));
  const rest = expressions.slice(count).map((part, index) => lower(part, index === 0 ? room : withoutStatements(room)));
  return { before: [...before, ...rest[0]!.before], value: asValue(sequenceOf(rest.map(({ value }) => value))) };
}

/** `delete f()` deletes nothing, whatever the body gives. */
function lowerDelete(node: t.UnaryExpression, room: Room): Lowered {
  const isReference = isAccess(unwrap(node.argument));
  const { before, value } = lowerReference(node.argument, room);
  node.argument = isReference ? value : t.sequenceExpression([value]);
  return { before, value: node };
}
