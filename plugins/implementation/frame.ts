import * as t from "@babel/types";
import type { Swap } from "../../annotations/swaps";
import { memberName } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { isMember, type Owner } from "./owners";

export type FrameUse = "this" | "arguments" | "super" | "new.target";

/** What a function's parameters and body take from the call itself. */
export function frameUses(fn: t.Function): Set<FrameUse> {
  const uses = new Set<FrameUse>();
  for (const part of [...fn.params, fn.body]) {
    walk(part, (node, parent) => {
      const isKey = t.isMemberExpression(parent, { computed: false }) && parent.property === node;
      if (node.type === "ThisExpression" || t.isJSXIdentifier(node, { name: "this" })) uses.add("this");
      if (node.type === "Super") uses.add("super");
      if (t.isIdentifier(node, { name: "arguments" }) && !isKey) uses.add("arguments");
      if (node.type === "MetaProperty" && node.meta.name === "new") uses.add("new.target");
      return !t.isClassBody(node) && (!t.isFunction(node) || t.isArrowFunctionExpression(node));
    });
  }
  return uses;
}

/** The name by which an owner's calls to itself can reach the target, if there is one. */
export function namesTarget({ holder }: Swap, owner: Owner): string | undefined {
  if (isMember(owner.holder)) return memberName(holder);
  return "id" in holder && !isMember(holder) && t.isIdentifier(holder.id) ? holder.id.name : undefined;
}
