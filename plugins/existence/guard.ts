import * as t from "@babel/types";
import { type Access, type Call, locatedAt, unwrap } from "../../syntax/nodes";
import type { Edit } from "../../syntax/rewrite";
import type { Unit } from "../shared/unit";

/** `x.m()` becomes `x.m?.()`. */
export function guardEdit(unit: Unit, call: Call): Edit {
  const needsCast = unit.isTypeScript && !isDeclaredAny(unit, (unwrap(call.callee) as Access).object);
  const user = unit.scopes().parentOf(call)!;
  return () => {
    const callee = unwrap(call.callee) as Access;
    // The receiver's type may have lost the member, and the emitted TypeScript must still check.
    if (needsCast && callee.object.type !== "Super") {
      callee.object = locatedAt(t.tsAsExpression(callee.object, t.tsAnyKeyword()), callee.object);
      // The cast ends an optional chain, so the link after it must be optional itself.
      if (callee.type === "OptionalMemberExpression") callee.optional = true;
      call.typeParameters = call.typeArguments = null;
    }
    const continuesChain =
      (t.isMemberExpression(user) && user.object === call) || (t.isCallExpression(user) && user.callee === call);
    return continuesChain ? call : ({ ...call, type: "OptionalCallExpression", callee, optional: true } as t.Node);
  };
}

function isDeclaredAny(unit: Unit, receiver: t.Node): boolean {
  const annotation = unit.scopes().bindingOf(receiver)?.declarations[0]!.id?.typeAnnotation;
  const type = t.isTSAsExpression(receiver) ? receiver : annotation;
  return !!type && "typeAnnotation" in type && t.isTSAnyKeyword(type.typeAnnotation);
}
