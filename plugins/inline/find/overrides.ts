import * as t from "@babel/types";
import { memberOf } from "../../../project/facts";
import { inheritedShape, shapeOf } from "../../../project/shapes/expressions";
import { pathOf } from "../../../syntax/describe";
import { accessedName, isAccess, memberName, patternIds, unwrap } from "../../../syntax/nodes";
import type { Files, Tagged } from "./files";
import { isMember } from "./targets";

/** `@Inline` makes a method final: its calls are copies of this body, whatever a subclass says. */
export function reportOverrides(files: Files): void {
  const { own } = files;
  const { unit } = own;
  if (!unit.view.reach.inlining && !own.callees.some(isMember)) return;
  for (const node of own.source.scopes.parents.keys()) {
    const overridden = t.isAssignmentExpression(node) ? replacedBy(node, files) : overriddenBy(node, files);
    if (!overridden || !isMember(overridden.callee)) continue;
    const { name, annotatedAt } = overridden.callee;
    const problem = {
      code: "inline-override",
      message: `'${name}' overrides a method that is marked @Inline, and so final`,
      fix: `Remove @Inline from '${name}', or give this one another name.`,
    };
    unit.report("error", problem, node, [{ text: `'${name}' is marked @Inline`, place: annotatedAt }]);
  }
}

function overriddenBy(member: t.Node, files: Files): Tagged | undefined {
  const { own } = files;
  const { scopes } = own.source;
  const isProperty = member.type === "TSParameterProperty";
  if (!isProperty && !t.isClassBody(scopes.parentOf(member))) return undefined;
  const name = isProperty ? patternIds(member)[0]!.name : memberName(member);
  const isOnlyType = t.isTSDeclareMethod(member) || ("declare" in member && member.declare);
  if (name === undefined || name.startsWith("#") || isOnlyType || !scopes.closest(member, t.isClass)!.superClass)
    return undefined;
  const found = files.taggedBehind(memberOf(inheritedShape(own.unit.analysis(), member), name), own)?.tagged[0];
  return found?.callee.name === name ? found : undefined;
}

/** Its own file sees such an assignment and keeps the calls. It cannot see one in another file. */
function replacedBy({ left, right }: t.AssignmentExpression, files: Files): Tagged | undefined {
  const { own } = files;
  const target = unwrap(left);
  if (!isAccess(target) || !own.unit.view.reach.inlining) return undefined;
  const isBinding = t.isCallExpression(right) && pathOf(right.callee) === `${pathOf(target)}.bind`;
  const found = isBinding ? undefined : files.taggedBehind(shapeOf(own.unit.analysis(), target), own)?.tagged[0];
  return found && found.home !== own && found.callee.name === accessedName(target) && !found.callee.refusal
    ? found
    : undefined;
}
