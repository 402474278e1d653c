/* The steps of a trace into variables, patterns, members and `this`. */
import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { accessedName, isAccess } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { type Analysis, once } from "../analysis/analysis";
import { NEVER } from "../conditions/condition";
import { derived, memberOf, type Shape } from "../facts";
import { patternShape } from "../shapes/bindings";
import { memberKey } from "../shapes/keys";
import { type Owner, ownerOfThis, sideOf } from "../shapes/owners";
import { declaredResult, declaredShape, typeShape } from "../shapes/types";
import { functionsFor } from "./calls";
import { follow } from "./expressions";
import { store } from "./holders";
import { followExport } from "./modules";
import { maySee } from "./order";
import {
  behindAny,
  EACH,
  HELD,
  held,
  INSTANCE,
  isEmptied,
  isIndex,
  isIterator,
  isKey,
  type Path,
  promised,
  RESULT,
  type Tracer,
} from "./tracer";

/** A name or a pattern receives what holds the value. */
export function bind(tracer: Tracer, analysis: Analysis, target: t.Node, path: Path): void {
  const into = (inner: t.Node, rest: Path): void => tracer.take(isAccess(inner) ? store : bind, analysis, inner, rest);
  const [head, ...rest] = path;
  meetType(tracer, analysis, target, path);
  if (t.isAssignmentPattern(target)) return head === undefined ? undefined : into(target.left, path);
  if (t.isRestElement(target)) return into(target.argument, path);
  if (t.isTSParameterProperty(target)) {
    const owner = { node: analysis.scopes.closest(target, t.isClass)!, side: "instance" } as const;
    const { name } = (
      t.isAssignmentPattern(target.parameter) ? target.parameter.left : target.parameter
    ) as t.Identifier;
    followOwner(tracer, analysis, owner, [name, ...path]);
    return into(target.parameter, path);
  }
  if (t.isIdentifier(target)) {
    const binding = analysis.scopes.bindingOf(target);
    return binding ? followBinding(tracer, analysis, binding, path, target) : tracer.lose();
  }
  if (head === undefined) return void tracer.note("needs", analysis, target);
  if (t.isArrayPattern(target) && isIterator(path)) return tracer.note("needs", analysis, target);
  // What is no list, and is taken apart as a pair, is the value of a map's entry.
  const isEntry = t.isArrayPattern(target) && target.elements.length === 2 && isKey(head) && !isIndex(head);
  if (isEntry && target.elements[1]) return into(target.elements[1], path);
  const parts = t.isObjectPattern(target) ? target.properties : t.isArrayPattern(target) ? target.elements : [];
  let isTaken = false;
  for (const [index, part] of parts.entries()) {
    if (!part) continue;
    const key = t.isArrayPattern(target) ? String(index) : memberKey(analysis, part);
    if (t.isRestElement(part)) {
      const inner = t.isArrayPattern(target) ? isIndex(head) && behindAny(path) : undefined;
      if (inner || (t.isObjectPattern(target) && !isTaken)) into(part, inner ? [EACH, ...inner] : path);
    } else if (isEmptied(path)) into(t.isObjectProperty(part) ? part.value : part, []);
    else if (key === head || (head === EACH && rest.length > 0)) {
      isTaken = key === head;
      into(t.isObjectProperty(part) ? part.value : part, rest);
    }
  }
}

/** `target` is where the name gets the value. */
export function followBinding(tracer: Tracer, analysis: Analysis, binding: Binding, path: Path, target?: t.Node): void {
  const sees = (id: t.Node): boolean =>
    !target || binding.writes === 0 || maySee(analysis, id, target, path.length === 0);
  const reads = binding.references.filter(({ id, access }) => access === "read" && sees(id));
  tracer.keepIn(analysis, binding.scope.node, () => reads.forEach(({ id }) => tracer.take(follow, analysis, id, path)));
  const { node } = binding.declarations.at(-1)!;
  const around = analysis.parentOf(t.isVariableDeclarator(node) ? analysis.parentOf(node) : node);
  if (t.isExportDeclaration(around))
    followExport(tracer, analysis, [t.isExportDefaultDeclaration(around) ? "default" : binding.name, ...path]);
}

/** A function or class holds the value, as in what it returns. */
export function followName(tracer: Tracer, analysis: Analysis, node: t.Node, path: Path): void {
  if (t.isMethod(node)) {
    if (node.kind === "constructor" || node.kind === "set") return;
    return tracer.take(followMember, analysis, node, node.kind === "get" ? path.slice(1) : path);
  }
  const binding = "id" in node && node.id ? analysis.scopes.bindingOf(node.id) : undefined;
  if (binding) followBinding(tracer, analysis, binding, path);
  if (!binding || t.isExpression(node)) tracer.take(follow, analysis, node, path);
}

export function followResult(tracer: Tracer, analysis: Analysis, fn: t.Node, path: Path): void {
  const declared = declaredResult(analysis, fn);
  const isAsync = t.isFunction(fn) && fn.async;
  need(tracer, analysis, fn, isAsync ? derived("awaited", declared) : declared, path);
  const result = isAsync ? promised(path) : path;
  if (!tracer.takeAtCallers(fn, follow, result)) followName(tracer, analysis, fn, [RESULT, ...result]);
}

