import * as t from "@babel/types";
import { accessedName, isAccess, memberName, unwrap } from "../../syntax/nodes";
import { constantValue } from "../../syntax/scopes";
import type { Analysis } from "../analysis/analysis";
import { type Owner, ownerNamedBy, writesIn } from "./owners";

/** What a variable, or a member of an object of this file, starts with. */
export function firstValueOf(analysis: Analysis, reference: t.Node): t.Node | undefined {
  const node = unwrap(reference);
  if (!isAccess(node)) {
    const { id, node: declared } = analysis.scopes.bindingOf(node)?.declarations[0] ?? {};
    return t.isVariableDeclarator(declared) && declared.id === id && declared.init ? unwrap(declared.init) : undefined;
  }
  const name = accessedName(node);
  const owner = name === undefined ? undefined : ownerOf(analysis, node.object);
  if (!owner) return undefined;
  const holder = owner.node;
  const members: t.Node[] = t.isClass(holder)
    ? holder.body.body
    : t.isObjectExpression(holder)
      ? holder.properties
      : [];
  const member = members.find((one) => memberName(one) === name);
  const value =
    (t.isProperty(member) ? member.value : undefined) ??
    writesIn(analysis)
      .byOwner.get(holder)
      ?.find((write) => write.name === name)?.assignment.right;
  return value && unwrap(value);
}

function ownerOf(analysis: Analysis, object: t.Node): Owner | undefined {
  const value = unwrap(constantValue(analysis.scopes.bindingOf(unwrap(object))) ?? object);
  return t.isNewExpression(value) ? ownerNamedBy(analysis, value.callee) : ownerNamedBy(analysis, value);
}
