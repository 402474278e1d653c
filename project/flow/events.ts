/* The step of a trace from an event's payload to those who listen for an event of that name, on whatever object. */
import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { pathOf } from "../../syntax/describe";
import { type Call, stringValue, unwrap } from "../../syntax/nodes";
import { LISTENS } from "../absence/chains";
import { type Analysis, once } from "../analysis/analysis";
import { wordOf } from "../files/words";
import { ask } from "../results/visits";
import { functionsFor } from "./calls";
import { bind } from "./names";
import { isIndex, type Path, type Tracer } from "./tracer";

const EMITS = /(^|\.)\$?(emit|trigger|dispatch|publish|fire|notify|broadcast)$|Event$/;

/** `"ready"` or `Events.READY`, as the first argument or after the emitter. */
function eventOf(call: Call | t.NewExpression): { name: string; index: number } | undefined {
  for (const [index, argument] of call.arguments.slice(0, 2).entries()) {
    const name = stringValue(argument) ?? /(?:^|\.)([A-Z]\w*)$/.exec(pathOf(argument) ?? "")?.[1];
    if (name) return { name, index };
  }
  return undefined;
}

const listenersIn = once(({ scopes }: Analysis) => {
  const byEvent = new Map<string, t.Node[]>();
  for (const call of scopes.ofType("CallExpression", "OptionalCallExpression")) {
    const event = LISTENS.test(pathOf(call.callee) ?? "") ? eventOf(call) : undefined;
    const listener = event && call.arguments[event.index + 1];
    if (listener) remember(byEvent, event.name, () => []).push(unwrap(listener));
  }
  return byEvent;
});

/** Emitters differ in which parameter gets the payload, and some take it as a list. Only one of them will read it. */
export function followEvent(tracer: Tracer, call: Call | t.NewExpression, index: number, path: Path): void {
  const event = path.length > 0 && EMITS.test(pathOf(call.callee) ?? "") ? eventOf(call) : undefined;
  if (!event || index <= event.index) return;
  const payload =
    t.isArrayExpression(call.arguments[index]) && isIndex(path[0]) && path.length > 1 ? path.slice(1) : path;
  for (const file of ask(tracer.view, "spellers", wordOf(event.name))) {
    const analysis = tracer.isSpeltIn(file) ? tracer.enter(file) : undefined;
    for (const listener of (analysis && listenersIn(analysis).get(event.name)) ?? []) {
      for (const { analysis: there, node } of functionsFor(tracer, analysis!, listener) ?? []) {
        const parameters = t.isFunction(node) ? node.params : [];
        tracer.keepIn(there, there.program, () => parameters.forEach((one) => tracer.take(bind, there, one, payload)));
      }
    }
  }
}
