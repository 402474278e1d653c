/* A part that registers itself under a key goes with its tag, and a look-up of that key then finds nothing. */
import type * as t from "@babel/types";
import { stringValue } from "../../syntax/nodes";
import { entryNamedBy, LOOKS_UP } from "../../syntax/registries";
import type { Analysis } from "../analysis/analysis";
import { NEVER } from "../conditions/condition";
import type { FileView } from "../file-view";
import type { Hole } from "./holes";

/** The entry that a call looks up, if a device may lack it. */
export function doubtfulEntry({ oracle }: Analysis, call: t.CallExpression): string | undefined {
  const name = entryNamedBy(call, LOOKS_UP);
  return name !== undefined && (oracle?.mayVary(name) ?? true) ? name : undefined;
}

export function lookUpHole(analysis: Analysis, view: FileView, call: t.CallExpression): Hole | undefined {
  const name = call.arguments.length === 1 ? doubtfulEntry(analysis, call) : undefined;
  if (name === undefined) return undefined;
  const { linker } = view.snapshot;
  const key = stringValue(call.arguments[0])!;
  const when = linker.writes.undefinedAt(name, name, analysis.home);
  // The registry may start with a record that has the key.
  if (when === NEVER || linker.declarersOf(key, analysis.home, "all").length > 0) return undefined;
  const fix = "Put @Existence on this code too.";
  return {
    at: call,
    subject: `the code that registers '${key}'`,
    when,
    from: call,
    start: "expression",
    path: [],
    fix,
  };
}
