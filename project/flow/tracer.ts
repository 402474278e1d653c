/*
 * Follows a value forwards, to the places that read it: through names, members, arguments, results, props and files.
 * The value is told by a path from an expression. In `{ items: [{ make: Absent }] }` it is at `items`, `0`, `make`.
 */
import type * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import type { Blank } from "../absence/proofs";
import type { Analysis } from "../analysis/analysis";
import type { FileView } from "../file-view";
import { ask } from "../results/visits";
import { type Spot, treeOf } from "./trees";
import type { Reached, Way } from "./ways";

/** Keys, and the steps below. */
export type Path = readonly string[];

/** Any element of a list or set, or entry of a map or table. */
export const EACH = "*";
export const RESULT = "()";
export const INSTANCE = "new ()";
/** What a React context gives its consumers. */
export const CONTEXT = "<>";
/** Ends a path whose last member or element is there and holds `undefined`, so that a loop or a copy meets it too. */
export const HELD = "=";
/** Ends a path to a collection that has lost all its entries. */
export const EMPTY = "(no entries)";
/** Ends a path to a sum that the value is part of, which throws nowhere but names no element. */
export const NOT_A_NUMBER = "(NaN)";
/** A promise of the value itself. A promise of what holds it counts as that holder. */
const AWAITED = "(… awaited)";
/** What a map or registry gives for a key. */
export const entryOf = (key: string): string => `(entry ${key})`;
export const keyOfEntry = (step: string | undefined): string | undefined => /^\(entry (.*)\)$/s.exec(step ?? "")?.[1];
/** Ends a path to a value that a call which has gone would have stored under this key. */
export const unmadeEntry = (key: string): string => `(unmade ${key})`;

export function unmadeKey(path: Path): string | undefined {
  return /^\(unmade (.*)\)$/s.exec(path[0] ?? "")?.[1];
}

export interface Trace {
  /** The expressions that get the value itself, with no test before them. */
  readonly reads: Reached[];
  /** Those of them that may get it, by a key that is computed at run time. */
  readonly computed: Set<t.Node>;
  /** The places that assign to the member that it started in. */
  readonly writes: Reached[];
  /** Those that add to it, if it is an empty collection, or put another in its place. */
  readonly fills: Reached[];
  /** The patterns and loops that throw without it. */
  readonly needs: Reached[];
  /** Where a declared type requires it. */
  readonly required: Reached[];
  /** The arguments by which a package gets the value itself, as the thing to work on. */
  readonly given: Reached[];
  /** It goes where we cannot follow, so any unknown receiver may be its object. */
  readonly lost: Way[];
  /** The value itself goes to a package, or to a function that is not known. */
  isGivenAway: boolean;
}

const LONGEST_PATH = 6;
/** Up to this length, a path may lead through the same place again, as `list.next.value` does. */
const SHORT_PATH = 3;
const MOST_STEPS = 10_000;
const MOST_FILES = 48;
/** Files that do not spell the member can only pass it on, or take it by a computed key. */
const MOST_FILES_BETWEEN = 8;

interface Step {
  (tracer: Tracer, analysis: Analysis, node: t.Node, path: Path): void;
  /** The node is an expression that gives the value, and not a place that receives it. */
  readsNode?: boolean;
}

interface Taken extends Spot {
  readonly step: Step;
  readonly path: Path;
  readonly way: Way;
  readonly frame: Frame | undefined;
  readonly before: Taken | undefined;
}

/** A function as one argument enters it. What comes out goes back to those calls alone, so `pass(a)` is never `pass(b)`. */
interface Frame {
  readonly fn: t.Node;
  readonly id: number;
  readonly callers: (Spot & { frame: Frame | undefined })[];
  /** What each of them gets, also one that is found later. */
  readonly exits: { step: Step; path: Path }[];
}

export class Tracer {
  readonly trace: Trace = {
    reads: [],
    computed: new Set(),
    writes: [],
    fills: [],
    needs: [],
    required: [],
    given: [],
    lost: [],
    isGivenAway: false,
  };
  private readonly seen = new Map<t.Node, Map<string, Way>>();
  private readonly queue: Taken[] = [];
  private current: Taken | undefined;
  private way: Way = { from: [] };
  private readonly frames = new Map<t.Node, Map<string, Frame>>();
  private frame: Frame | undefined;
  private frameCount = 0;
  private entered = 0;
  private between = 0;
  private readonly trees = new Map<string, Analysis | undefined>();

  constructor(
    readonly view: FileView,
    private readonly home: Analysis,
    private readonly word: string,
    readonly blank: Blank | undefined,
    /** The member that is missing where the trace starts, if it is one. */
    readonly member: string | undefined,
  ) {}

  /** Takes a step later, and only once. */
  take(step: Step, analysis: Analysis, node: t.Node, path: Path): void {
    if (path[0] === HELD) return this.take(step, analysis, node, []);
    if (path.length > LONGEST_PATH || (path.length > SHORT_PATH && this.hasComeRound(step, node, path)))
      return this.lose();
    const frame = this.frame && analysis.scopes.isWithin(node, this.frame.fn) ? this.frame : undefined;
    const key = `${step.name} ${frame?.id} ${path.join("\0")}`;
    const seen = remember(this.seen, node, () => new Map<string, Way>());
    if (seen.has(key)) return void seen.get(key)!.from.push(this.way);
    const way = { from: [this.way], through: step.readsNode ? { analysis, node } : undefined };
    seen.set(key, way);
    this.queue.push({ step, analysis, node, path, way, frame, before: this.current });
  }

