/* The steps of a trace from a list, set, map or table that has lost all its entries, to the code that counts on one. */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { type Access, accessedName, type Call, isAccess, isCall, unwrap } from "../../syntax/nodes";
import { accessOf } from "../../syntax/roles";
import { walk } from "../../syntax/walk";
import { isSizeTested } from "../absence/allowance";
import { isNothing } from "../absence/context";
import type { Analysis } from "../analysis/analysis";
import { firstValueOf } from "../shapes/first-values";
import { follow } from "./expressions";
import { isOwnKey } from "./keys";
import { EMPTY, type Tracer } from "./tracer";

export const ADDS = /^(push|unshift|add|set|splice)$/;
export const ONE_ELEMENT = /^(at|find|findLast|pop|shift|get)$/;
const AS_EMPTY = /^(map|flatMap|flat|filter|slice|sort|toSorted|reverse|toReversed|keys|values|entries)$/;
const COPIES = /^(Object\.(keys|values|entries|fromEntries|freeze|seal)|Array\.from|Promise\.all|Set|Map)$/;

/** Says whether the place is one that takes the collection apart or fills it, and does not just hand it on. */
export function followEmpty(tracer: Tracer, analysis: Analysis, collection: t.Node): boolean {
  const parent = analysis.parentOf(collection);
  if (isAccess(parent) && parent.object === collection) followAccess(tracer, analysis, parent);
  else if (t.isForOfStatement(parent)) followUnrun(tracer, analysis, parent.body);
  else if (t.isSpreadElement(parent)) {
    const copy = analysis.parentOf(parent);
    if (entriesOf(copy)?.length === 1) tracer.take(follow, analysis, copy, [EMPTY]);
  } else if (isCall(parent) || t.isNewExpression(parent)) {
    const callee = parent.arguments[0] === collection ? (pathOf(parent.callee) ?? "") : "";
    if (COPIES.test(callee)) tracer.take(follow, analysis, parent, [EMPTY]);
    else if (/^(Object|Reflect)\.(assign|set|define\w+)$/.test(callee)) tracer.note("fills", analysis, parent);
    else return false;
  } else return false;
  return true;
}

/** What a literal or a new collection is made with; nothing for any other expression. */
export function entriesOf(node: t.Node): readonly (t.Node | null)[] | undefined {
  if (t.isArrayExpression(node)) return node.elements;
  if (t.isObjectExpression(node)) return node.properties;
  if (!isCall(node) && !t.isNewExpression(node)) return undefined;
  const [maker, [first]] = [pathOf(node.callee) ?? "", node.arguments];
  const isBare = /^(Weak)?(Set|Map)$/.test(maker) ? !first : maker === "Object.create" && t.isNullLiteral(first);
  return isBare || (maker === "Array" && node.arguments.length <= 1) ? [] : undefined;
}

/** Any other name that is called on a collection is one of its entries. */
export function isBuiltInMethod(name: string): boolean {
  return name === "next" || [Array, Map, Set, Promise].some(({ prototype }) => name in prototype);
}

function followAccess(tracer: Tracer, analysis: Analysis, access: Access): void {
  const call = analysis.parentOf(access);
  const name = accessedName(access);
  if (name === "length" || name === "size") return;
  if (accessOf(access, analysis.scopes.parents) !== "read") return tracer.note("fills", analysis, access);
  if (isCall(call) && call.callee === access && name !== undefined && isBuiltInMethod(name))
    return followMethod(tracer, analysis, call, name);
  const isBounded = access.computed && (isOwnKey(analysis, access) || isCounter(analysis, access.property));
  if (!isBounded && !isSizeTested(analysis, access.object)) tracer.take(follow, analysis, access, []);
}

function followMethod(tracer: Tracer, analysis: Analysis, call: Call, method: string): void {
  const [callback] = call.arguments;
  if (ADDS.test(method)) return tracer.note("fills", analysis, call);
  if (isSizeTested(analysis, (call.callee as Access).object)) return;
  if (AS_EMPTY.test(method)) tracer.take(follow, analysis, call, [EMPTY]);
  else if (ONE_ELEMENT.test(method)) tracer.take(follow, analysis, call, []);
  else if (method === "next") tracer.take(follow, analysis, call, ["value"]);
  else if (method === "reduce" && call.arguments.length === 1) tracer.note("needs", analysis, call);
  else if (method === "forEach" && t.isFunction(callback)) followUnrun(tracer, analysis, callback.body);
}

/** The `i` of a loop's head or of `(item, i) => …`, which does not run past the end. */
function isCounter(analysis: Analysis, key: t.Node): boolean {
  const declared = analysis.scopes.bindingOf(unwrap(key))?.declarations[0]!.node;
  const around = declared && analysis.parentOf(declared);
  if (!t.isFunction(around)) return !!around && t.isForStatement(analysis.scopes.parentOf(around));
  return around.params[1] === declared && isCall(analysis.parentOf(around));
}

/** The body of a loop over it never runs, so a variable that only the body assigns has no value. */
function followUnrun(tracer: Tracer, analysis: Analysis, body: t.Node): void {
  walk(body, (node) => {
    const binding = t.isAssignmentExpression(node) ? analysis.scopes.bindingOf(node.left) : undefined;
    if (!binding || !t.isVariableDeclarator(binding.declarations[0]!.node)) return;
    const outside = binding.references.filter(({ id }) => !analysis.scopes.isWithin(id, body));
    const isBare = isNothing(analysis, firstValueOf(analysis, (node as t.AssignmentExpression).left));
    if (isBare && outside.every(({ access }) => access === "read"))
      for (const { id } of outside) tracer.take(follow, analysis, id, []);
  });
}
