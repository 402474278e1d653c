import * as t from "@babel/types";
import type { Problem } from "../../diagnostics";
import { pathOf } from "../../syntax/describe";
import { accessedName, isAccess, memberName, patternIds, unwrap } from "../../syntax/nodes";
import type { Analysis } from "../analysis/analysis";
import { memberOf, type Shape } from "../facts";
import { inheritedShape, shapeOf } from "../shapes/expressions";

/** A member or an assignment that may take the place of a method. */
export interface Override {
  node: t.Node;
  name: string;
  /** What it takes the place of. */
  replaced: Shape;
  /** It counts only for a method of another file. The method's own file sees it and keeps the calls. */
  isAssignment: boolean;
}

export function overridesIn(analysis: Analysis, withAssignments: boolean): Override[] {
  const overrides: Override[] = [];
  for (const node of analysis.scopes.parents.keys()) {
    const isAssignment = node.type === "AssignmentExpression";
    const found = isAssignment ? withAssignments && replacedBy(analysis, node) : overriddenBy(analysis, node);
    if (found) overrides.push({ node, isAssignment, ...found });
  }
  return overrides;
}

export function inlineOverride(name: string): Problem {
  return {
    code: "inline-override",
    message: `'${name}' overrides a method that is marked @Inline, and so final`,
    fix: `Remove @Inline from '${name}', or give this one another name.`,
  };
}

type Replaced = Pick<Override, "name" | "replaced">;

function overriddenBy(analysis: Analysis, member: t.Node): Replaced | undefined {
  const { scopes } = analysis;
  const isProperty = member.type === "TSParameterProperty";
  if (!isProperty && !t.isClassBody(scopes.parentOf(member))) return undefined;
  const name = isProperty ? patternIds(member)[0]!.name : memberName(member);
  const isOnlyType = t.isTSDeclareMethod(member) || ("declare" in member && member.declare);
  if (name === undefined || name.startsWith("#") || isOnlyType || !scopes.closest(member, t.isClass)!.superClass)
    return undefined;
  return { name, replaced: memberOf(inheritedShape(analysis, member), name) };
}

function replacedBy(analysis: Analysis, { left, right }: t.AssignmentExpression): Replaced | undefined {
  const target = unwrap(left);
  const name = isAccess(target) ? accessedName(target) : undefined;
  const isBinding = t.isCallExpression(right) && pathOf(right.callee) === `${pathOf(target)}.bind`;
  return name === undefined || isBinding ? undefined : { name, replaced: shapeOf(analysis, target) };
}
