import { digest } from "../rules/files/stamp";
import type { FileView } from "./file-view";
import type { ModuleGraph } from "./files/graph";
import type { Module } from "./files/module";
import type { Snapshot } from "./link/snapshot";
import type { Project } from "./project";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would copy the manifest into dist
export const VERSION = (require("../../package.json") as { version: string }).version;

const ofText = new WeakMap<Module, string>();
const ofSnapshot = new WeakMap<Snapshot, string>();

/** Changes with the config, any source, and where any import leads, as last seen. The same in every process. */
export function projectFingerprint({ engine, graph, snapshot }: Project): string {
  if (!ofSnapshot.has(snapshot)) {
    ofSnapshot.set(snapshot, digest([VERSION, engine.fingerprint, describe(snapshot.modules.all, graph)].join()));
  }
  return ofSnapshot.get(snapshot)!;
}

/**
 * While this, the file's text and the options stay the same, so does its result. A file that no annotation reaches
 * keeps its key through edits elsewhere; any other is tied to the whole project and to `build`, which names the device.
 */
export function resultKey(view: FileView, build: string): string {
  const { project } = view;
  const unresolved = view.unresolvedRequests().map(({ specifier }) => specifier);
  if (view.isUntouched) return digest(JSON.stringify([VERSION, unresolved]));
  const own = describe([view.module, ...outsidersOf(view)], project.graph);
  return digest(JSON.stringify([build, projectFingerprint(project), view.isInModulePackage, own]));
}

/** What a file's imports lead to that the project's own sources do not, such as the helpers of a test. */
export function outsidersOf({ project, module, isInstalled }: FileView): Module[] {
  if (isInstalled) return [];
  const reached = new Set([module]);
  for (const next of reached) {
    for (const imported of project.graph.importsOf(next)) {
      if (!project.snapshot.modules.at(imported.file)) reached.add(imported);
    }
  }
  return [...reached].slice(1);
}

function describe(modules: readonly Module[], { resolver }: ModuleGraph): string {
  const described = modules.map((module) => {
    if (!ofText.has(module)) ofText.set(module, digest(module.text));
    const resolutions = module.requests.map(({ specifier, by }) => resolver.resolve(module.file, specifier, by));
    return [module.file, ofText.get(module), resolutions.map((to) => (to.kind === "module" ? to.file : to.kind))];
  });
  return JSON.stringify(described);
}
