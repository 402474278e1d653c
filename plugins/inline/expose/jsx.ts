import * as t from "@babel/types";
import { clone } from "../../../syntax/walk";
import type { Lowered } from "../model";
import { lowerOperands, type Operand, slot } from "./operands";
import { preferringSequence, type Room } from "./room";

/** An element evaluates its tag, its attributes and its children, in that order. */
export function lowerJsx(node: t.JSXElement | t.JSXFragment, room: Room): Lowered {
  const head =
    node.type === "JSXElement" ? [...tagOf(node), ...node.openingElement.attributes.flatMap(partsOfAttribute)] : [];
  const children = node.children.flatMap((child, index) =>
    contentOf(child, (content) => (node.children[index] = content)),
  );
  return { before: lowerOperands([...head, ...children], preferringSequence(room, node)), value: node };
}

function tagOf({ openingElement, closingElement }: t.JSXElement): Operand[] {
  const { name } = openingElement;
  if (name.type === "JSXNamespacedName" || (name.type === "JSXIdentifier" && t.react.isCompatTag(name.name))) return [];
  const value = expressionOf(name);
  const put = (saved: t.Expression): void => {
    if (saved === value) return;
    openingElement.name = t.jsxIdentifier((saved as t.Identifier).name);
    if (closingElement) closingElement.name = clone(openingElement.name);
  };
  return [{ value, put, name: "Tag" }];
}

function expressionOf(tag: t.JSXIdentifier | t.JSXMemberExpression): t.Expression {
  if (tag.type === "JSXMemberExpression")
    return t.memberExpression(expressionOf(tag.object), t.identifier(tag.property.name));
  return tag.name === "this" ? t.thisExpression() : { type: "Identifier", name: tag.name };
}

function partsOfAttribute(attribute: t.JSXAttribute | t.JSXSpreadAttribute): Operand[] {
  if (attribute.type === "JSXSpreadAttribute") return [{ ...slot(attribute, "argument"), use: "copy" }];
  return attribute.value ? contentOf(attribute.value, (content) => (attribute.value = content)) : [];
}

function contentOf(node: t.Node, put: (content: t.JSXExpressionContainer) => void): Operand[] {
  if (node.type === "JSXSpreadChild") return [{ ...slot(node, "expression"), use: "spread" }];
  if (node.type === "JSXExpressionContainer") return t.isExpression(node.expression) ? [slot(node, "expression")] : [];
  if (node.type !== "JSXElement" && node.type !== "JSXFragment") return [];
  return [{ value: node, put: (value) => value !== node && put(t.jsxExpressionContainer(value)), name: "element" }];
}
