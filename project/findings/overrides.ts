import * as t from "@babel/types";
import type { Problem } from "../../diagnostics";
import { definitionsBy, heldBy, mixinsOf, namesakeOf } from "../../syntax/definitions";
import { pathOf } from "../../syntax/describe";
import { accessedName, isAccess, isCall, memberName, patternIds } from "../../syntax/nodes";
import { accessOf } from "../../syntax/roles";
import { resolvedName } from "../../syntax/scopes";
import type { Analysis } from "../analysis/analysis";
import { derived, FOREIGN, memberOf, type Shape, UNKNOWN, type Value } from "../facts";
import { namesOf } from "../link/hierarchy";
import type { Resolver } from "../link/values";
import { inheritedShape, shapeOf } from "../shapes/expressions";
import { ownerNamedBy } from "../shapes/owners";

/** A member or an assignment that may take the place of a method. */
export interface Override {
  node: t.Node;
  name: string;
  /** What it takes the place of. */
  replaced: Shape;
  /** It counts only for a method of another file. The method's own file sees it and keeps the calls. */
  isAssignment: boolean;
}

export function overridesIn(analysis: Analysis, resolver: Resolver): Override[] {
  const overrides: Override[] = [];
  for (const node of analysis.scopes.parents.keys()) {
    const member = overriddenBy(analysis, node);
    if (member) overrides.push({ node, isAssignment: false, ...member });
    else overrides.push(...writesAt(analysis, node), ...mixedInAt(analysis, node, resolver));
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

/** `o.m = f`, also in a pattern or a loop's head, `delete o.m`, and the calls that define members. */
function writesAt(analysis: Analysis, node: t.Node): Override[] {
  const { scopes } = analysis;
  if (isCall(node)) {
    return definitionsBy(node, scopes).map(({ object, name, at }) => {
      return { node: at, name, isAssignment: true, replaced: memberOf(ownerShape(analysis, object), name) };
    });
  }
  if (!isAccess(node)) return [];
  const parent = scopes.parentOf(node)!;
  const isDeleted = t.isUnaryExpression(parent, { operator: "delete" });
  const name = isDeleted || accessOf(node, scopes.parents) !== "read" ? resolvedName(node, scopes) : undefined;
  const right = t.isAssignmentExpression(parent) ? parent.right : undefined;
  const isBinding = t.isCallExpression(right) && pathOf(right.callee) === `${pathOf(node)}.bind`;
  if (name === undefined || isBinding) return [];
  const replaced = name.startsWith("#") ? shapeOf(analysis, node) : memberOf(ownerShape(analysis, node.object), name);
  return [{ node: right ? parent : node, name, isAssignment: true, replaced }];
}

/** `Object.assign(o, mixin)` with a mixin that is written elsewhere, and an object that inherits from `C.prototype`. */
function mixedInAt(analysis: Analysis, node: t.Node, resolver: Resolver): Override[] {
  const { base, sources = [] } = mixtureAt(analysis, node) ?? {};
  // A new object has nothing to override, whatever the earlier sources give it.
  const isNew = t.isObjectExpression(base) && base.properties.length === 0;
  const owner = base && !isNew ? ownerShape(analysis, base) : UNKNOWN;
  if (owner === UNKNOWN || owner === FOREIGN) return [];
  const written = new Set(isCall(node) ? definitionsBy(node, analysis.scopes).map(({ name }) => name) : []);
  return sources.flatMap((source) =>
    namesFrom(analysis, source, resolver)
      .filter((name) => !written.has(name))
      .map((name) => ({ node: source, name, isAssignment: false, replaced: memberOf(owner, name) })),
  );
}

/** A class's methods are not enumerable, so only their descriptors hand them on. A method replaced by itself is no harm. */
function namesFrom(analysis: Analysis, source: t.Node, resolver: Resolver): string[] {
  const described = namesakeOf(heldBy(source, analysis.scopes));
  const shape = shapeOf(analysis, described ?? source);
  analysis.finish();
  const isInline = (value: Value): boolean => value.kind === "structure" && value.structure.inline === true;
  return (resolver.valuesOf(shape) ?? []).flatMap((value) => {
    const isListed =
      value.kind === "module" || (value.kind === "structure" && (described || value.structure.flavour === "object"));
    const names = isListed ? [...namesOf(value, resolver)] : [];
    return names.filter((name) => !resolver.calleesOf(memberOf(value, name))?.some(isInline));
  });
}

/** The objects whose members come to stand before those of `base`. */
function mixtureAt({ scopes }: Analysis, node: t.Node): { base: t.Node | undefined; sources: t.Node[] } | undefined {
  const inheriting = (base: t.Node, heir: t.Node): ReturnType<typeof mixtureAt> =>
    isAccess(base) && accessedName(base) === "prototype" ? { base, sources: [heir] } : undefined;
  if (t.isObjectExpression(node)) {
    const link = node.properties.find((member) => memberName(member) === "__proto__");
    return t.isObjectProperty(link) ? inheriting(link.value, node) : undefined;
  }
  if (!isCall(node) || node.arguments.length < 2) return undefined;
  const [first, second] = node.arguments as [t.Node, t.Node];
  const path = pathOf(node.callee);
  if (path === "Object.create") return inheriting(first, second);
  if (path === "Object.setPrototypeOf" || path === "Reflect.setPrototypeOf") return inheriting(second, first);
  const sources = mixinsOf(node, scopes);
  return sources.length > 0 ? { base: first, sources } : undefined;
}

/** What is written to an object's prototype is seen on the object, and what a subclass is given hides its base's. */
function ownerShape(analysis: Analysis, object: t.Node): Shape {
  const node = heldBy(object, analysis.scopes);
  const own = ownerNamedBy(analysis, node);
  if (own && t.isClass(own.node) && own.node.superClass) {
    const base = shapeOf(analysis, own.node.superClass);
    return own.side === "instance" ? derived("instance", base) : base;
  }
  const isLookUp = isCall(node) && /^(Object|Reflect)\.getPrototypeOf$/.test(pathOf(node.callee) ?? "");
  if (isLookUp && node.arguments[0]) return shapeOf(analysis, node.arguments[0]);
  return shapeOf(analysis, isAccess(node) && accessedName(node) === "__proto__" ? node.object : object);
}
