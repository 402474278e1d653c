/*
 * A Babel plugin cannot tell webpack "not cacheable", and where every module comes from the cache, no code of ours runs
 * to see that the device has changed. So a result depends on a file that we go on rewriting for a moment after the
 * transform: webpack's record of it is out of date before the build ends, and no later run reuses the result.
 * Webpack reaches the file through a link, which its watcher does not follow.
 */
import fs from "node:fs";
import path from "node:path";
import { lazy } from "../../../rules/lazy";
import { processFolder } from "./signal";

const REWRITE_EVERY_MS = 10;
/** Counted in turns and not in time, since a busy process is as slow to make its record. */
const REWRITES = 100;

const paths = lazy((): { link: string; target: string } | undefined => {
  const link = path.join(processFolder(), "expiring");
  const target = path.join(fs.mkdtempSync(`${link}-`), "count");
  try {
    fs.writeFileSync(target, "");
    fs.symlinkSync(target, link);
    fs.lutimesSync(link, 1, 1);
    return { link, target };
  } catch {
    // Windows may forbid links. Results then expire with the process, when its signals go.
    return undefined;
  }
});

let rewritten = 0;
let remaining = 0;

/** Dependencies that make a result good for this run of webpack only. */
export function expiringFiles(): string[] {
  const { link, target } = paths() ?? {};
  if (!link || !target) return [];
  if (remaining === 0) rewriteSoon(target);
  remaining = REWRITES;
  return [link];
}

function rewriteSoon(target: string): void {
  const rewrite = (): void => {
    // A watcher that is set to follow links would build again for ever.
    const isWatched = process.getActiveResourcesInfo().includes("FSEventWrap");
    remaining = isWatched || !fs.existsSync(target) ? 0 : remaining - 1;
    if (remaining === 0) return;
    fs.writeFileSync(target, String(++rewritten));
    rewriteSoon(target);
  };
  setTimeout(rewrite, REWRITE_EVERY_MS).unref();
}
