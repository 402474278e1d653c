/*
 * The arguments of an absent call go with it, but the links before it are work of their own.
 *
 *     save().then(chime);                       becomes save();
 *     app.use(router).use(absent).mount();      becomes app.use(router).mount();
 */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { accessedName, type Call, isAccess, isCall, unwrap } from "../../syntax/nodes";
import { type Analysis, remembered } from "../analysis/analysis";
import { loadedModule } from "../analysis/modules";
import { and, type Condition, NEVER, not, or, some } from "../conditions/condition";
import { contextOf, wrapped } from "./context";
import { absent, lacking } from "./expressions";

export const STARTS_TIMER = /(^|\.)set(Timeout|Interval)$/;
export const LISTENS =
  /(^|\.)(on([A-Z]\w*)?|once|off|listen|listenTo|subscribe|watch|observe|(add|remove)(Event)?Listener)$/;
/** By custom these give their receiver back. */
const FLUENT = /^(use|on|once|off|addListener|prependListener)$/;
const SETTLES = /^(then|catch|finally)$/;
/** By custom these only look something up or make a copy, so that there is no point in keeping them. */
const QUERY =
  /^(\$|_|jQuery|expect|require|String|Array|(get|query|find|select|closest|to|use|create)([A-Z].*)?|at|map|flatMap|flat|filter|slice|split|concat|trim|join|keys|values|entries|from|resolve|bind|match|replace)$/;

/** The `receiver` of `receiver.method(…)`. */
export function receiverOf(node: t.Node): t.Node | undefined {
  const callee = isCall(node) ? unwrap(node.callee) : undefined;
  return callee && isAccess(callee) && !t.isSuper(callee.object) ? unwrap(callee.object) : undefined;
}

export function methodOf(node: t.Node | undefined): string | undefined {
  const callee = node && isCall(node) ? unwrap(node.callee) : undefined;
  return callee && isAccess(callee) ? accessedName(callee) : undefined;
}

/** The call that is made on what this one gives. */
export function nextLink(analysis: Analysis, link: t.Node): Call | undefined {
  const access = analysis.parentOf(wrapped(analysis, link));
  const call = isAccess(access) ? analysis.parentOf(wrapped(analysis, access)) : undefined;
  return call && receiverOf(call) === link ? (call as Call) : undefined;
}

function endOfChain(analysis: Analysis, link: t.Node): t.Node {
  const next = nextLink(analysis, link);
  return next ? endOfChain(analysis, next) : link;
}

/** When a link in the midst of a chain drops out for an absent argument, as the rest means the same without it. */
export const isSkippedLink = remembered((analysis: Analysis, link: t.Node): Condition => {
  const method = t.isCallExpression(link) ? methodOf(link) : undefined;
  if (method === undefined || !(FLUENT.test(method) || SETTLES.test(method))) return NEVER;
  const next = nextLink(analysis, link);
  const isInChain = next !== undefined || (FLUENT.test(method) && methodOf(receiverOf(link)) === method);
  if (!isInChain || (SETTLES.test(method) && !ignoresValue(analysis, link))) return NEVER;
  const given = (link as Call).arguments.map((argument) => absent(analysis, argument));
  const hasCallback = (link as Call).arguments.some((one, index) => t.isFunction(one) && given[index] === NEVER);
  return hasCallback ? NEVER : and(some(given), not(lacking(analysis, (link as Call).callee)));
});

/** No later link takes what this one settles with, and nor does anything else. */
function ignoresValue(analysis: Analysis, link: t.Node): boolean {
  if (methodOf(link) === "finally") return true;
  const next = nextLink(analysis, link);
  if (!next) return contextOf(analysis, link) === "discarded";
  const [handler] = next.arguments;
  if (methodOf(next) === "then") return t.isFunction(handler) && handler.params.length === 0;
  return SETTLES.test(methodOf(next) ?? "") && ignoresValue(analysis, next);
}

/** When a chain whose value nobody needs has work left before this link. */
export const hasEarlierWork = remembered((analysis: Analysis, link: t.Node): Condition => {
  const earlier = receiverOf(link);
  if (!earlier || !isCall(earlier) || contextOf(analysis, endOfChain(analysis, link)) !== "discarded") return NEVER;
  return or(isWork(analysis, earlier) ? not(lacking(analysis, earlier)) : NEVER, hasEarlierWork(analysis, earlier));
});

/** Whether a link does more than look something up. */
export function isWork(analysis: Analysis, link: Call): boolean {
  const name = pathOf(link.callee)?.split(".").at(-1) ?? "";
  return (FLUENT.test(methodOf(link) ?? "") || !QUERY.test(name)) && !loadedModule(analysis, link);
}

/** The `new Promise(…)` of which a name is the `resolve`. */
export function promiseResolvedBy(analysis: Analysis, id: t.Node): t.Node | undefined {
  const parameter = analysis.scopes.bindingOf(id)?.declarations[0]!.node;
  const executor = parameter && analysis.parentOf(parameter);
  const maker = t.isFunction(executor) && executor.params[0] === parameter && analysis.parentOf(executor);
  return maker && t.isNewExpression(maker) && pathOf(maker.callee) === "Promise" ? maker : undefined;
}
