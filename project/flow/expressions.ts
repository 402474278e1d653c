import * as t from "@babel/types";
import { type Access, accessedName, isAccess, isCall, isWrapper, keyName, unwrap } from "../../syntax/nodes";
import { accessOf } from "../../syntax/roles";
import { isAllowedFor, isMemberAllowedFor } from "../absence/allowance";
import { contextOf, isNothing, isReference, previousLink, throwsOnNothing } from "../absence/context";
import type { Analysis } from "../analysis/analysis";
import { accessKey, memberKey } from "../shapes/keys";
import { sideOf } from "../shapes/owners";
import { returnsOf } from "../shapes/results";
import { followMethod } from "./builtins";
import { passToCallback } from "./callbacks";
import { followArgument, followProp } from "./calls";
import { followEmpty, isBuiltInMethod } from "./collections";
import { isCovered, mayHave } from "./copies";
import { holds, store } from "./holders";
import { copyTarget, isOwnKey, listedBy, maySpell } from "./keys";
import { followExport } from "./modules";
import { bind, followMember, followName, followResult, followThis, meetType } from "./names";
import { hasDefault } from "./order";
import {
  awaited,
  behindAny,
  EACH,
  HELD,
  held,
  INSTANCE,
  isEmptied,
  isIndex,
  isIterator,
  isKey,
  NOT_A_NUMBER,
  type Path,
  RESULT,
  type Tracer,
  unmadeKey,
} from "./tracer";

/** One step outwards from an expression that holds the value at `path`. */
export function follow(tracer: Tracer, analysis: Analysis, node: t.Node, path: Path): void {
  const parent = analysis.parentOf(node);
  const on = (next: Path = path, at: t.Node = parent): void => tracer.take(follow, analysis, at, next);
  if (isWrapper(parent)) {
    if (t.isTSSatisfiesExpression(parent)) meetType(tracer, analysis, parent, path);
    return on();
  }
  if (endsSum(parent, path) || endsEntry(parent, path)) return;
  if (path.length === 0 && isAllowedFor(analysis, node, tracer.blank)) return;
  if (path.length === 0 && isAccess(node) && hasDefault(analysis, node)) return;
  if (path.length === 0) tracer.note("reads", analysis, node);
  if (isEmptied(path) && followEmpty(tracer, analysis, node)) return;
  if (path.length === 0 && followTest(tracer, analysis, node)) return;
  const isNoNumber = path.length === 0 || path[0] === NOT_A_NUMBER;
  if (isAccess(parent)) {
    if (parent.object === node) return followAccess(tracer, analysis, parent, path);
    // Nothing is found under a key that is missing.
    return isNoNumber && accessOf(parent, analysis.scopes.parents) === "read" ? on([]) : undefined;
  }
  if (isHandedOnAfterTest(tracer, analysis, node, path)) return;
  if (isCall(parent) || t.isNewExpression(parent)) {
    if (parent.callee !== node) return followArgument(tracer, analysis, parent, node, path);
    if (path[0] === (isCall(parent) ? RESULT : INSTANCE)) return on(path.slice(1));
    return passToCallback(tracer, analysis, parent, path);
  }
  switch (parent.type) {
    case "AwaitExpression":
      return on(awaited(path));
    case "BinaryExpression":
      return isNoNumber && tracer.blank !== "null" && /^[-+*/%]$/.test(parent.operator)
        ? on([NOT_A_NUMBER])
        : undefined;
    case "JSXExpressionContainer":
      return on();
    case "SequenceExpression":
      return parent.expressions.at(-1) === node ? on() : undefined;
    case "ConditionalExpression":
      return parent.test === node ? undefined : on();
    case "LogicalExpression":
      return parent.right === node || (parent.operator !== "&&" && path.length > 0) ? on() : undefined;
    case "VariableDeclarator":
      return tracer.take(bind, analysis, parent.id, path);
    case "AssignmentPattern":
      return tracer.take(bind, analysis, parent.left, path);
    case "AssignmentExpression":
      if (parent.right !== node) return;
      tracer.take(isAccess(unwrap(parent.left)) ? store : bind, analysis, unwrap(parent.left), path);
      return contextOf(analysis, parent) === "discarded" ? undefined : on();
    case "ArrayExpression": {
      const before = parent.elements.slice(0, (parent.elements as t.Node[]).indexOf(node));
      return on([before.some((one) => t.isSpreadElement(one)) ? EACH : String(before.length), ...held(path)]);
    }
    case "SpreadElement":
      return followSpread(tracer, analysis, parent, path);
    case "ObjectProperty":
    case "ClassProperty":
    case "ClassPrivateProperty":
      return parent.value === node ? tracer.take(followMember, analysis, parent, path) : undefined;
    case "ReturnStatement":
    case "ArrowFunctionExpression": {
      const fn = t.isFunction(parent) ? parent : analysis.scopes.closest(parent, t.isFunction);
      return fn && tracer.take(followResult, analysis, fn, path);
    }
    case "ForOfStatement": {
      const [rest, { left }] = [parent.right === node && iterate(tracer, analysis, node, path), parent];
      return rest
        ? tracer.take(bind, analysis, t.isVariableDeclaration(left) ? left.declarations[0]!.id : left, rest)
        : undefined;
    }
    case "ExportDefaultDeclaration":
      return followExport(tracer, analysis, ["default", ...path]);
    case "TSExportAssignment":
      return followExport(tracer, analysis, path, true);
    case "ExportSpecifier":
      return followExport(tracer, analysis, [keyName(parent.exported)!, ...path]);
    case "ClassDeclaration":
    case "ClassExpression":
      if (overrides(analysis, parent, path)) return;
      if (path[0] === INSTANCE) followThis(tracer, analysis, { node: parent, side: "instance" }, path.slice(1));
      return followName(tracer, analysis, parent, path);
    case "JSXAttribute":
      return followProp(tracer, analysis, analysis.parentOf(parent), [memberKey(analysis, parent) ?? EACH, ...path]);
    case "JSXSpreadAttribute":
      return path.length > 0 ? followProp(tracer, analysis, analysis.parentOf(parent), path) : undefined;
    case "JSXMemberExpression":
      return parent.property.name === path[0] ? on(path.slice(1)) : undefined;
    case "JSXElement":
      return path.length > 0 ? followProp(tracer, analysis, parent.openingElement, ["children", ...path]) : undefined;
    case "YieldExpression": {
      if (parent.delegate && isIterator(path)) return tracer.note("needs", analysis, node);
      const given = parent.delegate ? path : [EACH, ...held(path)];
      // Whoever drives a coroutine hands the value on by ways that we cannot follow.
      tracer.lose();
      return tracer.take(followName, analysis, analysis.scopes.closest(parent, t.isFunction)!, [RESULT, ...given]);
    }
    case "ThrowStatement":
    case "Decorator":
      return tracer.lose();
  }
}
follow.readsNode = true;

