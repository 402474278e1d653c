import * as t from "@babel/types";
import { exactly, type Shape } from "../../project/facts";
import { sideOf } from "../../project/shapes/owners";
import { structureOf } from "../../project/shapes/structures";
import { memberName } from "../../syntax/nodes";
import { type Edit, remove } from "../../syntax/rewrite";
import { clone } from "../../syntax/walk";
import type { Unit } from "../shared/unit";

/**
 * A class that loses a member which an interface or an abstract class still asks for would no longer type-check.
 * An interface that merges with it says that the member is there, as `never`, and leaves no trace at run time.
 *
 *     class Radio implements Player {}
 *     interface Radio { boost: never }
 */
export function keepPromisedMembers(unit: Unit, edits: Map<t.Node, Edit>): void {
  const scopes = unit.scopes();
  const lost = [...edits].filter(([node, edit]) => edit === remove && t.isClassBody(scopes.parentOf(node)));
  for (const node of new Set(lost.map(([member]) => scopes.closest(member, t.isClass)!))) {
    const parent = scopes.parentOf(node)!;
    // TypeScript merges nothing with a class expression or a default export.
    if (!t.isClassDeclaration(node) || t.isExportDefaultDeclaration(parent)) continue;
    const names = brokenPromises(unit, node, edits);
    if (names.length === 0) continue;
    const merged = interfaceFor(node, names);
    if (t.isExportNamedDeclaration(parent)) edits.set(parent, () => [parent, t.exportNamedDeclaration(merged)]);
    else edits.set(node, () => [node, merged]);
  }
}

function brokenPromises(unit: Unit, node: t.Class, edits: ReadonlyMap<t.Node, Edit>): string[] {
  const instance = structureOf(unit.analysis(), node).instance!;
  const { resolver } = unit.view.snapshot.linker;
  const isPromised = (shape: Shape, name: string): boolean =>
    (resolver.valuesOf(shape) ?? [])
      .flatMap((value) => resolver.find(value, name, "any").members)
      .some(({ optional, absent }) => !optional && !unit.trailOf(absent, node));
  const isGone = (name: string): boolean => !!unit.trailOf(resolver.find(exactly(instance), name, "any").absent, node);
  const promisers = [...instance.interfaces, ...instance.bases.map(({ shape }) => shape)];
  const lost = node.body.body.filter((member) => edits.get(member) === remove && sideOf(member) === "instance");
  const names = new Set(lost.flatMap((member) => (t.isPrivate(member) ? [] : (memberName(member) ?? []))));
  return [...names].filter((name) => promisers.some((shape) => isPromised(shape, name)) && isGone(name));
}

function interfaceFor({ id, typeParameters }: t.ClassDeclaration, names: readonly string[]): t.TSInterfaceDeclaration {
  const members = names.map((name) =>
    t.tsPropertySignature(
      t.isValidIdentifier(name, false) ? t.identifier(name) : t.stringLiteral(name),
      t.tsTypeAnnotation(t.tsNeverKeyword()),
    ),
  );
  const parameters = t.isTSTypeParameterDeclaration(typeParameters) ? clone(typeParameters) : null;
  return t.tsInterfaceDeclaration(t.identifier(id!.name), parameters, null, t.tsInterfaceBody(members));
}
