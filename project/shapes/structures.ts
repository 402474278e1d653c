import * as t from "@babel/types";
import { functionOf } from "../../annotations/targets";
import { nameOf, pathOf } from "../../syntax/describe";
import { accessedName, dynamicImportSource, isAccess, memberName, patternIds } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { slotsOf } from "../../syntax/walk";
import { bindingAbsent } from "../absence/bindings";
import { classAbsent, memberAbsent } from "../absence/declarations";
import { absent, missing } from "../absence/expressions";
import { excluded, tagged } from "../absence/reachability";
import { type Analysis, once, remembered } from "../analysis/analysis";
import { isCallable } from "../analysis/questions";
import { and, NEVER, or } from "../conditions/condition";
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
import { bindingShape, patternShape } from "./bindings";
import { isBuiltinMember } from "./builtins";
import { shapeOf, storedShape } from "./expressions";
import { addMergedMembers } from "./merged";
import { type Owner, ownerOfThis, sideOf, writesIn } from "./owners";
import { declaredResult, declaredShape, entityShape, typeBindingShape, typeShape } from "./types";

const OBJECTS = new Set(["ObjectExpression", "JSXOpeningElement", "TSEnumDeclaration", "TSModuleDeclaration"]);

export function newStructure(analysis: Analysis, flavour: Structure["flavour"], node: t.Node): Structure {
  const origin = { file: analysis.file, start: node.start ?? -1 };
  const parent = analysis.scopes.parentOf(node);
  // Other files know a top-level class by its name, which an earlier transform is unlikely to have changed.
  const name = t.isProgram(parent) || t.isExportDeclaration(parent) ? (nameOf(node) ?? "default") : origin.start;
  const id = `${flavour} ${name} ${analysis.file}`;
  return { flavour, id, origin, members: new Map(), bases: [], interfaces: [], absent: NEVER };
}

/** A class, function, object literal, enum, namespace or object type. It is complete after `analysis.finish()`. */
export const structureOf = remembered((analysis: Analysis, node: t.Node): Structure => {
  const structure = newStructure(analysis, flavourOf(node), node);
  if (t.isClass(node) || t.isFunctionDeclaration(node) || t.isFunctionExpression(node)) {
    structure.instance = newStructure(analysis, "instance", node);
  }
  analysis.later(() => {
    fill(analysis, structure, node);
    addMergedMembers(analysis, structure, node);
    addAssignedMembers(analysis, node);
    const filled = [structure, ...(structure.instance ? [structure.instance] : [])];
    analysis.facts.structures.push(
      ...filled.filter(({ members, bases, flavour }) => members.size + bases.length > 0 || flavour === "class"),
    );
  });
  return structure;
});

export function ownedStructure(analysis: Analysis, { node, side }: Owner): Structure {
  const structure = structureOf(analysis, node);
  return side === "instance" ? (structure.instance ?? structure) : structure;
}

function flavourOf(node: t.Node): Structure["flavour"] {
  if (t.isClass(node)) return "class";
  if (t.isTSInterfaceDeclaration(node) || t.isTSTypeLiteral(node)) return "interface";
  return OBJECTS.has(node.type) ? "object" : "function";
}

