import * as t from "@babel/types";
import { type Call, isAccess, locatedAt, unwrap } from "../../syntax/nodes";
import type { Edit } from "../../syntax/rewrite";
import type { Unit } from "../shared/unit";

/** `x.m()` becomes `x.m?.()`. */
export function guardEdit(unit: Unit, call: Call): Edit {
  const original = unwrap(call.callee);
  const needsCast = unit.isTypeScript && isAccess(original) && !isDeclaredAny(unit, original.object);
  return () => {
    const callee = unwrap(call.callee);
    // The receiver's type may have lost the member, and the emitted TypeScript must still check.
    if (needsCast && isAccess(callee) && callee.object.type !== "Super") {
      callee.object = locatedAt(t.tsAsExpression(callee.object, t.tsAnyKeyword()), callee.object);
      // The cast ends an optional chain, so the link after it must be optional itself.
      if (callee.type === "OptionalMemberExpression") callee.optional = true;
      call.typeParameters = call.typeArguments = null;
    }
    return { ...call, type: "OptionalCallExpression", callee, optional: true } as t.Node;
  };
}

function isDeclaredAny(unit: Unit, receiver: t.Node): boolean {
  const annotation = unit.scopes().bindingOf(receiver)?.declarations[0]!.id?.typeAnnotation;
  const type = t.isTSAsExpression(receiver) ? receiver : annotation;
  return !!type && "typeAnnotation" in type && t.isTSAnyKeyword(type.typeAnnotation);
}
