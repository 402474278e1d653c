/* The holes that are left where all the code that gives a value goes, though the value itself needs nothing absent. */
import * as t from "@babel/types";
import { describe, pathOf } from "../../syntax/describe";
import type { Access } from "../../syntax/nodes";
import { blankOf } from "../absence/allowance";
import { isNothing } from "../absence/context";
import { absent } from "../absence/expressions";
import { stubbed, stubbedParts } from "../absence/reachability";
import { emptyVariable, starvedUse } from "../absence/slots";
import { and, type Condition, NEVER, not, or, step } from "../conditions/condition";
import { accessKey } from "../shapes/keys";
import { returnsOf } from "../shapes/results";
import { tellHole } from "./hole-readers";
import { emptyField } from "./problems";
import type { Remains } from "./remains";

/** `let sum; if (absent()) sum = 1;` */
export function inspectUnsetVariable(remains: Remains, declarator: t.VariableDeclarator): void {
  const { analysis, findings, view } = remains;
  const binding = isNothing(analysis, declarator.init) ? analysis.scopes.bindingOf(declarator.id) : undefined;
  if (!binding?.writes || t.isForXStatement(analysis.parentOf(analysis.parentOf(declarator)))) return;
  const writes = binding.references.filter(({ access }) => access === "write" || access === "update");
  // Where the values themselves are absent, it is told at the assignment.
  const when = and(remains.allGo(writes.map(({ id }) => id)), not(emptyVariable(analysis, binding)));
  tellHole(analysis, findings, view, {
    at: declarator,
    around: declarator,
    subject: `the code that assigns '${binding.name}'`,
    fix: "Give it a first value.",
    when,
    from: declarator.id,
    start: "name",
    path: [],
    blank: blankOf(analysis, declarator.id),
    stays: (use) => (use.analysis === analysis ? remains.survives(use.node) : undefined),
  });
}

/** `if (absent.size) return 1;` in a function that stays, and has no other result. */
export function inspectLostResult(remains: Remains, fn: t.Function): void {
  const { analysis, findings, view } = remains;
  if (!t.isBlockStatement(fn.body) || fn.generator) return;
  const results = returnsOf(fn.body).filter(({ argument }) => !isNothing(analysis, argument));
  const allGo = remains.allGo(results);
  if (allGo === NEVER) return;
  const isStub = stubbed(analysis, stubbedParts(analysis).get(fn.body));
  tellHole(analysis, findings, view, {
    at: results[0]!,
    around: fn.body,
    subject: `each result of ${describe(fn)}`,
    fix: "Return a fallback after it.",
    when: and(allGo, remains.survives(fn.body), not(isStub)),
    from: fn,
    start: "result",
    path: [],
  });
}

/** `return this.decoder.rate` stays where the field has lost all its values. A file tells of each field once. */
export function inspectEmptyFields(remains: Remains, reads: readonly Access[]): void {
  const { analysis, findings } = remains;
  const told = new Map<string | undefined, Condition>();
  for (const read of reads) {
    const throws = starvedUse(analysis, read);
    if (throws === NEVER) continue;
    const name = accessKey(analysis, read);
    const [stays, isTold] = [and(throws, not(absent(analysis, read)), remains.survives(read)), told.get(name) ?? NEVER];
    const remedies = [{ kind: "optional-chain", node: read } as const];
    findings.warn(read, emptyField(pathOf(read) ?? "the field"), and(stays, not(isTold)), { remedies });
    told.set(name, step(or(isTold, stays)));
  }
}
