/* The steps of a trace into the functions and components that are given the value. */
import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { pathOf } from "../../syntax/describe";
import { accessedName, type Call, isAccess, unwrap } from "../../syntax/nodes";
import { constantValue } from "../../syntax/scopes";
import { STARTS_TIMER } from "../absence/chains";
import { isModuleLoad } from "../absence/effects";
import { type Analysis, once } from "../analysis/analysis";
import { importOf } from "../analysis/modules";
import type { Shape, Value } from "../facts";
import { shapeOf } from "../shapes/expressions";
import { thisBinder } from "../shapes/owners";
import { followBuiltin } from "./builtins";
import { followCallback } from "./callbacks";
import { followEvent } from "./events";
import { follow } from "./expressions";
import { holds } from "./holders";
import { bind, followThis } from "./names";
import { CONTEXT, EACH, type Path, type Tracer } from "./tracer";
import { makerOf, type Spot } from "./trees";

/** A method of an unknown receiver is taken for any of the project's by that name, if there are no more than this. */
const MOST_NAMESAKES = 3;
/** Hooks, checks, loggers and what joins class names. */
const TAKES_ANYTHING = /(^|\.)((use|is)[A-Z]\w*|log|debug|info|warn|error|clsx|class[nN]ames|cx|cn)$/;

export function followArgument(
  tracer: Tracer,
  analysis: Analysis,
  call: Call | t.NewExpression,
  argument: t.Node,
  path: Path,
): void {
  const callee = unwrap(call.callee);
  let index = (call.arguments as t.Node[]).indexOf(argument);
  if (t.isSuper(callee)) {
    const { superClass } = analysis.scopes.closest(call, t.isClass)!;
    return passTo(tracer, functionsFor(tracer, analysis, superClass!), index, path);
  }
  followEvent(tracer, call, index, path);
  if (index > 1 && STARTS_TIMER.test(pathOf(callee) ?? ""))
    return passTo(tracer, functionsFor(tracer, analysis, unwrap(call.arguments[0]!)), index - 2, path);
  if (index === 1 && isAccess(callee) && accessedName(callee) === "apply" && /^\d+$/.test(path[0] ?? "") && path[1])
    return passTo(tracer, functionsFor(tracer, analysis, callee.object), Number(path[0]), path.slice(1));
  const isIndirect = isAccess(callee) && /^(call|bind)$/.test(accessedName(callee) ?? "");
  if (isIndirect && index-- === 0) return path.length > 0 && !t.isThisExpression(argument) ? tracer.lose() : undefined;
  const targets = functionsFor(tracer, analysis, isIndirect ? (callee as t.MemberExpression).object : callee);
  if (!targets?.length && followBuiltin(tracer, analysis, call, index, path)) return;
  const isShifted = call.arguments.slice(0, index + 1).some((one) => t.isSpreadElement(one));
  if (isShifted) return passTo(tracer, undefined, index, path);
  if (!targets?.length && followCallback(tracer, analysis, callee, index, path)) return;
  if (path.length === 0 && index === 0 && isWorkOfPackage(tracer, analysis, callee))
    tracer.note("given", analysis, argument);
  passTo(
    tracer,
    targets ?? namesakesOf(tracer, analysis, callee),
    index,
    path,
    isIndirect ? undefined : { analysis, node: call },
  );
}

/** An imported function that is not the project's, and is not by custom one that takes anything. */
function isWorkOfPackage({ view }: Tracer, analysis: Analysis, callee: t.Node): boolean {
  let root = callee;
  while (isAccess(root)) root = unwrap(root.object);
  const binding = analysis.scopes.bindingOf(root);
  const isLoaded = binding && (importOf(analysis, binding) || isModuleLoad(analysis, constantValue(binding)));
  if (!isLoaded || TAKES_ANYTHING.test(pathOf(callee) ?? "")) return false;
  const shape = shapeOf(analysis, callee);
  analysis.finish();
  return view.snapshot.linker.resolver.valuesOf(shape)?.[0]?.kind === "foreign";
}

