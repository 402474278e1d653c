import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { lazy } from "../../../rules/lazy";

export const processFolder = lazy(() => {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "annocracy-watch-")));
  process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
});

let signals = 0;

/** A file for a host to watch, which we write when it should build again. It goes with the process. */
export class Signal {
  readonly file = path.join(processFolder(), `signal-${++signals}`);
  private sent = 0;

  constructor() {
    this.send();
    // Webpack builds again at once if a dependency is younger than the start of the build.
    fs.utimesSync(this.file, 1, 1);
  }

  send(): void {
    fs.mkdirSync(processFolder(), { recursive: true });
    fs.writeFileSync(this.file, String(this.sent++));
  }
}

/** Has `babel --watch` take a file for changed, while its content and modification time stay. */
export function nudge(file: string): void {
  setTimes(file, () => fs.statSync(file).mtimeMs / 1000);
}

/** Webpack's watcher needs a new modification time. */
export function touch(file: string): void {
  setTimes(file, () => Date.now() / 1000);
}

function setTimes(file: string, secondsOf: () => number): void {
  try {
    const seconds = secondsOf();
    fs.utimesSync(file, seconds, seconds);
  } catch {
    // It is gone, or not ours to touch.
  }
}
