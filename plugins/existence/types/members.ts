/*
 * A member that goes stays known to TypeScript if a type may ask for it, or surviving code still spells its name.
 *
 *     class Radio {}  interface Radio { boost(...args: any[]): any }
 *     const errors = { ...({} as { [K in 32]: any }) };
 *     interface Options { volume?: any }
 */
import * as t from "@babel/types";
import { exactly, type Shape, type Value } from "../../../project/facts";
import { hasContextualType } from "../../../project/findings/hole-types";
import { mentionsOf } from "../../../project/flow";
import { sideOf } from "../../../project/shapes/owners";
import { structureOf } from "../../../project/shapes/structures";
import { remember } from "../../../rules/lazy";
import { pathOf } from "../../../syntax/describe";
import { memberName } from "../../../syntax/nodes";
import { clone, slotsOf } from "../../../syntax/walk";
import { anyType, literalKey, nothingWith, type Plan } from "./plan";

export function declareLostMembers(plan: Plan): void {
  const asked = new Map<t.Node, string[]>();
  const holders = new Set<t.Node>();
  for (const { node, change } of plan.findings) {
    if (change.type === "keep typed") remember(asked, node, () => []).push(change.name);
    if (change.type === "drop override" && isPublic(node) && plan.isChecked("noImplicitOverride"))
      plan.excuse(node, "what it overrode is absent");
    const isSpread = change.type === "remove" && (t.isSpreadElement(node) || t.isJSXSpreadAttribute(node));
    // Nobody knows which members it gave.
    if (
      isSpread &&
      !t.isArrayExpression(plan.parentOf(node)) &&
      hasContextualType(plan.unit.analysis(), plan.parentOf(node))
    )
      remember(asked, plan.parentOf(node), () => []).push("[any]");
    if (change.type === "remove") holders.add(plan.parentOf(node));
  }
  for (const holder of holders)
    if (t.isJSXElement(holder) && losesChildren(plan, holder))
      remember(asked, holder.openingElement, () => []).push("children");
  for (const holder of new Set([...holders, ...asked.keys()])) {
    const names = asked.get(holder) ?? [];
    if (t.isClassBody(holder)) {
      const node = plan.parentOf(holder) as t.Class;
      declareBesideClass(plan, node, asked.get(node) ?? []);
    } else if (t.isObjectExpression(holder)) {
      const lost = lostAmong(plan, holder.properties).flatMap((member) => memberName(member) ?? []);
      // A cast of the whole record would leave its callbacks untyped.
      const needed = [...names, ...lost.filter((name) => !names.includes(name) && isMentioned(plan, name))];
      if (needed.length > 0)
        plan.amend(holder, () => void holder.properties.push(t.spreadElement(nothingWith(needed))));
    } else if (t.isJSXOpeningElement(holder) && names.length > 0) {
      plan.amend(holder, () => void holder.attributes.push(t.jsxSpreadAttribute(nothingWith(names))));
    } else if (t.isTSInterfaceBody(holder) || t.isTSTypeLiteral(holder)) {
      const members = (): t.TSTypeElement[] => (t.isTSTypeLiteral(holder) ? holder.members : holder.body);
      const needed = lostAmong(plan, members()).filter((member) => isMentioned(plan, memberName(member)));
      const optional = needed.map((member) => ({ ...property(memberName(member)!), optional: true }));
      if (needed.length > 0) plan.amend(holder, () => void members().push(...optional));
    } else if (t.isTSInterfaceDeclaration(holder) && holder.extends?.some((base) => !plan.stays(base))) {
      // As the base is `any` now, so is each member that it gave.
      const key = Object.assign(t.identifier("key"), { typeAnnotation: t.tsTypeAnnotation(t.tsStringKeyword()) });
      if (!holder.body.body.some((member) => t.isTSIndexSignature(member)))
        plan.amend(holder.body, ({ body }) => void body.push(t.tsIndexSignature([key], anyType())));
    }
  }
}

/** One for each name that is left with no declaration. */
function lostAmong(plan: Plan, members: readonly t.Node[]): t.Node[] {
  const nameOf = (member: t.Node): string | undefined => memberName(member) ?? wellKnownSymbol(member);
  const lost = new Map(members.filter((member) => !plan.stays(member)).map((member) => [nameOf(member), member]));
  for (const member of members.filter(plan.stays)) lost.delete(nameOf(member));
  lost.delete(undefined);
  return [...lost.values()];
}

function wellKnownSymbol(member: t.Node): string | undefined {
  const key = slotsOf(member).key as t.Node | undefined;
  const isSymbol = t.isMemberExpression(key) && t.isIdentifier(key.object, { name: "Symbol" });
  return isSymbol && t.isIdentifier(key.property) ? `[${key.property.name}]` : undefined;
}

function isMentioned({ unit, stays }: Plan, name: string | undefined): boolean {
  if (name === undefined) return false;
  const { here, elsewhere } = mentionsOf(unit.view, unit.analysis(), name);
  return here.some(stays) || !!unit.trailOf(elsewhere(), unit.ast.program);
}

function isPublic(member: t.Node): boolean {
  return !t.isPrivate(member) && (!("accessibility" in member) || (member.accessibility ?? "public") === "public");
}

