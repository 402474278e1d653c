/** A project this small is looked at again for every file. */
const ALWAYS_CHECKED = 100;
/** What a look costs for one file, about. */
const MS_PER_FILE = 0.005;
/** In multiples of what a whole look costs. */
const LONGEST_PAUSE = 10;
const LONGEST_RUN = 400;
/** After this many different files without a pause, a whole build is under way. */
const BULK = 50;

/**
 * Decides when to look at the whole project again. Babel never says when a build starts, and a look for every file
 * would be quadratic. A file that comes a second time, or a pause in the stream of files, means a new build. Between
 * looks only a file's own imports are checked, so only an edit in the midst of a large build can be seen late, and the
 * host then runs again for that edit.
 */
export class Freshness {
  private readonly seen = new Set<string>();
  private unbroken = 0;
  private lastLook = performance.now();
  private lastFile = this.lastLook;

  /** Calls `look` if it is time to. `job` names the file and device at hand. */
  check(job: string, projectSize: number, look: () => void): boolean {
    const reason = this.reasonToLook(job, projectSize);
    if (reason) {
      look();
      this.lastLook = performance.now();
    }
    if (reason === "repeat") this.seen.clear();
    if (reason === "repeat" || reason === "pause") this.unbroken = 0;
    this.note(job);
    return reason !== undefined;
  }

  /** Takes the place of `check`, and says so, where a whole build is under way and no look is due. */
  skip(job: string, projectSize: number): boolean {
    const skips = this.unbroken >= BULK && !this.reasonToLook(job, projectSize);
    if (skips) this.note(job);
    return skips;
  }

  /** Marks the end of our work on a file: time that we took ourselves is no pause. */
  done(): void {
    this.lastFile = performance.now();
  }

  /** Nor is the time that the host took to parse the file at hand. */
  wasBusySince(start: number): void {
    this.lastFile += performance.now() - Math.max(start, this.lastFile);
  }

  private note(job: string): void {
    this.seen.add(job);
    this.unbroken++;
  }

  private reasonToLook(job: string, projectSize: number): "repeat" | "pause" | "time" | undefined {
    if (projectSize <= ALWAYS_CHECKED || this.seen.has(job)) return "repeat";
    const now = performance.now();
    const cost = projectSize * MS_PER_FILE;
    if (now - this.lastFile > cost * LONGEST_PAUSE) return "pause";
    return now - this.lastLook > cost * LONGEST_RUN ? "time" : undefined;
  }
}
