import * as t from "@babel/types";
import { isAccess } from "../../syntax/nodes";
import { bindingAbsent } from "../absence/bindings";
import { tagged } from "../absence/reachability";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, every, NEVER, not, some } from "../conditions/condition";
import type { FileView } from "../file-view";
import { factsOf } from "../gather";
import { inspectUncertainCall, inspectUncertainRead } from "./calls";
import { inspectConstructor } from "./constructors";
import { inspectExpression } from "./expressions";
import { type Fault, type Finding, Findings } from "./finding";
import { keepRequiresBehindFlags, modulesBehindFlags } from "./flags";
import { inspectCollection, inspectHole } from "./hole-readers";
import { inspectTest } from "./idle-tests";
import { Liveness } from "./liveness";
import { inspectLoader } from "./loaders";
import { inspectLoop } from "./loops";
import {
  inspectEmptyFields,
  inspectLostResult,
  inspectLostSetUp,
  inspectUnsetField,
  inspectUnsetVariable,
} from "./lost-values";
import { inspectLostWork } from "./lost-work";
import { inspectMember } from "./members";
import { Remains } from "./remains";
import { nodesToSurvey } from "./seeds";
import { inspectStatement } from "./statements";
import { inspectStubs, inspectStubUse } from "./stubs";
import { anticipateSwaps, swappedOut } from "./swaps";
import { executorsAt, inspectContinuations, inspectPromise } from "./waits";
import { inspectWrite } from "./writes";

/** All that absence may do to one file, on any device. Nothing in it applies to code that goes anyway. */
export interface Survey {
  changes: Finding[];
  faults: Fault[];
  liveness: Liveness;
}

export interface SurveyOptions {
  /** Treat the tree as if `@Implementation` were already applied, for a survey that no edit follows. */
  afterSwaps?: boolean;
  jsxFactories?: readonly string[];
  /** Narrows the survey to the devices for which it says what may hold. By default it is for all. */
  mayHold?: (condition: Condition) => boolean;
}

export function surveyAbsence(analysis: Analysis, view: FileView, options: SurveyOptions = {}): Survey {
  const fileGoes = tagged(analysis, analysis.program);
  const { mayHold = (condition) => view.snapshot.solvers.mayHold(condition, fileGoes) } = options;
  const findings = new Findings((condition) => condition !== NEVER && (analysis.finish(), mayHold(condition)));
  factsOf(analysis);
  findings.remove(analysis.program, fileGoes);
  inspectStubs(analysis, findings);
  const nodes = nodesToSurvey(analysis, findings);
  nodes.forEach((parent, node) => inspect(analysis, findings, view, node, parent));
  if (options.afterSwaps) anticipateSwaps(analysis, findings);
  keepRequiresBehindFlags(analysis, findings);
  const liveness = new Liveness(analysis, findings, options.jsxFactories ?? []);
  const remains = new Remains(analysis, findings, view, liveness);
  for (const node of nodes.keys()) inspectRemains(remains, node);
  inspectEmptyFields(remains, [...nodes.keys()].filter(isAccess));
  const executors = new Set([...nodes.keys()].flatMap((node) => executorsAt(analysis, node)));
  for (const executor of executors) inspectPromise(remains, executor);
  const changes = findings.changes.map((finding) => {
    const reached =
      finding.change.type === "remove" ? liveness.survivesAround(finding.node) : liveness.survives(finding.node);
    return { ...finding, when: and(finding.when, reached) };
  });
  const faults = findings.faults
    .filter(({ when }) => when !== NEVER)
    .map((fault) => ({
      ...fault,
      when: and(
        fault.when,
        liveness.survives(fault.within ?? fault.node),
        not(swappedOut(analysis, findings, fault.node)),
      ),
    }));
  const survey = {
    changes: [
      ...changes,
      ...liveness.orphans,
      ...strandedVariables(analysis, liveness),
      ...modulesBehindFlags(analysis, liveness, nodes),
    ],
    faults,
    liveness,
  };
  analysis.finish();
  return survey;
}

function inspect(analysis: Analysis, findings: Findings, view: FileView, node: t.Node, parent: t.Node): void {
  if (t.isStatement(node) || t.isModuleSpecifier(node) || t.isVariableDeclarator(node) || t.isSwitchCase(node)) {
    inspectStatement(analysis, findings, node);
  }
  inspectMember(analysis, findings, node, parent);
  inspectExpression(analysis, findings, node);
  inspectStubUse(analysis, findings, view.snapshot, node);
  inspectLostWork(analysis, findings, node);
  if (isAccess(node) || node.type === "Identifier") {
    inspectUncertainCall(analysis, findings, view, node);
    inspectUncertainRead(analysis, findings, view, node);
  } else if (t.isJSXOpeningElement(node)) inspectUncertainRead(analysis, findings, view, node.name);
  inspectHole(analysis, findings, view, node);
  inspectLoader(analysis, findings, view, node);
  if (node.type === "AssignmentExpression" || node.type === "UpdateExpression") inspectWrite(analysis, findings, node);
}

/** What stays, but counts on something that has gone. */
function inspectRemains(remains: Remains, node: t.Node): void {
  if (t.isWhile(node) || t.isForStatement(node)) inspectLoop(remains, node);
  else if (t.isIfStatement(node)) inspectLostSetUp(remains, node);
  else if (t.isClassPrivateProperty(node)) inspectUnsetField(remains, node);
  else if (t.isVariableDeclarator(node)) inspectUnsetVariable(remains, node);
  else if (t.isFunction(node))
    for (const check of [inspectLostResult, inspectConstructor, inspectContinuations, inspectTest])
      check(remains, node);
  else inspectCollection(remains.analysis, remains.findings, remains.view, node);
}

/** A `var` whose block goes must stay declared for the code that still names it. */
function strandedVariables(analysis: Analysis, liveness: Liveness): Finding[] {
  return analysis.scopes.bindings
    .filter(({ declarations, hoistedFromBlock }) => hoistedFromBlock || declarations[0]!.kind === "var")
    .map((binding) => {
      const undeclared = every(binding.declarations.map(({ id }) => not(liveness.survives(id!))));
      const used = some(binding.references.map(({ id }) => liveness.survives(id)));
      const when = and(undeclared, used, not(bindingAbsent(analysis, binding, "value")));
      return { node: binding.scope.node, change: { type: "declare", name: binding.name }, when };
    });
}