function fill(analysis: Analysis, structure: Structure, node: t.Node): void {
  const add = (member: t.Node): void => addDeclaredMember(analysis, structure, member);
  if (t.isClass(node)) return fillClass(analysis, structure, node);
  switch (node.type) {
    case "ObjectExpression":
      structure.absent = excluded(analysis, node);
      for (const property of node.properties) {
        if (property.type !== "SpreadElement") add(property);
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
      structure.returns = rather(loadedResult(analysis, node), declaredResult(analysis, node));
      structure.inline = inlineFunctions(analysis).has(node);
      if (t.isFunction(node)) Object.assign(structure, { async: node.async, generator: node.generator });
  }
}

/** `() => import("./player.js")` needs no declared type. */
function loadedResult(analysis: Analysis, fn: t.Node): Shape {
  const body = t.isFunction(fn) ? fn.body : undefined;
  const only = t.isBlockStatement(body) ? body.body[0] : body;
  const result = t.isReturnStatement(only) ? only.argument : only;
  const load = t.isAwaitExpression(result) ? result.argument : result;
  return load && dynamicImportSource(load) ? shapeOf(analysis, load) : UNKNOWN;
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
  const name = memberName(node);
  if (name === undefined) return;
  const role = "kind" in node && (node.kind === "get" || node.kind === "set") ? node.kind : undefined;
  const isSignature = structure.flavour === "interface" || ("abstract" in node && node.abstract === true);
  addMember(structure.members, name, {
    absent: memberAbsent(analysis, node),
    shape: memberShape(analysis, node, name, role),
    role,
    form: isSignature ? "signature" : undefined,
    ownerAt: analysis.annotations.on(node, "ImplementationOwner").map(({ at }) => analysis.placeOf(at))[0],
    optional: "optional" in node && node.optional === true,
    overrides:
      ("override" in node && node.override === true) ||
      usesSuper(analysis).has(node) ||
      hidesBuiltin(analysis, node, name),
  });
}

function hidesBuiltin(analysis: Analysis, member: t.Node, name: string): boolean {
  const container = analysis.parentOf(member);
  const parent = container.type === "ClassBody" ? (analysis.parentOf(container) as t.Class).superClass : undefined;
  return t.isIdentifier(parent) && shapeOf(analysis, parent) === FOREIGN && isBuiltinMember(parent.name, name);
}

/** The members that reach their own name through `super`. */
const usesSuper = once((analysis: Analysis) => {
  const members = new Set<t.Node>();
  for (const [node, parent] of analysis.scopes.parents) {
    if (node.type !== "Super" || !isAccess(parent)) continue;
    const member = analysis.scopes.closest(node, t.isClassMethod);
    if (member && memberName(member) === accessedName(parent)) members.add(member);
  }
  return members;
});

function memberShape(analysis: Analysis, node: t.Node, name: string, role: Member["role"]): Shape {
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

/** What this file stores under the name, wherever the object may be this owner. */
function assignedShapes(analysis: Analysis, owner: t.Node, name: string): Shape[] {
  const writes = writesIn(analysis).byName.get(name) ?? [];
  return writes
    .filter(
      (write) =>
        !write.owner || write.owner.node === owner || (t.isClass(write.owner.node) && write.owner.node.superClass),
    )
    .map(({ assignment }) => storedShape(analysis, assignment));
}

/**
 * Members that exist only by `this.name = …`, `Name.name = …` or `Name.prototype.name = …`. Like a variable, such a
 * member stays when its assignment goes, unless it is a method, which would throw when called, or the assignment is
 * annotated itself, as a declaration would be.
 */
function addAssignedMembers(analysis: Analysis, node: t.Node): void {
  const { byOwner, mixins } = writesIn(analysis);
  const held = new Map<string, Shape>();
  for (const { assignment, name, owner } of byOwner.get(node) ?? []) {
    const structure = ownedStructure(analysis, owner!);
    const value = shapeOf(analysis, assignment.right);
    if (name === "prototype")
      structure.instance?.bases.push({ absent: NEVER, shape: prototypeShape(analysis, assignment.right) });
    if (name === "prototype" || structure.members.get(name)?.some(({ form }) => form !== "assigned")) continue;
    const declared = declaredShape(analysis, assignment);
    if (declared || !held.has(name)) held.set(name, declared ?? either(assignedShapes(analysis, node, name)));
    const isGone = or(excluded(analysis, assignment), absent(analysis, assignment.right));
    const member = {
      absent: or(and(isGone, isCallable(analysis, value)), tagged(analysis, analysis.parentOf(assignment))),
      shape: held.get(name)!,
      form: "assigned",
    } as const;
    addMember(structure.members, name, member);
  }
  for (const { source, side } of mixins.get(node) ?? []) {
    const shape = shapeOf(analysis, source);
    ownedStructure(analysis, { node, side }).bases.unshift({ absent: excluded(analysis, source), shape });
  }
}

function prototypeShape(analysis: Analysis, value: t.Node): Shape {
  const isCreated = value.type === "CallExpression" && pathOf(value.callee) === "Object.create";
  return shapeOf(analysis, isCreated && value.arguments[0] ? value.arguments[0] : value);
}

/** A binding as a member of its module or namespace: once as a value and once as a type, where it is both. */
export function membersFor(analysis: Analysis, binding: Binding): Member[] {
  const members = (["value", "type"] as const)
    .filter((role) => binding.declarations.some(({ space }) => space === role || space === "both"))
    .map((role) => ({
      role,
      absent: bindingAbsent(analysis, binding, role),
      shape: role === "value" ? bindingShape(analysis, binding) : typeBindingShape(analysis, binding),
    }));
  if (binding.declarations[0]!.kind !== "import") return members;
  return [...members, { role: "any", absent: bindingAbsent(analysis, binding, "both"), shape: UNKNOWN }];
}
