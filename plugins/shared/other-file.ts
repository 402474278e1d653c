import { AnnocracyError } from "../../diagnostics";
import type { Snapshot } from "../../project/link/snapshot";
import { FileView } from "../../project/file-view";
import { remember } from "../../rules/lazy";
import type { Build } from "../../rules/types";
import { parseSource } from "../../syntax/parse";
import type { Pass } from "./pass";
import { runPasses } from "./run-passes";
import type { Unit } from "./unit";

const prepared = new WeakMap<Snapshot, WeakMap<Build, Map<string, Unit | null>>>();

/**
 * Another file of the project as the device gets it after the passes that come before `pass`; nothing if it has
 * errors. The result is shared, so read it and copy from it, but never edit it.
 */
export function otherFileBefore(pass: Pass, unit: Unit, file: string): Unit | undefined {
  const { snapshot } = unit.view;
  const passes = unit.input.passes.slice(0, unit.input.passes.indexOf(pass));
  if (!prepared.has(snapshot)) prepared.set(snapshot, new WeakMap());
  const byBuild = prepared.get(snapshot)!;
  if (!byBuild.has(unit.build)) byBuild.set(unit.build, new Map());
  const key = [file, unit.options.unresolvedCalls, ...passes.map(({ name }) => name)].join("\0");
  const other = remember(byBuild.get(unit.build)!, key, () => prepare(unit, file, passes));
  other?.asked.tests.forEach((test, name) => unit.asked.tests.set(name, test));
  other?.asked.properties.forEach((name) => unit.asked.properties.add(name));
  return other && !other.diagnostics.some(({ severity }) => severity === "error") ? other : undefined;
}

function prepare({ view, build, options }: Unit, file: string, passes: readonly Pass[]): Unit | null {
  const module = view.snapshot.modules.at(file) ?? view.project.graph.moduleAt(file);
  try {
    const other = new FileView(view.project, file, module.text, module, view.snapshot);
    const ast = parseSource(file, module.text);
    return runPasses({ ast, view: other, build, options: { unresolvedCalls: options.unresolvedCalls }, passes });
  } catch (error) {
    if (error instanceof AnnocracyError) return null;
    throw error;
  }
}
