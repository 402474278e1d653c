/* A constructor loses its call of a method, and the fields that this gave their first values have none. */
import * as t from "@babel/types";
import { describe } from "../../syntax/describe";
import { accessedName, isAccess, isCall, memberName, unwrap } from "../../syntax/nodes";
import { walk } from "../../syntax/walk";
import { isNothing } from "../absence/context";
import { and, type Condition, every, NEVER, not, or, some } from "../conditions/condition";
import { writesIn } from "../shapes/owners";
import { tellHole } from "./hole-readers";
import type { Remains } from "./remains";

export function inspectConstructor(remains: Remains, constructor: t.Function): void {
  if (!t.isClassMethod(constructor, { kind: "constructor" })) return;
  const { analysis, findings, view } = remains;
  const body = analysis.parentOf(constructor) as t.ClassBody;
  const anyGoes = (nodes: t.Node[]): Condition => some(nodes.map((node) => remains.allGo([node])));
  if (!findings.matters(and(anyGoes([...constructor.body.body, ...body.body]), remains.survives(constructor)))) return;
  const owner = analysis.parentOf(body);
  const startsBare = (name: string): boolean =>
    body.body.every(
      (member) => memberName(member) !== name || (t.isProperty(member) && isNothing(analysis, member.value)),
    );
  let told = NEVER;
  for (const [name, chains] of firstWrites(remains, body, constructor)) {
    const [call, method] = chains.find((chain) => chain.length > 1) ?? [];
    if (!call || !startsBare(name)) continue;
    const isUnset = every(chains.map(anyGoes));
    const writes = writesIn(analysis).byName.get(name) ?? [];
    // A field that loses all its assignments is told as that.
    const isSetLater = some(
      writes.map(({ assignment, owner: its }): Condition =>
        its?.node === owner && !isNothing(analysis, assignment.right) ? remains.survives(assignment) : NEVER,
      ),
    );
    const tells = tellHole(analysis, findings, view, {
      at: call,
      around: constructor.body,
      subject: `the ${describe(call)}, which gives '${name}' its first value,`,
      fix: "Give the field a first value.",
      when: and(anyGoes([call, method!]), isUnset, isSetLater, not(told)),
      from: owner,
      start: "instance",
      path: [name],
      isDeclaredStill: true,
      counts: (read, { computed }) => !computed.has(read.node),
    });
    told = or(told, tells);
  }
}

/** By field, each way in which making an instance assigns it: each call of its own with the method, and then the assignment. */
function firstWrites({ analysis }: Remains, body: t.ClassBody, constructor: t.ClassMethod): Map<string, t.Node[][]> {
  const ownName = (node: t.Node): string | undefined =>
    isAccess(node) && t.isThisExpression(unwrap(node.object)) ? accessedName(node) : undefined;
  const found = new Map<string, t.Node[][]>();
  const entered = new Map<t.Node, t.Node[]>([[constructor.body, []]]);
  for (const [code, calls] of entered) {
    walk(code, (node) => {
      const written = t.isAssignmentExpression(node) && !isNothing(analysis, node.right) && ownName(node.left);
      if (written) found.set(written, [...(found.get(written) ?? []), [...calls, node]]);
      const called = isCall(node) && ownName(node.callee);
      const method = called && body.body.find((one) => t.isMethod(one) && memberName(one) === called);
      if (method && t.isMethod(method) && !entered.has(method.body)) entered.set(method.body, [...calls, node, method]);
      return !t.isFunction(node);
    });
  }
  return found;
}
