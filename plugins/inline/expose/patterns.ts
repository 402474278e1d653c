import * as t from "@babel/types";
import { memberName, undefinedNode } from "../../../syntax/nodes";
import { Need } from "../body/template";
import { asValue, isAnonymous } from "../tree";
import { idOf } from "../variables";
import type { Room } from "./room";

/**
 * Takes an object pattern apart at a default that needs statements. An array pattern cannot be, since its iterator
 * stays open while the default runs, nor can one with a rest.
 *
 *   { a, b = f(), c } = o    →    source = o, { a, b: given_b } = source, b = given_b === void 0 ? f() : given_b, { c } = source
 */
export function splitAtDefaults(declarator: t.VariableDeclarator, room: Room): t.VariableDeclarator[] {
  const { id, init } = declarator;
  const { work } = room;
  if (!init || !t.isObjectPattern(id) || id.typeAnnotation || work.needOf(id) < Need.Statements) return [declarator];
  const index = id.properties.findIndex((property) => work.needOf(property) === Need.Statements);
  const property = id.properties[index]!;
  const canSplit = t.isObjectProperty(property) && !t.isRestElement(id.properties.at(-1));
  if (!canSplit || !t.isAssignmentPattern(property.value) || isAnonymous(property.value.right)) return [declarator];
  const { left, right } = property.value;
  const source = work.known.variables.temporary("source");
  const given = work.known.variables.temporary(`given_${memberName(property) ?? "value"}`);
  const [head, tail] = [
    [...id.properties.slice(0, index), { ...property, value: idOf(given) }],
    id.properties.slice(index + 1),
  ];
  const value = t.conditionalExpression(t.binaryExpression("===", idOf(given), undefinedNode()), right, idOf(given));
  const own = splitAtDefaults(t.variableDeclarator(left as t.Identifier, value), room);
  if (tail.length === 0) return [t.variableDeclarator(t.objectPattern(head), init), ...own];
  return [
    t.variableDeclarator(idOf(source), asValue(init)),
    t.variableDeclarator(t.objectPattern(head), idOf(source)),
    ...own,
    ...splitAtDefaults(t.variableDeclarator(t.objectPattern(tail), idOf(source)), room),
  ];
}
