import * as t from "@babel/types";
import { functionOf } from "../../annotations/targets";
import { heldBy } from "../../syntax/definitions";
import { pathOf } from "../../syntax/describe";
import { accessedName, isAccess, isWrapper, memberName, patternIds, unwrap } from "../../syntax/nodes";
import { slotsOf } from "../../syntax/walk";
import { isNothing } from "../absence/context";
import { classAbsent, memberAbsent } from "../absence/declarations";
import { absent, missing } from "../absence/expressions";
import { excluded, tagged } from "../absence/reachability";
import { empty } from "../absence/slots";
import { type Analysis, once, remembered } from "../analysis/analysis";
import { NEVER, or } from "../conditions/condition";
import {
  addMember,
  derived,
  either,
  exactly,
  FOREIGN,
  type Member,
  NOTHING,
  PRIMITIVE,
  rather,
  UNKNOWN,
} from "../facts";
import type { Shape, Structure } from "../facts";
import { patternShape } from "../shapes/bindings";
import { isBuiltinMember } from "../shapes/builtins";
import { shapeOf } from "../shapes/expressions";
import { memberKey } from "../shapes/keys";
import { ownerOfThis, sideOf, writesIn } from "../shapes/owners";
import { resultShape } from "../shapes/results";
import { structureOf } from "../shapes/structures";
import { declaredResult, declaredShape, entityShape, typeShape } from "../shapes/types";
import { addAssignedMembers, assignedShapes, lostWrites } from "./assigned";
import { traitsOf } from "./exports";
import { addMergedMembers } from "./merged";

export function fillStructure(analysis: Analysis, node: t.Node): void {
  const structure = structureOf(analysis, node);
  fill(analysis, structure, node);
  addMergedMembers(analysis, structure, node);
  addAssignedMembers(analysis, node);
  const filled = [structure, ...(structure.instance ? [structure.instance] : [])];
  analysis.facts.structures.push(
    ...filled.filter(({ members, bases, flavour }) => members.size + bases.length > 0 || flavour === "class"),
  );
}

function fill(analysis: Analysis, structure: Structure, node: t.Node): void {
  const add = (member: t.Node): void => addDeclaredMember(analysis, structure, member);
  if (t.isClass(node)) return fillClass(analysis, structure, node);
  switch (node.type) {
    case "ObjectExpression":
      structure.absent = excluded(analysis, node);
      for (const property of node.properties) {
        if (t.isObjectProperty(property, { computed: false, shorthand: false }) && memberName(property) === "__proto__")
          structure.bases.push({ absent: memberAbsent(analysis, property), shape: shapeOf(analysis, property.value) });
        else if (property.type !== "SpreadElement") add(property);
        else
          structure.bases.unshift({
            absent: memberAbsent(analysis, property),
            shape: shapeOf(analysis, property.argument),
          });
      }
      return;
    case "JSXOpeningElement":
      structure.absent = or(excluded(analysis, node), missing(analysis, node.name));
      addMember(structure.members, "children", { absent: NEVER, shape: UNKNOWN });
      return node.attributes.forEach(add);
    case "TSInterfaceDeclaration":
      structure.absent = excluded(analysis, node);
      structure.bases.push(...heritage(analysis, node.extends).map((shape) => ({ absent: NEVER, shape })));
      return node.body.body.forEach(add);
    case "TSTypeLiteral":
      return node.members.forEach(add);
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
      return;
    default:
      structure.returns = resultShape(analysis, node);
      structure.inline = inlineFunctions(analysis).has(node);
      if (t.isFunction(node)) Object.assign(structure, { async: node.async, generator: node.generator });
  }
}

const inlineFunctions = once(
  (analysis: Analysis) =>
    new Set<t.Node | undefined>(analysis.annotations.ofKind("Inline").map(({ target }) => functionOf(target))),
);

function heritage(analysis: Analysis, clauses: readonly t.Node[] | null | undefined): Shape[] {
  return (clauses ?? []).map((clause) =>
    "expression" in clause && typeof clause.expression === "object"
      ? derived("typed", entityShape(analysis, clause.expression!, clause, "type"))
      : UNKNOWN,
  );
}

function fillClass(analysis: Analysis, structure: Structure, node: t.Class): void {
  const instance = structure.instance!;
  structure.absent = instance.absent = or(classAbsent(analysis, node), excluded(analysis, node));
  instance.interfaces.push(...heritage(analysis, node.implements));
  if (node.superClass) {
    const parent = shapeOf(analysis, node.superClass);
    structure.bases.push({ absent: NEVER, shape: parent });
    instance.bases.push({ absent: NEVER, shape: derived("instance", parent) });
    const props = propsType(node);
    if (props) addMember(instance.members, "props", { absent: NEVER, shape: typeShape(analysis, props, node) });
  }
  for (const member of node.body.body) {
    if (!t.isClassMethod(member, { kind: "constructor" })) {
      addDeclaredMember(analysis, sideOf(member) === "own" ? structure : instance, member);
      continue;
    }
    for (const id of member.params.filter((parameter) => t.isTSParameterProperty(parameter)).flatMap(patternIds)) {
      addMember(instance.members, id.name, { absent: NEVER, shape: patternShape(analysis, id) });
    }
  }
}

/** The `Props` of `extends React.Component<Props>`. */
function propsType(node: t.Class): t.Node | undefined {
  const list = (slotsOf(node).superTypeArguments ?? node.superTypeParameters) as t.Node | undefined;
  const isComponent = /(^|\.)(Pure)?Component$/.test(pathOf(node.superClass!) ?? "");
  return isComponent && t.isTSTypeParameterInstantiation(list) ? list.params[0] : undefined;
}

