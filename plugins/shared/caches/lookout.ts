import fs from "node:fs";
import type { FileView } from "../../../project/file-view";
import { projectFingerprint, resultKey } from "../../../project/fingerprint";
import { Project } from "../../../project/project";
import { type ConfigOptions, loadEngine } from "../../../rules";
import { signature } from "../../../rules/config/signature";
import { digest } from "../../../rules/files/stamp";
import { remember } from "../../../rules/lazy";
import type { Engine } from "../../../rules/types";
import { currentState, outcomeOf, poll } from "./poll";
import { nudge, Signal, touch } from "./signal";

export type Source = ConfigOptions & { cwd: string };

/** A file that the host holds a result for, and will not come back to by itself. */
interface Held {
  /** The project's state when the result was last known to be right. */
  state: string;
  /** Called when the state has changed. */
  remind(): void;
}

/** Watches one project for the changes that a host with the bare preset would miss. */
export class Lookout {
  private static readonly all = new Map<string, Lookout>();

  private readonly held = new Map<string, Held>();
  private readonly stop = poll(() => this.look());
  private layout: { signal: Signal; seen: Set<string> } | undefined;

  static of(source: Source): Lookout {
    const key = signature(source);
    return remember(Lookout.all, key, () => new Lookout(key, source));
  }

  private constructor(
    private readonly key: string,
    private readonly source: Source,
  ) {}

  /** A file that changes when a source, config or data file comes or goes. */
  layoutSignal(project: Project): string {
    this.layout ??= { signal: new Signal(), seen: new Set() };
    this.layout.seen.add(layoutOf(project));
    return this.layout.signal.file;
  }

  /** Nudges the file once its result may differ. */
  holdResult(view: FileView): void {
    const { file, code, project } = view;
    const key = resultKey(view, "");
    const remind = (): void => {
      if (outcomeOf(() => resultKey(this.load().view(file, code), "")) !== key) nudge(file);
    };
    this.held.set(file, { state: projectFingerprint(project), remind });
  }

  /** Touches the file once anything changes: a transform that throws tells the host of no dependencies. */
  holdFailure(file: string): void {
    const remind = (): void => {
      this.release(file);
      touch(file);
    };
    this.held.set(file, { state: outcomeOf(() => projectFingerprint(this.load())), remind });
  }

  release(file: string): void {
    this.held.delete(file);
  }

  private load(): Project {
    return Project.of(loadEngine(this.source));
  }

  private look(): void {
    if (!fs.existsSync(this.source.cwd)) {
      Lookout.all.delete(this.key);
      return this.stop();
    }
    if (this.held.size === 0 && !this.layout) return;
    const state = currentState(() => this.load());
    for (const held of this.held.values()) {
      if (held.state !== state) held.remind();
      held.state = state;
    }
    if (!this.layout) return;
    const layout = outcomeOf(() => layoutOf(this.load()));
    if ([...this.layout.seen].some((seen) => seen !== layout)) this.layout.signal.send();
    this.layout.seen = new Set([layout]);
  }
}

const existingFiles = new WeakMap<Engine, readonly string[]>();

export function existingFilesOf(engine: Engine): readonly string[] {
  if (!existingFiles.has(engine))
    existingFiles.set(
      engine,
      engine.files.filter((file) => fs.existsSync(file)),
    );
  return existingFiles.get(engine)!;
}

const layouts = new WeakMap<readonly string[], string>();

function layoutOf({ engine, graph }: Project): string {
  if (!layouts.has(graph.sources))
    layouts.set(graph.sources, digest([...existingFilesOf(engine), ...graph.sources].join("\0")));
  return layouts.get(graph.sources)!;
}
