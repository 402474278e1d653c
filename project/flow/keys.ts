/* What can be told of a key that is computed at run time. */
import * as t from "@babel/types";
import { heldBy } from "../../syntax/definitions";
import { pathOf } from "../../syntax/describe";
import { piecesOf } from "../../syntax/loaders";
import { type Access, isCall, unwrap } from "../../syntax/nodes";
import { constantValue } from "../../syntax/scopes";
import { walk } from "../../syntax/walk";
import { methodOf, receiverOf } from "../absence/chains";
import { wrapped } from "../absence/context";
import { isSame } from "../absence/proofs";
import type { Analysis } from "../analysis/analysis";

/** `${type}Policy` is never `loader`. */
export function maySpell(analysis: Analysis, key: t.Node, name: string): boolean {
  const pieces = piecesOf(heldBy(key, analysis.scopes));
  return pieces.length === 1 ? pieces[0] === name : name.startsWith(pieces[0]!) && name.endsWith(pieces.at(-1)!);
}

/** The `to` of `to[key] = from[key]`, which gets each member under its own name. */
export function copyTarget(analysis: Analysis, read: Access): t.Node | undefined {
  const assignment = analysis.parentOf(wrapped(analysis, read));
  const target = t.isAssignmentExpression(assignment, { operator: "=" }) ? unwrap(assignment.left) : undefined;
  const isCopy =
    target !== read && t.isMemberExpression(target, { computed: true }) && isSame(target.property, read.property);
  return isCopy ? unwrap(target.object) : undefined;
}

/** The key is one of those that the object itself lists. */
export function isOwnKey(analysis: Analysis, { object, property }: Access): boolean {
  return listedBy(analysis, property).some((listed) => pathOf(listed) === pathOf(object));
}

/** The objects from whose keys a key comes: in a loop or a callback over them, or by way of constants. */
export function listedBy({ scopes }: Analysis, key: t.Node): t.Node[] {
  const declared = scopes.bindingOf(unwrap(key))?.declarations[0]!.node;
  const holder = declared && scopes.closest(declared, (node) => t.isForXStatement(node) || t.isCallExpression(node));
  const listed: t.Node[] = t.isForInStatement(holder) ? [holder.right] : [];
  const sources = new Set([key, t.isForXStatement(holder) ? holder.right : holder?.callee]);
  for (const source of sources) {
    if (!source) continue;
    walk(source, (node) => {
      if (isCall(node) && /^(keys|ownKeys|entries|getOwnPropertyNames)$/.test(methodOf(node) ?? ""))
        listed.push(node.arguments[0] ?? receiverOf(node) ?? node);
      sources.add(constantValue(scopes.bindingOf(node)));
      return !t.isFunction(node);
    });
  }
  return listed;
}