function addDeclaredMember(analysis: Analysis, structure: Structure, node: t.Node): void {
  const name = memberKey(analysis, node);
  if (name === undefined) return;
  const role = "kind" in node && (node.kind === "get" || node.kind === "set") ? node.kind : undefined;
  const isSignature = structure.flavour === "interface" || ("abstract" in node && node.abstract === true);
  const rivals = laterSpreads(analysis, node, name);
  addMember(structure.members, name, {
    absent: memberAbsent(analysis, node),
    shape: rivals.some((spread) => isGiven(analysis, spread)) ? UNKNOWN : memberShape(analysis, node, name, role),
    role,
    form: isSignature ? "signature" : undefined,
    ownerAt: analysis.annotations.on(node, "ImplementationOwner").map(({ at }) => analysis.placeOf(at))[0],
    optional: "optional" in node && node.optional === true,
    overrides:
      ("override" in node && node.override === true) ||
      usesSuper(analysis).has(node) ||
      hidesBuiltin(analysis, node, name),
    ...(isSignature || role === "set" || t.isJSXAttribute(node) || rivals.length > 0
      ? {}
      : valueFacts(analysis, node, name)),
  });
}

/** What a literal spreads after this member, and so may put in its place. */
function laterSpreads(analysis: Analysis, member: t.Node, name: string): t.Node[] {
  const mayHave = (source: t.Node): boolean => {
    const literal = heldBy(source, analysis.scopes);
    return (
      !t.isObjectExpression(literal) || literal.properties.some((part) => (memberKey(analysis, part) ?? name) === name)
    );
  };
  const later = spreadsIn(analysis, analysis.parentOf(member)).filter(
    ({ start }) => (start ?? 0) > (member.start ?? 0),
  );
  return later.map(({ argument }) => argument).filter(mayHave);
}

const spreadsIn = remembered((_, holder: t.Node): t.SpreadElement[] =>
  t.isObjectExpression(holder) ? holder.properties.filter((part) => t.isSpreadElement(part)) : [],
);

/** It is a caller's to choose. */
function isGiven(analysis: Analysis, value: t.Node): boolean {
  return analysis.scopes.bindingOf(unwrap(value))?.declarations[0]!.kind === "parameter";
}

function valueFacts(analysis: Analysis, node: t.Node, name: string): Partial<Member> {
  const known = { ...traitsOf(analysis, { holder: node, isCall: false }), closed: closureOf(analysis, node) };
  if (!t.isProperty(node)) return known;
  const container = analysis.parentOf(node);
  const owner = t.isClassBody(container) ? analysis.parentOf(container) : container;
  if (isNothing(analysis, node.value)) {
    const isPromised = ("declare" in node && node.declare) || ("decorators" in node && node.decorators?.length);
    return isPromised ? known : { ...known, slot: lostWrites(analysis, writesIn(analysis).byOwner.get(owner), name) };
  }
  const unset = absent(analysis, node.value!) !== NEVER && tagged(analysis, node) === NEVER;
  const isEmpty = empty(analysis, node.value!);
  return { ...known, ...(unset && { unset }), ...(isEmpty !== NEVER && { slot: isEmpty }) };
}

function closureOf(analysis: Analysis, member: t.Node): Member["closed"] {
  if (t.isPrivate(member) || ("accessibility" in member && member.accessibility === "private")) return "private";
  let closed: Member["closed"] =
    t.isMethod(member) || ("readonly" in member && member.readonly) ? "readonly" : undefined;
  let around = analysis.parentOf(analysis.parentOf(member));
  for (; isWrapper(around); around = analysis.parentOf(around)) {
    const type = t.isTSAsExpression(around) ? around.typeAnnotation : undefined;
    if (t.isTSTypeReference(type) && pathOf(type.typeName) === "const") closed = "readonly";
  }
  return t.isCallExpression(around) && pathOf(around.callee) === "Object.freeze" ? "frozen" : closed;
}

function hidesBuiltin(analysis: Analysis, member: t.Node, name: string): boolean {
  const container = analysis.parentOf(member);
  const parent = container.type === "ClassBody" ? (analysis.parentOf(container) as t.Class).superClass : undefined;
  return t.isIdentifier(parent) && shapeOf(analysis, parent) === FOREIGN && isBuiltinMember(parent.name, name);
}

/** The members that reach their own name through `super`. */
const usesSuper = once((analysis: Analysis) => {
  const members = new Set<t.Node>();
  for (const node of analysis.scopes.ofType("Super")) {
    const parent = analysis.parentOf(node);
    if (!isAccess(parent)) continue;
    const member = analysis.scopes.closest(node, t.isClassMethod);
    if (member && memberName(member) === accessedName(parent)) members.add(member);
  }
  return members;
});

function memberShape(analysis: Analysis, node: t.Node, name: string, role: Member["role"]): Shape {
  if (analysis.annotations.stubs.has(node) && (role || !functionOf(node))) return UNKNOWN;
  if (role) return role === "get" ? declaredResult(analysis, node) : NOTHING;
  if (node.type === "JSXAttribute")
    return t.isJSXExpressionContainer(node.value) ? shapeOf(analysis, node.value.expression) : PRIMITIVE;
  if (t.isMethod(node) || t.isTSDeclareMethod(node) || t.isTSMethodSignature(node)) {
    return exactly(structureOf(analysis, node));
  }
  const value = t.isProperty(node) && node.value ? shapeOf(analysis, node.value) : NOTHING;
  const declared = declaredShape(analysis, node);
  if (declared) return t.isProperty(node) && t.isFunction(node.value) ? rather(value, declared) : declared;
  const container = analysis.parentOf(node);
  const owner = container.type === "ClassBody" ? ownerOfThis(analysis, node)!.node : container;
  return either([value, ...assignedShapes(analysis, owner, name)]);
}