/** A member of a class or an object literal holds the value. */
export function followMember(tracer: Tracer, analysis: Analysis, member: t.Node, path: Path): void {
  const container = analysis.parentOf(member);
  if (t.isObjectPattern(container)) return;
  meetType(tracer, analysis, member, path);
  const owner: Owner = t.isClassBody(container)
    ? { node: analysis.parentOf(container), side: sideOf(member) }
    : { node: container, side: "own" };
  followOwner(tracer, analysis, owner, [memberKey(analysis, member) ?? EACH, ...held(path)]);
}

export function followOwner(tracer: Tracer, analysis: Analysis, owner: Owner, path: Path): void {
  followThis(tracer, analysis, owner, path);
  if (!path[0]!.startsWith("#")) tracer.take(INTO_BASES[owner.side], analysis, owner.node, path);
  if (t.isJSXOpeningElement(owner.node) || path[0]!.startsWith("#")) return;
  if (owner.side === "instance") followThis(tracer, analysis, { ...owner, side: "own" }, [INSTANCE, ...path]);
  followName(tracer, analysis, owner.node, owner.side === "instance" ? [INSTANCE, ...path] : path);
}

/** The methods that a class inherits run on its objects too. */
function followBases(tracer: Tracer, analysis: Analysis, { node, side }: Owner, path: Path): void {
  const bases = t.isClass(node) && node.superClass ? functionsFor(tracer, analysis, node.superClass) : [];
  if (!bases) tracer.lose();
  for (const base of bases ?? []) {
    followThis(tracer, base.analysis, { node: base.node, side }, path);
    tracer.take(INTO_BASES[side], base.analysis, base.node, path);
  }
}

const INTO_BASES: Record<Owner["side"], typeof bind> = {
  own: (tracer, analysis, node, path) => followBases(tracer, analysis, { node, side: "own" }, path),
  instance: (tracer, analysis, node, path) => followBases(tracer, analysis, { node, side: "instance" }, path),
};

/** By owner, each `this`, with the name of the member if it only leads to one. */
const selves = once((analysis: Analysis) => {
  const byOwner = new Map<t.Node, { node: t.Node; side: Owner["side"]; member: string | undefined }[]>();
  for (const node of analysis.scopes.ofType("ThisExpression", "JSXIdentifier")) {
    const owner = t.isThisExpression(node) || node.name === "this" ? ownerOfThis(analysis, node) : undefined;
    const parent = analysis.parentOf(node);
    const name = isAccess(parent) && !parent.computed ? accessedName(parent) : undefined;
    const member = /^(then|catch|finally)$/.test(name ?? "") ? undefined : name;
    if (owner) remember(byOwner, owner.node, () => []).push({ node, side: owner.side, member });
  }
  return byOwner;
});

export function followThis(tracer: Tracer, analysis: Analysis, owner: Owner, path: Path): void {
  const [head] = path;
  const isInMember = head !== undefined && head !== HELD && isKey(head) && !isIndex(head) && !isEmptied(path);
  tracer.keepIn(analysis, owner.node, () => {
    for (const { node, side, member } of selves(analysis).get(owner.node) ?? [])
      if (side === owner.side && (!isInMember || (member ?? head) === head)) tracer.take(follow, analysis, node, path);
  });
}

/** Notes where a declared type requires the missing member. */
export function meetType(tracer: Tracer, analysis: Analysis, node: t.Node, path: Path): void {
  if (path.length === 0) return;
  const parent = analysis.parentOf(node);
  let declared: Shape | undefined;
  if (t.isTSSatisfiesExpression(node)) declared = typeShape(analysis, node.typeAnnotation, node);
  else if (t.isFunction(parent) && !t.isRestElement(node) && !t.isTSParameterProperty(node))
    declared = patternShape(analysis, node);
  else declared = declaredShape(analysis, node, t.isVariableDeclarator(parent) ? parent : node);
  if (declared) need(tracer, analysis, node, declared, path);
}

export function need(tracer: Tracer, analysis: Analysis, node: t.Node, declared: Shape, path: Path): void {
  const name = path.at(-1);
  if (name === undefined || name !== tracer.member || declared.kind === "unknown") return;
  const inner = (shape: Shape, key: string): Shape =>
    isIndex(key) ? derived("element", shape) : key === RESULT ? derived("result", shape) : memberOf(shape, key);
  const holder = path.slice(0, -1).reduce(inner, declared);
  analysis.finish();
  const { resolver } = tracer.view.snapshot.linker;
  const values = resolver.valuesOf(holder) ?? [];
  const isRequired = values.every((value) => {
    if (value.kind === "structure" && value.partial) return false;
    const { members, absent } = resolver.find(value, name, "read");
    return (
      members.length > 0 && absent === NEVER && members.every(({ form, optional }) => form === "signature" && !optional)
    );
  });
  if (values.length > 0 && isRequired) tracer.note("required", analysis, node);
}