function property(name: string): t.TSPropertySignature {
  return t.tsPropertySignature(t.isValidIdentifier(name, false) ? t.identifier(name) : literalKey(name), anyType());
}

/** Its props may require some. */
function losesChildren(plan: Plan, { openingElement, children }: t.JSXElement): boolean {
  const isBlank = (child: t.Node): boolean =>
    t.isJSXText(child)
      ? /^\s*\n\s*$/.test(child.value)
      : t.isJSXExpressionContainer(child) && t.isJSXEmptyExpression(child.expression);
  return !t.react.isCompatTag(pathOf(openingElement.name) ?? "") && children.filter(plan.stays).every(isBlank);
}

/** Declarations that merge with the class, since Babel 7 refuses a `declare` field unless it is told to expect one. */
function declareBesideClass(plan: Plan, node: t.Class, asked: readonly string[]): void {
  if (!t.isClassDeclaration(node) || !node.id) return;
  const { unit } = plan;
  const own = structureOf(unit.analysis(), node);
  const { resolver } = unit.view.snapshot.linker;
  const requires = (type: Value, name: string): boolean =>
    resolver.find(type, name, "any").members.some(({ optional, absent }) => !optional && !unit.trailOf(absent, node));
  const mayAskFor = (shape: Shape, name: string): boolean =>
    resolver
      .valuesOf(shape)
      ?.some((type) => resolver.find(type, name, "any").beyond !== "nothing" || requires(type, name)) ?? true;
  const neededOn = (side: "own" | "instance"): t.Node[] => {
    const structure = side === "own" ? own : own.instance!;
    const members = node.body.body.filter((member) => sideOf(member) === side);
    return lostAmong(plan, members).filter((member) => {
      const name = memberName(member);
      if (t.isPrivate(member) || t.isClassMethod(member, { kind: "constructor" })) return false;
      if (name === undefined) return side === "instance";
      if (!unit.trailOf(resolver.find(exactly(structure), name, "any").absent, node)) return false;
      const promisers = [...structure.interfaces, ...structure.bases.map(({ shape }) => shape)];
      // The declaration is public, which a subclass could not keep protected. Only an abstract base is worth that.
      if (!isPublic(member))
        return promisers.some((shape) => plan.valuesOf(shape).some((base) => requires(base, name)));
      if (asked.includes(name) || promisers.some((shape) => mayAskFor(shape, name))) return true;
      // Subclasses spell an abstract one, and would have to say `override` of a declared one.
      return !("abstract" in member && member.abstract) && isMentioned(plan, name);
    });
  };
  const members = neededOn("instance");
  const statics = neededOn("own").flatMap((member) =>
    [memberName(member)!].filter((name) => t.isValidIdentifier(name)),
  );
  if (members.length + statics.length === 0) return;
  const { name } = node.id;
  const merged = (): t.Declaration[] => [
    ...(members.length > 0 ? [interfaceFor(node, members)] : []),
    ...(statics.length > 0 && t.isProgram(outside) ? [namespaceFor(name, statics)] : []),
  ];
  const parent = plan.parentOf(node);
  const outside = t.isExportDeclaration(parent) ? plan.parentOf(parent) : parent;
  if (t.isExportNamedDeclaration(parent))
    plan.amend(parent, () => [parent, ...merged().map((declaration) => t.exportNamedDeclaration(declaration))]);
  else if (t.isExportDefaultDeclaration(parent))
    plan.amend(parent, () => [node, ...merged(), t.exportDefaultDeclaration(t.identifier(name))]);
  else plan.amend(node, () => [node, ...merged()]);
}

function interfaceFor({ id, typeParameters }: t.ClassDeclaration, members: readonly t.Node[]): t.Declaration {
  const parameters = t.isTSTypeParameterDeclaration(typeParameters) ? clone(typeParameters) : null;
  const body = t.tsInterfaceBody(members.map(signatureOf));
  return t.tsInterfaceDeclaration(t.identifier(id!.name), parameters, null, body);
}

/** A subclass may not put a method in the place of a property. */
function signatureOf(member: t.Node): t.TSTypeElement {
  const name = memberName(member);
  const key = name === undefined ? t.cloneNode((member as t.ClassMethod).key, true, true) : property(name).key;
  const computed = name === undefined;
  if (!("kind" in member) || member.kind !== "method") return { ...t.tsPropertySignature(key, anyType()), computed };
  const list = t.tsTypeAnnotation(t.tsArrayType(t.tsAnyKeyword()));
  const parameters = [Object.assign(t.restElement(t.identifier("args")), { typeAnnotation: list })];
  const signature = t.tsMethodSignature(key, null, parameters, anyType());
  return { ...signature, computed, kind: "method" };
}

function namespaceFor(name: string, members: readonly string[]): t.Declaration {
  const declarators = members.map((member) =>
    t.variableDeclarator(Object.assign(t.identifier(member), { typeAnnotation: anyType() })),
  );
  const body = t.tsModuleBlock([t.variableDeclaration("let", declarators)]);
  return { ...t.tsModuleDeclaration(t.identifier(name), body), declare: true, kind: "namespace" };
}
