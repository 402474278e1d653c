/*
 * Removes what is absent on the device, and all that needs it.
 *
 *     /** @Existence("mp3") *\/
 *     function volume() { return 7; }        // goes
 *     const doubled = volume() * 2;          // goes with it
 *     console.log(doubled ?? "mute");        // becomes console.log("mute");
 *
 * The survey says what may change on any device. This pass picks what holds on one, and edits.
 */
import type * as t from "@babel/types";
import { propertyCause } from "../../project/conditions/trail";
import type { Cause } from "../../diagnostics";
import { discardedBy, type Fault, type Finding } from "../../project/findings/finding";
import { surveyAbsence } from "../../project/findings/survey";
import { describe } from "../../syntax/describe";
import type { Pass } from "../shared/pass";
import type { Unit } from "../shared/unit";
import { applyFindings } from "./edit";

export const existencePass: Pass = {
  name: "existence",
  features: ["Existence", "rule", "property"],
  reach: "absence",
  run(unit) {
    const { changes, faults } = surveyAbsence(unit.analysis(), { jsxFactories: unit.input.jsxFactories });
    for (const fault of faults) reportFault(unit, fault);
    const applying = changes.filter((finding) => {
      const trail = unit.trailOf(finding.when, finding.node);
      if (trail) record(unit, finding, unit.causesOf(trail));
      return trail;
    });
    if (applying.length > 0) applyFindings(unit, applying);
  },
};

function reportFault(unit: Unit, { node, problem, severity, when }: Fault): void {
  const trail = unit.trailOf(when, node);
  const isWarning = severity === "warning" || (severity === "unresolved" && unit.options.unresolvedCalls === "warn");
  if (trail) unit.report(isWarning ? "warning" : "error", problem, node, unit.causesOf(trail));
}

function record(unit: Unit, { node, change }: Finding, causes: Cause[]): void {
  const decide = (kind: "removed" | "folded" | "guarded", subject: t.Node, because: Cause[] = causes): void => {
    unit.decide(subject, { kind, subject: describe(subject), causes: because });
    if (!subject.type.startsWith("TS") || kind === "removed")
      unit.noteChange(subject, `${describe(subject)} was ${kind}`);
  };
  switch (change.type) {
    case "guard":
      return decide("guarded", node);
    case "property":
      return decide("folded", node, [propertyCause(change.name, unit.build)]);
    case "constant":
    case "never":
      return decide("folded", node);
    default: {
      const parts = discardedBy(node, change);
      const test = change.type === "keep" && "test" in node ? node.test : undefined;
      for (const part of parts)
        if (part !== test || parts.length === 1) decide(part === test ? "folded" : "removed", part);
    }
  }
}
