import type { Engine } from "../rules/types";
import { cacheFolderOf } from "./cache/folder";
import { Pack, type Row } from "./cache/pack";
import { FileView } from "./file-view";
import { Freshness } from "./files/freshness";
import { ModuleGraph } from "./files/graph";
import { Module, withoutBom } from "./files/module";
import { realPath } from "./files/selection";
import { storeReach } from "./link/kept-reach";
import { ModuleSet } from "./link/module-set";
import { Snapshot } from "./link/snapshot";
import { Results } from "./results/results";

export type { FileView } from "./file-view";
export type { Reach } from "./link/reach";

/** Between full looks, this many of a file's imports are still checked. */
const MOST_CHECKED_IMPORTS = 16;

/** What lies beyond one file. There is one for each engine, shared by all devices, and it holds nothing of theirs. */
export class Project {
  private static readonly byEngine = new WeakMap<Engine, Project>();

  readonly graph: ModuleGraph;
  readonly freshness = new Freshness();
  readonly results = new Results(this);
  private current: ModuleSet | undefined;
  private cacheFolder: { path: string | undefined } | undefined;

  static of(engine: Engine): Project {
    if (!Project.byEngine.has(engine)) Project.byEngine.set(engine, new Project(engine));
    return Project.byEngine.get(engine)!;
  }

  static existing(engine: Engine): Project | undefined {
    return Project.byEngine.get(engine);
  }

  private constructor(readonly engine: Engine) {
    this.graph = new ModuleGraph(engine);
  }

  /** The sources and all that they import, as last seen. It is the same object until something changes. */
  get modules(): ModuleSet {
    this.current ??= new ModuleSet(this.graph, this.sourceModules());
    if (!this.cacheFolder) this.openCache(this.current);
    return this.current;
  }

  get snapshot(): Snapshot {
    return Snapshot.of(this.modules);
  }

  get hasCache(): boolean {
    void this.modules;
    return this.cacheFolder!.path !== undefined;
  }

  /** Nothing if the project keeps no cache on disk. */
  packFor(purpose: string, rows: () => Iterable<Row>): Pack | undefined {
    const key = JSON.stringify([this.graph.root, this.engine.fingerprint, purpose]);
    return this.hasCache ? new Pack(this.cacheFolder!.path!, key, rows) : undefined;
  }

  private openCache({ all }: ModuleSet): void {
    const { root, storedFacts } = this.graph;
    this.cacheFolder = {
      path: cacheFolderOf(
        root,
        all.reduce((sum, { text }) => sum + text.length, 0),
      ),
    };
    storedFacts.open(this.packFor("facts", () => storedFacts.rowsFor(this.modules.all)));
    storeReach(this.graph, (rows) => this.packFor("reach", rows));
  }

  /** Looks at the disk again, at these sources or at everything, and says whether anything has changed. */
  refresh(only?: Iterable<string>): boolean {
    const changed = this.graph.refresh(only);
    if (changed) this.current = undefined;
    return changed;
  }

  /** For hosts that hand over files one by one, and never say when something changed. */
  freshView(file: string, code: string, deviceId: string): FileView {
    const real = this.realFile(file);
    if (!this.freshness.check(`${deviceId} ${real}`, this.graph.size, () => this.refresh())) {
      const known = this.current?.at(real);
      const imports = known ? this.graph.importsOf(known).slice(0, MOST_CHECKED_IMPORTS) : [];
      const isEdited = known?.text !== withoutBom(code);
      // One changed file means that more may have.
      if (this.refresh([...(isEdited ? [real] : []), ...imports.map((module) => module.file)])) this.refresh();
    }
    return this.view(file, code);
  }

  /** A file that no annotation reaches, if it comes in the midst of a large build, where it needs no look at the disk. */
  untouchedView(file: string, code: string, deviceId: string): FileView | undefined {
    const known = this.current?.at(file);
    if (known?.text !== code || !Snapshot.ifLinked(this.modules)) return undefined;
    const view = new FileView(this, file, code, known, this.modules);
    return view.isUntouched && this.freshness.skip(`${deviceId} ${file}`, this.graph.size) ? view : undefined;
  }

  /** A file as `code` has it, on disk or not, in the project as it was last seen. */
  view(file: string, code: string): FileView {
    const real = this.realFile(file);
    const { modules } = this;
    const known = modules.at(real);
    if (known?.text === withoutBom(code)) return new FileView(this, file, code, known, modules);
    const module = new Module(this.graph, real, withoutBom(code));
    const isApart = !this.graph.selection.isInstalled(real) && this.needsOwnSnapshot(module);
    const own = isApart ? new ModuleSet(this.graph, this.sourceModules(), module) : modules;
    return new FileView(this, file, code, module, own);
  }

  /** A file's text as it was last seen on disk. */
  textOf(file: string): string {
    return this.graph.moduleAt(this.realFile(file)).text;
  }

  /**
   * The shared snapshot does not know this text. That matters if the file's imports lead back to it, or to
   * annotations outside the project. What such a file brings in must not show in the other files' results.
   */
  private needsOwnSnapshot(module: Module): boolean {
    const { modules } = this;
    const canBeImported = modules.at(module.file) !== undefined;
    const reached = new Set(this.graph.importsOf(module));
    let isNear = module.annotated;
    let differs = false;
    for (const imported of reached) {
      const isKnown = modules.at(imported.file) !== undefined;
      isNear ||= imported.annotated || modules.leadsToAnnotation(imported);
      differs ||= !isKnown || imported.file === module.file;
      if (!isKnown || canBeImported) for (const next of this.graph.importsOf(imported)) reached.add(next);
    }
    return isNear && differs;
  }

  private sourceModules(): Module[] {
    return this.graph.sources.map((file) => this.graph.moduleAt(file));
  }

  realFile(file: string): string {
    return this.graph.has(file) ? file : realPath(file);
  }
}
