import type { Cause } from "../../diagnostics";
import type { Unit } from "../shared/unit";
import type { Callee, Site } from "./model";
import { keptCall, whyKept } from "./reasons";

function causesOf({ name, annotatedAt }: Callee): Cause[] {
  return [{ text: `'${name}' is marked @Inline`, place: annotatedAt }];
}

/** Records what became of each call of the file, and warns of the kept ones as `missedInlines` says. */
export function reportSites(unit: Unit, sites: readonly Site[]): void {
  const { missedInlines = "warn" } = unit.options;
  for (const { call, callee, inlined, refusal = "no-room" } of sites) {
    const [subject, causes] = [`call of '${callee.name}'`, causesOf(callee)];
    unit.decide(
      call,
      inlined
        ? { kind: "inlined", subject, causes }
        : { kind: "kept", subject, reason: refusal, causes: [{ text: whyKept(refusal) }, ...causes] },
    );
    if (inlined || missedInlines === "ignore") continue;
    unit.report(missedInlines === "warn" ? "warning" : "error", keptCall(callee.name, refusal), call, causes);
  }
}

export function reportRemoved(unit: Unit, callees: readonly Callee[]): void {
  for (const callee of callees) {
    const subject = `${callee.binding ? "function" : "method"} '${callee.name}'`;
    const causes = [{ text: "nothing refers to it once its calls are inlined" }, ...causesOf(callee)];
    unit.decide(callee.holder, { kind: "removed", subject, causes });
  }
}