export function followProp(tracer: Tracer, analysis: Analysis, element: t.Node, path: Path): void {
  const { name } = element as t.JSXOpeningElement;
  if (t.isJSXIdentifier(name) && t.react.isCompatTag(name.name)) return;
  if (t.isJSXMemberExpression(name) && name.property.name === "Provider" && path[0] === "value")
    return tracer.take(holds, analysis, name.object, [CONTEXT, ...path.slice(1)]);
  const components = functionsFor(tracer, analysis, name);
  for (const { analysis: there, node } of components ?? [])
    if (t.isClass(node)) followThis(tracer, there, { node, side: "instance" }, ["props", ...path]);
  passTo(
    tracer,
    components?.filter(({ node }) => !t.isClass(node)),
    0,
    path,
  );
}

/** No targets are a package's, which may give the value back by some other way. */
export function passTo(
  tracer: Tracer,
  targets: readonly Spot[] | undefined,
  index: number,
  path: Path,
  call?: Spot,
): void {
  if (!targets?.length) return path.length > 0 ? tracer.lose() : void (tracer.trace.isGivenAway = true);
  for (const { analysis, node } of targets) {
    const fn = t.isClass(node) ? node.body.body.find((one) => t.isClassMethod(one, { kind: "constructor" })) : node;
    if (!t.isFunction(fn)) {
      if (t.isClass(node) && node.superClass)
        passTo(tracer, functionsFor(tracer, analysis, node.superClass), index, path);
      continue;
    }
    const enter = (): void => bindArgument(tracer, analysis, fn, index, path);
    if (call) tracer.within(fn, [index, ...path].join("\0"), call, enter);
    else tracer.keepIn(analysis, analysis.program, enter);
  }
}

function bindArgument(tracer: Tracer, analysis: Analysis, fn: t.Function, index: number, path: Path): void {
  const parameters = fn.params.filter((one) => !t.isIdentifier(one, { name: "this" }));
  const parameter = parameters[Math.min(index, parameters.length - 1)];
  if (t.isRestElement(parameter)) tracer.take(bind, analysis, parameter, [EACH, ...path]);
  else if (parameter && index < parameters.length) tracer.take(bind, analysis, parameter, path);
  for (const list of argumentLists(analysis).get(fn) ?? []) tracer.take(follow, analysis, list, [EACH, ...path]);
}

/** Each function's uses of `arguments`. */
const argumentLists = once((analysis: Analysis) => {
  const uses = [...analysis.scopes.references.keys()].filter((id) => analysis.scopes.isGlobal(id, "arguments"));
  const byFunction = new Map<t.Node | undefined, t.Node[]>();
  for (const id of uses) remember(byFunction, thisBinder(analysis, id), () => []).push(id);
  return byFunction;
});

/** The project's functions and classes that an expression may be; nothing where that is not known. */
export function functionsFor(tracer: Tracer, analysis: Analysis, callee: t.Node): Spot[] | undefined {
  return functionsIn(tracer, analysis, shapeOf(analysis, callee));
}

function functionsIn(tracer: Tracer, analysis: Analysis, shape: Shape): Spot[] | undefined {
  analysis.finish();
  const values = tracer.view.snapshot.linker.resolver.calleesOf(shape);
  const spotOf = (value: Value): Spot | [] => {
    const there = value.kind === "structure" ? tracer.enter(value.structure.origin.file) : undefined;
    const node = there && value.kind === "structure" ? makerOf(there, value.structure) : undefined;
    return node ? { analysis: there!, node } : [];
  };
  const spots = values?.flatMap(spotOf);
  // A signature says that there is a function, and not which.
  return spots?.length === 0 && values!.some(({ kind }) => kind === "structure") ? undefined : spots;
}

function namesakesOf(tracer: Tracer, analysis: Analysis, callee: t.Node): Spot[] | undefined {
  const name = isAccess(callee) ? accessedName(callee) : undefined;
  if (name === undefined) return undefined;
  const declarers = tracer.view.snapshot.linker
    .declarersOf(name, analysis.home)
    .filter(({ flavour }) => flavour !== "interface");
  tracer.lose();
  if (declarers.length > MOST_NAMESAKES) return undefined;
  const members = declarers.flatMap(({ members: all }) => all.get(name)!);
  return members.flatMap(({ shape }) => functionsIn(tracer, analysis, shape) ?? []);
}
