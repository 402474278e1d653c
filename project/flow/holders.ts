/* The steps of a trace back to where an object came from, once the value has been put into it. */
import * as t from "@babel/types";
import { type Access, isAccess, isCall, keyName, unwrap } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import type { Analysis } from "../analysis/analysis";
import { importOf, isExportsObject, isModuleExports, moduleShape, reexportedName } from "../analysis/modules";
import type { Shape } from "../facts";
import { shapeOf } from "../shapes/expressions";
import { accessKey } from "../shapes/keys";
import { ownerNamedBy } from "../shapes/owners";
import { returnsOf } from "../shapes/results";
import { functionsFor } from "./calls";
import { followExport } from "./modules";
import { followBinding, followOwner, need } from "./names";
import { EACH, type Path, type Tracer, unmadeKey } from "./tracer";
import { makerOf } from "./trees";

/** `holder.name = …`: from then on the holder holds the value too. */
export function store(tracer: Tracer, analysis: Analysis, target: t.Node, path: Path): void {
  const access = target as Access;
  if (isModuleExports(access, analysis.scopes)) return followExport(tracer, analysis, path, true);
  const [key, unmade] = [accessKey(analysis, access), unmadeKey(path)];
  if (unmade === undefined) tracer.take(holds, analysis, unwrap(access.object), [key ?? EACH, ...path]);
  else if (key === undefined) tracer.take(holds, analysis, unwrap(access.object), [unmade]);
}

/** Whatever else names this object sees what has been put into it. */
export function holds(tracer: Tracer, analysis: Analysis, object: t.Node, path: Path): void {
  if (isExportsObject(object, analysis.scopes)) return followExport(tracer, analysis, path, true);
  const owner = ownerNamedBy(analysis, object);
  need(tracer, analysis, object, shapeOf(analysis, object), path);
  if (owner) return followOwner(tracer, analysis, owner, path);
  if (isAccess(object)) return tracer.take(store, analysis, object, path);
  const binding = analysis.scopes.bindingOf(object);
  if (binding) followBinding(tracer, analysis, binding, path);
  const isFresh = t.isArrayExpression(object) || t.isNewExpression(object);
  const isFound = binding
    ? followOrigin(tracer, analysis, binding, path)
    : isFresh || followGiver(tracer, analysis, object, path);
  if (!isFound && !followKind(tracer, analysis, object, path)) tracer.lose();
}

function followOrigin(tracer: Tracer, analysis: Analysis, binding: Binding, path: Path): boolean {
  const imported = importOf(analysis, binding);
  if (imported) {
    const [name, ...rest] = imported.name === undefined ? path : [imported.name, ...path];
    return followExporter(tracer, imported.module, name!, rest);
  }
  const { id, node } = binding.declarations[0]!;
  const fn = analysis.parentOf(node);
  if (node === id && t.isFunction(fn)) followCallers(tracer, analysis, fn, id, path);
  if (!t.isVariableDeclarator(node) || node.id !== id || !node.init) return false;
  tracer.take(holds, analysis, unwrap(node.init), path);
  return true;
}

/** What is put into a parameter is put into the argument. Other files may call the function too. */
function followCallers(tracer: Tracer, analysis: Analysis, fn: t.Function, parameter: t.Node, path: Path): void {
  for (const argument of argumentsFor(analysis, fn, parameter)) tracer.take(holds, analysis, argument, path);
}

/** What the calls in a function's own file give for a parameter. */
export function argumentsFor(analysis: Analysis, fn: t.Function, parameter: t.Node): t.Node[] {
  return (bindingOfFunction(analysis, fn)?.references ?? []).flatMap(({ id }) => {
    const call = analysis.parentOf(id);
    const argument = isCall(call) && call.callee === id && call.arguments[(fn.params as t.Node[]).indexOf(parameter)];
    return argument ? unwrap(argument) : [];
  });
}

export function bindingOfFunction(analysis: Analysis, fn: t.Function): Binding | undefined {
  const holder = analysis.parentOf(fn);
  const name = t.isFunctionDeclaration(fn) ? fn.id : t.isVariableDeclarator(holder) ? holder.id : undefined;
  return name ? analysis.scopes.bindingOf(name) : undefined;
}

/** `registry().push(…)` puts it into what the function returns. */
function followGiver(tracer: Tracer, analysis: Analysis, call: t.Node, path: Path): boolean {
  const givers = isCall(call) ? functionsFor(tracer, analysis, call.callee) : undefined;
  for (const { analysis: there, node } of givers ?? []) {
    if (!t.isFunction(node)) continue;
    const results = t.isBlockStatement(node.body) ? returnsOf(node.body).map(({ argument }) => argument) : [node.body];
    for (const result of results) if (result) tracer.take(holds, there, unwrap(result), path);
  }
  // What a package or the platform makes is known here first.
  return givers !== undefined;
}

/** Where only its class is known, any instance may be the one. */
function followKind(tracer: Tracer, analysis: Analysis, object: t.Node, path: Path): boolean {
  const shape = shapeOf(analysis, object);
  analysis.finish();
  const [value, other] = tracer.view.snapshot.linker.resolver.valuesOf(shape) ?? [];
  const structure = value?.kind === "structure" && !other ? value.structure : undefined;
  const there = structure && structure.flavour !== "interface" ? tracer.enter(structure.origin.file) : undefined;
  const node = there && makerOf(there, structure!);
  if (node) followOwner(tracer, there, { node, side: structure!.flavour === "instance" ? "instance" : "own" }, path);
  return node !== undefined;
}

function followExporter(
  tracer: Tracer,
  module: Shape,
  name: string,
  path: Path,
  passed = new Set<Analysis>(),
): boolean {
  const [value] = tracer.view.snapshot.linker.resolver.valuesOf(module) ?? [];
  const analysis = value?.kind === "module" ? tracer.enter(value.facts.file) : undefined;
  if (!analysis || passed.has(analysis)) return false;
  passed.add(analysis);
  const take = (node: t.Node): true => (tracer.take(holds, analysis, node, path), true);
  const behind = (source: t.StringLiteral, inner: string): boolean =>
    followExporter(tracer, moduleShape(analysis, source.value), inner, path, passed);
  return analysis.program.body.some((statement) => {
    if (t.isExportAllDeclaration(statement)) return behind(statement.source, name);
    if (t.isExportDefaultDeclaration(statement) && name === "default") {
      followExport(tracer, analysis, [name, ...path]);
      return take(unwrap(statement.declaration));
    }
    if (!t.isExportNamedDeclaration(statement)) return false;
    const own = analysis.scopes.program.bindings.get(name)?.declarations[0]!.id;
    if (own && statement.declaration && analysis.scopes.isWithin(own, statement)) return take(own);
    const specifier = statement.specifiers.find(({ exported }) => keyName(exported) === name);
    if (!t.isExportSpecifier(specifier)) return false;
    return statement.source ? behind(statement.source, reexportedName(specifier)!) : take(specifier.local);
  });
}
