import * as t from "@babel/types";
import { overloadsOf } from "../../../annotations/targets";
import { accessedName, isAccess, keyName, memberName } from "../../../syntax/nodes";
import { remove, rewrite } from "../../../syntax/rewrite";
import { walk } from "../../../syntax/walk";
import type { Callee } from "../model";
import { append, isAlias, isName } from "../tree";
import type { Variables } from "../variables";

/** Removes those of `callees`, all declared in `root`, that nothing needs any more, and gives them. */
export function removeUnused(root: t.Node, callees: readonly Callee[], variables: Variables): Callee[] {
  const unused = new Map<string, Callee[]>();
  const declarations = new Map<Callee, t.Node[]>();
  for (const callee of callees.filter(({ removable }) => removable)) {
    const { binding, holder, source } = callee;
    append(unused, binding ? variables.ofBinding(binding).alias : memberName(holder), callee);
    declarations.set(callee, overloadsOf(holder, source.scopes));
  }
  if (unused.size === 0) return [];
  const waiting = new Set([...declarations.values()].flat());
  const queue = [root];
  for (let start; (start = queue.pop());) {
    walk(start, (node) => {
      if (waiting.has(node)) return false;
      const name = nameUsedBy(node);
      for (const declaration of unused.get(name!)?.flatMap((callee) => declarations.get(callee)!) ?? []) {
        waiting.delete(declaration);
        queue.push(declaration);
      }
      unused.delete(name!);
      return true;
    });
  }
  if (waiting.size > 0) rewrite(root, new Map([...waiting].map((node) => [node, remove])));
  return [...unused.values()].flat();
}

/** The alias of a variable, or the name of a member of whatever object. */
function nameUsedBy(node: t.Node): string | undefined {
  if (isName(node)) return node.type === "JSXIdentifier" || isAlias(node.name) ? node.name : undefined;
  if (isAccess(node)) return accessedName(node);
  if (t.isTSLiteralType(node)) return keyName(node.literal);
  return t.isPrivateName(node) ? keyName(node) : t.isObjectProperty(node) ? memberName(node) : undefined;
}
