import * as t from "@babel/types";
import { pathOf } from "../../../syntax/describe";
import { isAccess, unwrap } from "../../../syntax/nodes";
import { type Binding, lookUp, type Scope } from "../../../syntax/scopes";
import { classDeclaring } from "../body/facts";
import type { Body } from "../body/template";
import type { Callee, Site } from "../model";
import { GROWTH_LIMIT, MOVE_LIMIT, type Reason } from "../reasons";
import { isStatic, scopesFrom, thisOwnerOf } from "../tree";
import type { Variables } from "../variables";
import type { Survey } from "./survey";

/* Would the body mean the same at this call as it does where it was written? */

/** What only the file as a whole can tell. */
export interface Limits {
  /** The names that JSX turns into calls of. */
  jsxFactories: readonly string[];
  /** Why a body from another file cannot come to this call, if it cannot. */
  acrossFiles(site: Site, body: Body): Reason | undefined;
}

export function refusalAt(
  site: Site,
  body: Body,
  { variables, survey }: { variables: Variables; survey: Survey },
  limits: Limits,
): Reason | undefined {
  const scope = site.source.scopes.scopeAround(site.call);
  return (
    body.facts.refusal ??
    refusalToCopy(site.callee, body, survey) ??
    refusalOfScope(site, scope) ??
    refusalOfStrictness(body, scope, survey) ??
    refusalOfFrame(site, body) ??
    (site.callee.source === site.source ? undefined : limits.acrossFiles(site, body)) ??
    refusalOfNames(site, body, scope, variables) ??
    refusalOfJsx(site, body, scope, limits)
  );
}

function refusalToCopy({ binding, removable }: Callee, { facts }: Body, survey: Survey): Reason | undefined {
  const moves = removable && binding?.references.length === 1;
  if (facts.size > (moves ? MOVE_LIMIT : GROWTH_LIMIT)) return "too-large";
  const isRaw = (tag: t.Node): boolean => survey.isFixedMember(tag) && pathOf(tag) === "String.raw";
  return !moves && !facts.templateTags.every(isRaw) ? "template-identity" : undefined;
}

function refusalOfScope({ callee, call, source }: Site, innermost: Scope): Reason | undefined {
  // Eval would see the new locals, and in sloppy code can declare names that capture the body's.
  if (innermost.seenByEval) return "eval";
  for (const scope of scopesFrom(innermost)) {
    if (scope.kind === "with") return "with";
    if (scope.seenByEval && !scope.strict && scope.kind === "body") return "eval";
  }
  const { binding } = callee;
  return binding && callee.source === source && !source.timeline.isInitialised(binding, call)
    ? "not-yet-defined"
    : undefined;
}

function refusalOfStrictness(body: Body, scope: Scope, survey: Survey): Reason | undefined {
  if (survey.accessedProperties.has("caller") && !(body.strict && scope.strict)) return "own-frame";
  return body.strict !== scope.strict && body.facts.dependsOnStrictness ? "strictness" : undefined;
}

/** Whether `this` in the callee is the receiver of the call, rather than that of the code around the callee. */
export function takesThis({ fn, holder }: Callee): boolean {
  return !t.isArrowFunctionExpression(fn) || t.isClassProperty(holder) || t.isClassPrivateProperty(holder);
}

export function receiverOf({ call, hasReceiver }: Site): t.Expression | undefined {
  const callee = "callee" in call ? unwrap(call.callee) : undefined;
  if (!hasReceiver || !callee || !isAccess(callee)) return undefined;
  return t.isSuper(callee.object) ? t.thisExpression() : callee.object;
}

function refusalOfFrame(site: Site, { facts: { frameUses }, strict }: Body): Reason | undefined {
  const { callee, call, source } = site;
  if (frameUses.size === 0) return undefined;
  const isSameSource = callee.source === source;
  const caller = thisOwnerOf(call, source.scopes);
  if (!takesThis(callee))
    return isSameSource && thisOwnerOf(callee.fn, source.scopes) === caller ? undefined : "other-this";
  if (frameUses.has("this") && !site.hasReceiver && !strict) return "other-this";
  if (t.isArrowFunctionExpression(callee.fn) && frameUses.has("new.target")) return "other-this";
  if (frameUses.has("arguments") && "arguments" in call && call.arguments.some((part) => t.isSpreadElement(part))) {
    return "arguments";
  }
  if (!frameUses.has("super")) return undefined;

  const isSibling = isSameSource && source.scopes.parentOf(caller) === source.scopes.parentOf(callee.holder);
  const isSameHome = isSibling && isStatic(caller) === isStatic(callee.holder);
  return isSameHome && t.isThisExpression(receiverOf(site)) && source.timeline.isThisReady(call)
    ? undefined
    : "other-this";
}

/** Of a name of the body and a caller's variable that would capture it, one is renamed at the end, if either can be. */
function refusalOfNames(site: Site, { facts }: Body, innermost: Scope, variables: Variables): Reason | undefined {
  const { source, callee, call } = site;
  const chain = [...scopesFrom(innermost)];
  const isPinned = (binding: Binding): boolean => variables.ofBinding(binding).claim === "pinned";
  const refusalOf = (name: string, own: Binding | undefined): Reason | undefined => {
    if (own?.hoistedFromBlock && crossesItsBlock(own, site)) return "name-clash";
    for (const scope of chain) {
      if (scope === own?.scope) return undefined;
      const rival = scope.bindings.get(name);
      const isValue = rival?.declarations.some(({ space }) => space !== "type");
      if (rival && isValue && isPinned(rival) && (!own || isPinned(own))) return "name-clash";
    }
    return own && "out-of-scope";
  };
  const refusals = [
    ...[...facts.globals].map((name) => refusalOf(name, undefined)),
    ...[...facts.freeVariables].map(({ name, home }) =>
      home?.source === source ? refusalOf(name, home.binding) : undefined,
    ),
    ...[...facts.privateNames].map((name) => {
      const meant = classDeclaring(name, callee.fn, callee.source.scopes.parents);
      return meant && meant === classDeclaring(name, call, source.scopes.parents) ? undefined : "out-of-scope";
    }),
  ];
  return refusals.find((refusal) => refusal !== undefined);
}

/** A function in a sloppy block is two variables of one name: the block's own, and a `var` outside it. */
function crossesItsBlock({ declarations }: Binding, { call, callee, source: { scopes } }: Site): boolean {
  return declarations.some(({ kind, node }) => {
    const block = scopes.scopeAround(node).node;
    return kind === "function" && scopes.isWithin(call, block) !== scopes.isWithin(callee.fn, block);
  });
}

function refusalOfJsx({ callee, source }: Site, { facts }: Body, scope: Scope, limits: Limits): Reason | undefined {
  if (!facts.hasJsx) return undefined;
  const home = callee.source === source ? source.scopes.scopeAround(callee.fn) : source.scopes.program;
  return limits.jsxFactories.every((name) => lookUp(scope, name) === lookUp(home, name)) ? undefined : "name-clash";
}
