import * as t from "@babel/types";
import { enumMembers } from "../../syntax/nodes";
import { type Edit, remove } from "../../syntax/rewrite";
import type { Scopes } from "../../syntax/scopes";
import { clone } from "../../syntax/walk";

/** `enum { A, B, C }` without `B` becomes `enum { A, C = 2 }`. */
export function keepEnumNumbers(scopes: Scopes, edits: ReadonlyMap<t.Node, Edit>): void {
  const members = [...edits.keys()].filter((node) => t.isTSEnumMember(node));
  for (const declaration of new Set(members.map((member) => scopes.closest(member, t.isTSEnumDeclaration)!))) {
    let base: t.Expression = t.numericLiteral(0);
    let offset = -1;
    let followsGap = false;
    for (const member of enumMembers(declaration)) {
      [base, offset] = member.initializer ? [member.initializer, 0] : [base, offset + 1];
      const goes = edits.get(member) === remove;
      if (followsGap && !goes) member.initializer ??= countOn(base, offset);
      followsGap = goes;
    }
  }
}

function countOn(base: t.Expression, offset: number): t.Expression {
  if (base.type === "NumericLiteral") return t.numericLiteral(base.value + offset);
  return t.binaryExpression("+", clone(base), t.numericLiteral(offset));
}
