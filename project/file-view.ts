import type * as t from "@babel/types";
import type { Engine } from "../rules/types";
import { parseSource } from "../syntax/parse";
import type { UnresolvedRequest } from "./files/graph";
import type { Module } from "./files/module";
import { takeTree, type Tree } from "./files/trees";
import type { ModuleSet } from "./link/module-set";
import { mayLoadLacking } from "./link/patterns";
import type { Reach } from "./link/reach";
import { Snapshot } from "./link/snapshot";
import type { Project } from "./project";
import { tracked } from "./results/tracked";
import { noVisits } from "./results/visits";

/** Listing a longer chain of imports for each file would be quadratic, so the whole project stands for it. */
const MOST_LISTED_IMPORTS = 200;

const OUT_OF_REACH: Reach = { absence: false, inlining: false };
/** A host that builds several devices asks about each file once for each. */
const sourceLists = new WeakMap<ModuleSet, WeakMap<Module, (readonly string[])[]>>();
const projectFiles = new WeakMap<ModuleSet, readonly string[]>();

const isInModulePackage = tracked("is in module package", ({ project, module }) =>
  project.graph.resolver.isInModulePackage(module.file),
);
export const hasCompilerOption = tracked("has compiler option", ({ project, module }, option: string) =>
  project.graph.resolver.hasCompilerOption(module.file, option),
);
const fileBehind = tracked("file behind", ({ project, module }, specifier: string) => {
  const resolution = project.graph.resolver.resolve(module.file, specifier, "import");
  return resolution.kind === "module" ? resolution.file : undefined;
});

/** One file as the host gave it, seen within its project. */
export class FileView {
  /** It belongs to an installed package that `include` does not name, and is left alone. */
  readonly isInstalled: boolean;
  /** Its text may hold an annotation. */
  readonly annotated: boolean;
  /** What `tracked` functions have said of it. */
  readonly read = new Map<string, string>();
  /** What its analysis has read of other files' code. */
  visits = noVisits();
  /** The project's modules when the view was made, which are not `modules` where its text changes what they import. */
  readonly shared: ModuleSet;

  constructor(
    readonly project: Project,
    /** As the host spells it; `module.file` is the real path. */
    readonly file: string,
    readonly code: string,
    readonly module: Module,
    readonly modules: ModuleSet,
  ) {
    this.isInstalled = project.graph.selection.isInstalled(module.file);
    this.annotated = module.annotated && !this.isInstalled;
    this.shared = project.modules;
  }

  /** Linking is the costly step, which a build from the cache never takes. */
  get snapshot(): Snapshot {
    return Snapshot.of(this.modules);
  }

  get reach(): Reach {
    if (this.isInstalled) return OUT_OF_REACH;
    const reach = this.snapshot.reach.reachOf(this.module);
    return !reach.absence && mayLoadLacking(this) ? { ...reach, absence: true } : reach;
  }

  get engine(): Engine {
    return this.project.engine;
  }

  /** No pass can change it, on any device. */
  get isUntouched(): boolean {
    return !this.annotated && !this.reach.absence && !this.reach.inlining;
  }

  /** The passes may change it, or have a warning for it. */
  get needsPasses(): boolean {
    return !this.isUntouched || this.unresolvedRequests().length > 0;
  }

  get isInModulePackage(): boolean {
    return isInModulePackage(this);
  }

  /** Where an import would lead that the file may not have yet. */
  fileBehind(specifier: string): string | undefined {
    return fileBehind(this, specifier);
  }

  /** For a host that has no tree of its own. */
  parse(): t.File {
    return parseSource(this.file, this.module.text, this.isInModulePackage);
  }

  /** The same for the passes, with its scopes if the facts have left them a tree. */
  ownTree(): Pick<Tree, "ast"> & Partial<Tree> {
    const { module } = this;
    // The passes will ask for them.
    if (this.modules.at(module.file) === module && this.reach.absence) module.facts();
    const tree = this.file === module.file ? takeTree(module) : undefined;
    const fits = tree && (!this.isInModulePackage || tree.ast.program.sourceType === "module");
    return fits ? tree : { ast: this.parse() };
  }

  /** What looks like a local import and leads nowhere. Found in the text, so it may lie in a comment. */
  unresolvedRequests(module: Module = this.module): readonly UnresolvedRequest[] {
    return this.isInstalled ? [] : this.project.graph.unresolvedIn(module);
  }

  /**
   * Lists of the files whose change, or appearance, could change the result. They hold more than was read: a file
   * with no annotation today may get one. The longest list is shared between files, so do not change them.
   */
  dependencies(): (readonly string[])[] {
    const { graph, engine } = this.project;
    if (this.isInstalled) return [engine.files];
    if (!sourceLists.has(this.modules)) sourceLists.set(this.modules, new WeakMap());
    const known = sourceLists.get(this.modules)!;
    if (!known.has(this.module)) known.set(this.module, this.sourceDependencies());
    return [engine.files, [...graph.resolver.manifests], ...known.get(this.module)!];
  }

  /** All dependencies in a small project. In a large one the config, the file's own imports, and what reaches it now. */
  nearDependencies(needsPasses: boolean): (readonly string[])[] {
    const { graph, engine } = this.project;
    const { modules } = this;
    if (this.isInstalled || modules.all.length <= MOST_LISTED_IMPORTS) return this.dependencies();
    return [engine.files, graph.importedFilesOf(this.module), needsPasses ? modules.annotatedFiles : []];
  }

  private sourceDependencies(): (readonly string[])[] {
    const { graph } = this.project;
    const reached = new Set([this.module]);
    let needsAll = this.module.mayUseAnyMember();
    for (const module of reached) {
      const isKnown = module !== this.module && this.modules.at(module.file) !== undefined;
      needsAll ||= reached.size > MOST_LISTED_IMPORTS;
      if (!needsAll || !isKnown) for (const imported of graph.importsOf(module)) reached.add(imported);
    }
    const imports = [...reached].map(({ file }) => file).filter((file) => file !== this.module.file);
    const missing = [...reached]
      .flatMap((module) => this.unresolvedRequests(module))
      .flatMap(({ candidates }) => candidates);
    return [imports, missing, needsAll ? this.allFiles() : []];
  }

  private allFiles(): readonly string[] {
    const { modules } = this;
    if (!projectFiles.has(modules))
      projectFiles.set(
        modules,
        modules.all.map(({ file }) => file),
      );
    return projectFiles.get(modules)!;
  }
}