/** A test finds the value missing, and gives nothing in turn. Says whether the expression stands in one. */
function followTest(tracer: Tracer, analysis: Analysis, node: t.Node): boolean {
  const parent = analysis.parentOf(node);
  if (previousLink(parent) === node && (parent as t.OptionalMemberExpression).optional) {
    let end = parent;
    while (previousLink(analysis.parentOf(end)) === end) end = analysis.parentOf(end);
    tracer.take(follow, analysis, end, []);
  } else if (t.isLogicalExpression(parent, { operator: "&&", left: node })) tracer.take(follow, analysis, parent, []);
  else if (!t.isConditional(parent) || parent.test !== node) return false;
  else if (t.isConditionalExpression(parent)) {
    if (isNothing(analysis, parent.alternate)) tracer.take(follow, analysis, parent, []);
  } else {
    const fn = analysis.scopes.closest(parent, t.isFunction);
    const results = fn ? returnsOf(fn.body).filter(({ argument }) => !isNothing(analysis, argument)) : [];
    if (results.length > 0 && results.every((result) => analysis.scopes.isWithin(result, parent.consequent)))
      tracer.take(followResult, analysis, fn!, []);
  }
  return true;
}

/** `if (options.codec) play(options)` lets no object through that lacks the member. */
function isHandedOnAfterTest({ blank }: Tracer, analysis: Analysis, node: t.Node, [name, rest]: Path): boolean {
  const isMember = name !== undefined && isKey(name) && !isIndex(name) && (rest === undefined || rest === HELD);
  return isMember && isReference(node) && isMemberAllowedFor(analysis, node, name, blank);
}

