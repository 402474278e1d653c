/* Code keeps parts under a key, by calls that custom names: `register("cast", Cast)` and `plugins.get("cast")`. */
import type * as t from "@babel/types";
import { accessedName, type Call, isAccess, keyName, stringValue, unwrap } from "./nodes";

export const STORES_ENTRY = /^(set|register|provide|define|add)/;
export const LOOKS_UP = /^(get|resolve|inject|lookup|find|require)/;
/** What the platform keeps under a name is no part of the program. */
const OF_PLATFORM = /(Listener|Attribute|Property|Header)$|^[gs]etItem$/;

/** The key of a call that does as the verb says, as a name that no member has. */
export function entryNamedBy({ callee, arguments: [first] }: Call, verb: RegExp): string | undefined {
  const key = stringValue(first);
  const name = (key && nameOfCallee(unwrap(callee))) ?? "";
  return verb.test(name) && !OF_PLATFORM.test(name) ? `[${key} of a registry]` : undefined;
}

function nameOfCallee(callee: t.Node): string | undefined {
  return isAccess(callee) ? accessedName(callee) : keyName(callee);
}
