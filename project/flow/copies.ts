/* A copy lacks a member only if all that it is made from lacks it. */
import * as t from "@babel/types";
import { unwrap } from "../../syntax/nodes";
import { methodOf } from "../absence/chains";
import type { Analysis } from "../analysis/analysis";
import { NEVER } from "../conditions/condition";
import type { Member, Value } from "../facts";
import { shapeOf } from "../shapes/expressions";
import { ownerNamedBy } from "../shapes/owners";
import { ownedStructure } from "../shapes/structures";
import type { Tracer } from "./tracer";

const isBare = ({ slot, form }: Member): boolean => slot !== undefined && form !== "assigned";

function isTargetOfAssign(analysis: Analysis, object: t.Node): boolean {
  const call = analysis.parentOf(object);
  return methodOf(call) === "assign" && (call as t.CallExpression).arguments[0] === object;
}

/** Whether the other parts of a copy give it the member: an earlier one, which holds defaults, or a later one for sure. */
export function isCovered(tracer: Tracer, analysis: Analysis, parts: t.Node[], index: number, name: string): boolean {
  const { resolver } = tracer.view.snapshot.linker;
  const has = (value: Value): boolean => {
    const { members, absent } = resolver.find(value, name, "read");
    return (
      absent === NEVER &&
      members.length > 0 &&
      members.every(({ optional }) => !optional) &&
      !("partial" in value && value.partial)
    );
  };
  const surelyHas = (part: t.Node): boolean => {
    const shape = shapeOf(analysis, part);
    analysis.finish();
    const values = resolver.valuesOf(shape);
    return !!values?.length && values.every(has);
  };
  return (
    parts.slice(0, index).some((part) => mayHave(tracer, analysis, part, name)) ||
    parts.slice(index + 1).some(surelyHas)
  );
}

/** Whether an object may have a value under this name. What `reduce` gathers has only what its elements had. */
export function mayHave({ view }: Tracer, analysis: Analysis, expression: t.Node, name: string): boolean {
  const object = unwrap(expression);
  const declared = analysis.scopes.bindingOf(object)?.declarations[0]!.node;
  const fn = declared && analysis.parentOf(declared);
  const call = t.isFunction(fn) && fn.params[0] === declared ? analysis.parentOf(fn) : undefined;
  const start = call && methodOf(call) === "reduce" ? (call as t.CallExpression).arguments[1] : undefined;
  const shape = shapeOf(analysis, start ?? object);
  const owner = ownerNamedBy(analysis, object);
  analysis.finish();
  // What it takes by `Object.assign` counts among its bases, and is the very thing in question.
  const own = owner && ownedStructure(analysis, owner);
  if (own?.bases.length === 1 && isTargetOfAssign(analysis, expression))
    return !(own.members.get(name) ?? []).every(isBare);
  const { resolver } = view.snapshot.linker;
  const lacks = (value: Value): boolean => {
    if (value.kind !== "structure" || value.typed || value.structure.flavour === "interface") return false;
    const { members, beyond } = resolver.find(value, name, "read");
    return beyond === "nothing" && members.every(isBare);
  };
  return !resolver.valuesOf(shape)?.every(lacks);
}