/** A subclass with a member of its own does not have what its base has there. */
function overrides(analysis: Analysis, { body }: t.Class, path: Path): boolean {
  const [side, name] = path[0] === INSTANCE ? ["instance", path[1]] : ["own", path[0]];
  const isOwn = (member: t.Node): boolean => t.isMethod(member) || (t.isProperty(member) && !!member.value);
  return body.body.some((member) => isOwn(member) && sideOf(member) === side && memberKey(analysis, member) === name);
}

/** An entry that is never made is followed only to where it would have been stored. */
function endsEntry(parent: t.Node, path: Path): boolean {
  const isPassedOn = isCall(parent) || t.isAssignmentExpression(parent) || t.isVariableDeclarator(parent);
  return unmadeKey(path) !== undefined && !isPassedOn;
}

/** A sum is followed only to where it stands as a key: directly, or by a variable. */
function endsSum(parent: t.Node, path: Path): boolean {
  const isPassedOn = isAccess(parent) || t.isBinaryExpression(parent) || t.isVariableDeclarator(parent);
  return path[0] === NOT_A_NUMBER && !isPassedOn;
}

function followAccess(tracer: Tracer, analysis: Analysis, access: Access, path: Path): void {
  const [head, ...rest] = path;
  if (head === undefined) return;
  const key = accessKey(analysis, access);
  const use = accessOf(access, analysis.scopes.parents);
  if (key === head || (key === "prototype" && head === INSTANCE)) {
    if (rest.length === 0 && use !== "read" && !tracer.isRelayed()) tracer.note("writes", analysis, access);
    if (isEmptied(rest) && use !== "read") tracer.note("fills", analysis, access);
    if (use !== "write") tracer.take(follow, analysis, access, rest);
    return;
  }
  if (use === "write") return;
  const call = analysis.parentOf(access);
  const isEntry = isIndex(key) || (head === EACH && !isBuiltInMethod(key ?? ""));
  const method = isCall(call) && call.callee === access && !isEntry ? accessedName(access) : undefined;
  if (method !== undefined && followMethod(tracer, analysis, call as t.CallExpression, method, path)) return;
  if (!isKey(head)) return;
  const isComputed = access.computed && (key === undefined || key.startsWith("["));
  if (!isComputed)
    return head === EACH && method === undefined && key !== "length"
      ? tracer.take(follow, analysis, access, rest)
      : undefined;
  const copy = copyTarget(analysis, access);
  if (copy && (rest.length > 0 || !mayHave(tracer, analysis, copy, head)))
    return tracer.take(holds, analysis, copy, path);
  // Whatever the copy has by that name shows where this source lacks it.
  if (copy) return tracer.lose();
  // A list is read up to its length, and an object by its own keys, so neither meets a member that is not there.
  if (rest.length === 0 && (isIndex(head) || key !== undefined || isOwnKey(analysis, access))) return;
  // With the keys of another object, code mostly compares or merges the two, and expects gaps.
  if (
    (rest[0] ?? HELD) === HELD &&
    listedBy(analysis, access.property).length > 0 &&
    !throwsOnNothing(analysis, access)
  )
    return;
  if (head !== EACH && !maySpell(analysis, access.property, head)) return;
  if (rest.length === 0) tracer.trace.computed.add(access);
  tracer.take(follow, analysis, access, rest);
}

function followSpread(tracer: Tracer, analysis: Analysis, spread: t.SpreadElement, path: Path): void {
  const holder = analysis.parentOf(spread);
  if (t.isObjectExpression(holder)) {
    // The copy has a member of its own by that name, which shows wherever the other is missing.
    if (path.length === 0 || holder.properties.some((part) => memberKey(analysis, part) === path[0])) return;
    const sources = holder.properties.flatMap((part) => (t.isSpreadElement(part) ? part.argument : []));
    if (path.length === 1 && isCovered(tracer, analysis, sources, sources.indexOf(spread.argument), path[0]!)) return;
    return tracer.take(follow, analysis, holder, path);
  }
  const rest = iterate(tracer, analysis, spread.argument, path);
  if (rest && t.isArrayExpression(holder)) tracer.take(follow, analysis, holder, [EACH, ...rest]);
  else if (rest) followArgument(tracer, analysis, holder as t.CallExpression, spread, rest);
}

/** The path within each element. */
function iterate(tracer: Tracer, analysis: Analysis, list: t.Node, path: Path): Path | undefined {
  if (isIterator(path)) tracer.note("needs", analysis, list);
  return isIndex(path[0]) ? behindAny(path) : undefined;
}