  /** Objects that hold each other, as a player and its controllers do, give ever longer paths to the same place. */
  private hasComeRound(step: Step, node: t.Node, { length }: Path): boolean {
    for (let taken = this.current; taken; taken = taken.before)
      if (taken.node === node && taken.step === step && taken.path.length < length) return true;
    return false;
  }

  /** The steps that `work` takes lie in `fn`, which gets the value from `call`. `entry` says how: where, and at what path. */
  within(fn: t.Node, entry: string, call: Spot, work: () => void): void {
    const frames = remember(this.frames, fn, () => new Map<string, Frame>());
    const frame = remember(frames, entry, () => ({ fn, id: this.frameCount++, callers: [], exits: [] }));
    const caller = { ...call, frame: this.frame };
    if (!frame.callers.some(({ node, frame: outer }) => node === call.node && outer === this.frame)) {
      frame.callers.push(caller);
      for (const { step, path } of frame.exits) this.take(step, call.analysis, call.node, path);
    }
    this.inFrame(frame, work);
  }

  /** Takes a step at each call that has brought the value into `fn`. Says whether it came so. */
  takeAtCallers(fn: t.Node, step: Step, path: Path): boolean {
    if (this.frame?.fn !== fn) return false;
    const { exits, callers } = this.frame;
    exits.push({ step, path });
    for (const { analysis, node, frame } of callers) this.inFrame(frame, () => this.take(step, analysis, node, path));
    return true;
  }

  /** The value is put where it outlasts the call that brought it, unless that place lies within the function. */
  keepIn(analysis: Analysis, place: t.Node, work: () => void): void {
    const isLocal = this.frame && (place === this.frame.fn || analysis.scopes.isWithin(place, this.frame.fn));
    this.inFrame(isLocal ? this.frame : undefined, work);
  }

  private inFrame(frame: Frame | undefined, work: () => void): void {
    const outer = this.frame;
    this.frame = frame;
    work();
    this.frame = outer;
  }

  note(kind: "reads" | "writes" | "fills" | "needs" | "required" | "given", analysis: Analysis, node: t.Node): void {
    this.trace[kind].push({ analysis, node, way: this.way });
  }

  /** Whether the value has been read on the way here, and so lies in another place than the one that it started in. */
  isRelayed(): boolean {
    for (let taken = this.current; taken; taken = taken.before)
      if (taken.step.readsNode && taken.path.length === 0) return true;
    return false;
  }

  lose(): void {
    this.trace.lost.push(this.way);
  }

  /** Whether a file may name the value, and not only pass it on. */
  isSpeltIn(file: string): boolean {
    return file === this.home.file || ask(this.view, "spellers", this.word).has(file);
  }

  enter(file: string): Analysis | undefined {
    if (!this.trees.has(file)) {
      const isOwn = file === this.home.file;
      const isWorth = this.isSpeltIn(file) || this.between++ < MOST_FILES_BETWEEN;
      this.trees.set(
        file,
        isOwn || (isWorth && this.entered++ < MOST_FILES) ? treeOf(this.view, this.home, file) : undefined,
      );
    }
    if (!this.trees.get(file)) this.lose();
    return this.trees.get(file);
  }

  run(): Trace {
    for (let index = 0; index < this.queue.length && index < MOST_STEPS; index++) {
      const { step, analysis, node, path, way, frame } = (this.current = this.queue[index]!);
      this.way = way;
      this.frame = frame;
      step(this, analysis, node, path);
    }
    if (this.queue.length > MOST_STEPS) this.trace.lost.push({ from: [] });
    return this.trace;
  }
}

/** The path of a value that is put into a member or an element, from there. */
export function held(path: Path): Path {
  return path.length > 0 ? path : [HELD];
}

export function promised(path: Path): Path {
  return path.length > 0 ? path : [AWAITED];
}

export function awaited(path: Path): Path {
  return path[0] === AWAITED ? [] : path;
}

export function isIndex(key: string | undefined): boolean {
  return key === EACH || /^\d+$/.test(key ?? "");
}

export function isEmptied(path: Path): boolean {
  return path[0] === EMPTY;
}

/** The value is what makes its object iterable. */
export function isIterator(path: Path): boolean {
  return path.length === 1 && /^\[(asyncI|i)terator of Symbol\]$/.test(path[0]!);
}

/** A step to a member, and not through a call. */
export function isKey(step: string | undefined): boolean {
  return step !== INSTANCE && step !== CONTEXT && !step?.startsWith("(");
}

/** What is left of a path behind one of an object's values. The missing member itself is none of them. */
export function behindAny(path: Path): Path | undefined {
  const [head, ...rest] = path;
  return !isKey(head) || (rest.length === 0 && head !== EACH) ? undefined : rest;
}
