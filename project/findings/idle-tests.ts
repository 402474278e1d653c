/* A test that stays, though all its assertions have gone. */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { accessedName, isAccess, isCall } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { lostWork } from "./problems";
import type { Remains } from "./remains";

const RUNS_TEST = /^(it|test|specify)(\.(only|concurrent|serial|each|for))*$/;
const ASSERTS = /^(expect|assert|t\.(assert|is|not|true|truthy|false|falsy|ok|same|match|throws\w*|\w*[eE]qual))\b/;

export function inspectTest(remains: Remains, fn: t.Function): void {
  const { analysis, findings } = remains;
  const call = analysis.parentOf(fn);
  if (!isCall(call) || !RUNS_TEST.test(pathOf(isCall(call.callee) ? call.callee.callee : call.callee) ?? "")) return;
  const problem = lostWork(
    "this test stays, but all its assertions go, so it passes whatever happens",
    "Put @Existence on the test, so that it goes with what it tests.",
  );
  const remedies = [{ kind: "tag", node: analysis.parentOf(call) } as const];
  findings.warn(call, problem, remains.allGoUnasked(assertionsIn(fn)), { remedies });
}

function assertionsIn(test: t.Function): t.Node[] {
  const found: t.Node[] = [];
  walk(test.body, (node) => {
    const asserts = isCall(node)
      ? ASSERTS.test(pathOf(node.callee) ?? "")
      : isAccess(node) && accessedName(node) === "should";
    if (asserts) found.push(node);
  });
  return found;
}
