/* What the emitted TypeScript needs to pass `tsc` without the code that goes. None of it changes what a program does. */
import type * as t from "@babel/types";
import type { Finding } from "../../../project/findings/finding";
import { layoutOf } from "../../../syntax/markup/marks";
import type { Edit } from "../../../syntax/rewrite";
import type { Unit } from "../../shared/unit";
import { keepInferredTypes } from "./inferred";
import { typeLooseCallbacks } from "./loose";
import { declareLostMembers } from "./members";
import { keepNarrowing } from "./narrowing";
import { Plan } from "./plan";
import { assumeAssigned } from "./unassigned";
import { excuseUnused } from "./unused";

export function keepTypesSound(unit: Unit, findings: readonly Finding[], edits: Map<t.Node, Edit>): void {
  const plan = new Plan(unit, findings, edits);
  assumeAssigned(plan);
  declareLostMembers(plan);
  // A component's template has no place for casts, and its sketch does not show how a name is used there.
  if (layoutOf(unit.ast)) return;
  keepNarrowing(plan);
  keepInferredTypes(plan);
  typeLooseCallbacks(plan);
  excuseUnused(plan);
}
