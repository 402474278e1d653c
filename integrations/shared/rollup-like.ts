// What rollup and Vite have in common. Their own types stay out, so that users need install only the one they use.
import path from "node:path";
import { Signal } from "../../plugins/shared/caches/signal";
import { isSourceFile } from "../../syntax/parse";
import type { Adapter } from "./adapter";

/** These queries ask for a file's text or address, or for a wrapper around it, and not for its code. */
const NOT_CODE = /[?&](raw|url|worker|sharedworker|commonjs-[\w-]+)(&|$)/;

/** The source file behind a module id, if any. */
export function sourceFileOf(id: string): string | undefined {
  const file = id.replace(/\?.*/s, "");
  return path.isAbsolute(file) && isSourceFile(file) && !NOT_CODE.test(id) ? path.resolve(file) : undefined;
}

/** Starts a new build in watch mode when the project changes, be the change in the bundle or not. */
export class Rebuilder {
  private watching: { signal: Signal; stop: () => void } | undefined;

  /** The file to watch. */
  start(adapter: Adapter): string {
    if (!this.watching) {
      const signal = new Signal();
      this.watching = { signal, stop: adapter.watch(() => signal.send()) };
    }
    return this.watching.signal.file;
  }

  stop(): void {
    this.watching?.stop();
    this.watching = undefined;
  }
}
