import { AnnocracyError } from "../../../diagnostics";
import { projectFingerprint } from "../../../project/fingerprint";
import type { Project } from "../../../project/project";

const SHORTEST_PAUSE_MS = 200;
/** In multiples of what the last look took. */
const PAUSE_PER_LOOK = 20;

/**
 * Calls `look` again and again until the returned function is called, and never keeps the process alive. Hosts cannot
 * watch for us: they miss new files, and rebuild for ever if told to watch a folder that their output lies in.
 */
export function poll(look: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  const schedule = (pause: number): void => {
    timer = setTimeout(tick, Math.max(pause, SHORTEST_PAUSE_MS)).unref();
  };
  const tick = (): void => {
    const start = performance.now();
    look();
    if (timer) schedule((performance.now() - start) * PAUSE_PER_LOOK);
  };
  schedule(0);
  return () => {
    clearTimeout(timer);
    timer = undefined;
  };
}

/** What `compute` gives, or else its complaint: to a cache, a broken config is one more state. */
export function outcomeOf(compute: () => string): string {
  try {
    return compute();
  } catch (error) {
    // A user's own code in the config may throw anything, and the next transform reports it.
    return error instanceof AnnocracyError ? error.message : String(error);
  }
}

/** The state of a project as it is on disk now. */
export function currentState(load: () => Project): string {
  return outcomeOf(() => {
    const project = load();
    project.refresh();
    return projectFingerprint(project);
  });
}
