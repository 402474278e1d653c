import * as t from "@babel/types";
import { definitionsBy } from "../../syntax/definitions";
import { pathOf } from "../../syntax/describe";
import { type Access, isAccess, unwrap } from "../../syntax/nodes";
import { entryNamedBy, STORES_ENTRY } from "../../syntax/registries";
import { accessOf } from "../../syntax/roles";
import { constantValue } from "../../syntax/scopes";
import { walk } from "../../syntax/walk";
import { isNothing, wrapped } from "../absence/context";
import { memberAbsent } from "../absence/declarations";
import { excluded, tagged, unreached } from "../absence/reachability";
import { insists, isLost } from "../absence/slots";
import type { Analysis } from "../analysis/analysis";
import { NEVER, or } from "../conditions/condition";
import { ANY_NAME, FOREIGN, PRIMITIVE, type Shape, UNKNOWN, type Write } from "../facts";
import { globalPathOf } from "../shapes/builtins";
import { receiverShape, shapeOf } from "../shapes/expressions";
import { accessKey } from "../shapes/keys";

const ONLY_READS = /^(console\.\w+|JSON\.stringify|Boolean|String|Object\.(?!assign|define|setProto)\w+)$/;
const TAKES_ANY_NAMES = /^(Object\.(assign|defineProperties|defineProperty)|Reflect\.(set|defineProperty))$/;

/** Notes what the file stores into objects, or may. */
export function addWrites(analysis: Analysis): void {
  for (const node of analysis.scopes.ofType("MemberExpression", "OptionalMemberExpression", "CallExpression")) {
    if (node.type !== "CallExpression") addStore(analysis, node);
    else for (const addCall of [addHandedOn, addEntry]) addCall(analysis, node);
  }
}

function add(analysis: Analysis, name: string, at: t.Node, target: Shape, details: Partial<Write>): void {
  const { facts, file } = analysis;
  const isOurs = !["primitive", "array", "promise"].includes(target.kind);
  if (!isOurs || (name === ANY_NAME && target === UNKNOWN)) return;
  const write = { target, file, start: at.start ?? -1, gone: details.gone ?? excluded(analysis, at), lost: NEVER };
  if (!facts.writes.has(name)) facts.writes.set(name, []);
  facts.writes.get(name)!.push({ ...write, ...details });
}

function addStore(analysis: Analysis, access: Access): void {
  const user = analysis.parentOf(wrapped(analysis, access));
  const isDeleted = t.isUnaryExpression(user, { operator: "delete" });
  if (!isDeleted && accessOf(access, analysis.scopes.parents) === "read") return;
  const [name, target] = [accessKey(analysis, access) ?? ANY_NAME, receiverShape(analysis, access)];
  if (!t.isAssignmentExpression(user) || name === ANY_NAME)
    return add(analysis, name, user, target, { clears: isDeleted });
  const lost = isLost(analysis, user.right);
  const hasRule = tagged(analysis, analysis.parentOf(user)) !== NEVER;
  const isInsisting = insists(analysis, user);
  // A polyfill leaves the name to the platform.
  const declares =
    hasRule || (!isInsisting && (isFunctionValue(analysis, user.right) || setsUpTaggedFile(analysis, user)));
  add(analysis, name, user, target, {
    gone: or(lost, unreached(analysis, user)),
    lost,
    ...(isNothing(analysis, user.right) && { clears: true }),
    ...(isInsisting && { insists: true }),
    ...(readsItself(user.right, access) && { updates: true }),
    ...(declares && { defines: globalPathOf(pathOf(access) ?? name) }),
  });
}

/** A file's tag is also the rule of the objects that it hands to others as it loads. The platform has its own. */
function setsUpTaggedFile(analysis: Analysis, assignment: t.AssignmentExpression): boolean {
  const { program } = analysis;
  const isAtTop = analysis.scopes.parentOf(analysis.parentOf(assignment)) === program;
  if (!isAtTop || tagged(analysis, program) === NEVER || shapeOf(analysis, assignment.right) === PRIMITIVE)
    return false;
  return shapeOf(analysis, assignment.left) !== FOREIGN;
}

function readsItself(value: t.Node, target: Access): boolean {
  const path = pathOf(target);
  let reads = false;
  // A function reads it only once it is stored.
  if (path !== undefined && !t.isFunction(value) && !t.isClass(value))
    walk(value, (node) => void (reads ||= isAccess(node) && pathOf(node) === path));
  return reads;
}

function isFunctionValue(analysis: Analysis, expression: t.Node): boolean {
  const binding = analysis.scopes.bindingOf(unwrap(expression));
  const value = unwrap(constantValue(binding) ?? binding?.declarations[0]!.node ?? expression);
  return t.isFunction(value) || t.isClass(value);
}

/** One that a tag takes, as its file loads or on its own statement, stands for a declaration. */
function addEntry(analysis: Analysis, call: t.CallExpression): void {
  const name = call.arguments.length > 1 ? entryNamedBy(call, STORES_ENTRY) : undefined;
  if (name === undefined) return;
  const statement = analysis.parentOf(call);
  const isAtTop = analysis.scopes.parentOf(statement) === analysis.program;
  const gone = or(tagged(analysis, statement), isAtTop ? tagged(analysis, analysis.program) : NEVER);
  add(analysis, name, call, UNKNOWN, { gone, ...(gone !== NEVER && { defines: name }) });
}

function addHandedOn(analysis: Analysis, call: t.CallExpression): void {
  const callee = pathOf(call.callee) ?? "";
  const definitions = definitionsBy(call, analysis.scopes);
  for (const { object, name, at } of definitions) {
    const lost = t.isObjectMember(at) ? memberAbsent(analysis, at) : NEVER;
    const isMethod = t.isObjectMethod(at) || (t.isObjectProperty(at) && isFunctionValue(analysis, at.value));
    add(analysis, name, at, shapeOf(analysis, object), {
      gone: or(lost, unreached(analysis, call)),
      lost,
      ...(isMethod && { defines: globalPathOf(`${pathOf(object)}.${name}`) }),
    });
  }
  if (ONLY_READS.test(callee)) return;
  const [first, ...others] = call.arguments;
  if (TAKES_ANY_NAMES.test(callee)) {
    const isSpelt = (source: t.Node): boolean =>
      t.isObjectExpression(source) && source.properties.every((part) => !t.isSpreadElement(part) && !part.computed);
    const isTold =
      callee.endsWith("Property") || callee.endsWith("set") ? definitions.length > 0 : others.every(isSpelt);
    if (first && !isTold) add(analysis, ANY_NAME, call, shapeOf(analysis, first), {});
    return;
  }
  for (const argument of call.arguments) {
    const node = unwrap(argument);
    const binding = analysis.scopes.bindingOf(node);
    const isShared = binding?.scope === analysis.scopes.program || t.isObjectExpression(constantValue(binding));
    if (isShared || (t.isThisExpression(node) && argument === first && !/\.(bind|call|apply)$/.test(callee)))
      add(analysis, ANY_NAME, call, shapeOf(analysis, node), { isHandedOn: true });
  }
}
