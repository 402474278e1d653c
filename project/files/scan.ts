import fs from "node:fs";
import path from "node:path";
import type { Ignore } from "ignore";
import { lazy } from "../../rules/lazy";
import type { Engine } from "../../rules/types";
import { isSourceFile } from "../../syntax/parse";
import { type Selection, selectionOf, toPosix } from "./selection";

/** A file that `annocracy build` leaves in its output folder, so that no scan takes the output for source. */
export const OUTPUT_MARKER = ".annocracy-output";

const BUILD_OUTPUT = new Set(["dist", "build", "out", "coverage"]);

// eslint-disable-next-line @typescript-eslint/no-require-imports -- most scans meet no .gitignore
const loadIgnore = lazy(() => require("ignore") as typeof import("ignore"));

interface GitIgnore {
  folder: string;
  rules: Ignore;
}

/** Told of each folder and file that the scan depends on, before it is read. */
export type Watch = (file: string) => void;

/** The project's source files: what `include` names, or else all below the root that is not ignored or built. */
export function scanSources(engine: Engine, root: string, watch: Watch): string[] {
  const selection = selectionOf(engine, root);
  const files = new Set<string>();
  const inherited = selection.isExplicit ? [] : ignoresAbove(root, watch);
  for (const start of selection.starts) scanFolder(start, inherited, { root, selection, watch, files });
  return [...files].sort();
}

interface Scan {
  root: string;
  selection: Selection;
  watch: Watch;
  files: Set<string>;
}

function scanFolder(folder: string, inherited: readonly GitIgnore[], scan: Scan): void {
  const { selection } = scan;
  scan.watch(folder);
  const entries = entriesOf(folder);
  const has = (name: string): boolean => entries.some((entry) => entry.name === name);
  if (has(OUTPUT_MARKER)) return;
  const ignores =
    !selection.isExplicit && has(".gitignore") ? [...inherited, readIgnore(folder, scan.watch)] : inherited;
  const isPackageRoot = folder === scan.root || has("package.json");
  for (const entry of entries) {
    const file = folder + path.sep + entry.name;
    if (entry.isDirectory()) {
      const isBuilt = !selection.isExplicit && isPackageRoot && BUILD_OUTPUT.has(entry.name);
      const isSkipped = entry.name === "node_modules" || entry.name.startsWith(".") || isBuilt;
      if (!isSkipped && !selection.excludes(file) && !isIgnored(`${file}/`, ignores)) scanFolder(file, ignores, scan);
    } else if (entry.isFile() && isSourceFile(entry.name) && selection.takes(file) && !isIgnored(file, ignores)) {
      scan.files.add(file);
    }
  }
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // A file in a folder that cannot be listed is still read when something imports it.
    return [];
  }
}

function readIgnore(folder: string, watch: Watch): GitIgnore {
  const file = path.join(folder, ".gitignore");
  watch(file);
  return { folder, rules: loadIgnore()().add(fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "") };
}

/** Those of the enclosing repository, less any that ignores the project as a whole: it is being built all the same. */
function ignoresAbove(root: string, watch: Watch): GitIgnore[] {
  const folders: string[] = [];
  for (let folder = root; !fs.existsSync(path.join(folder, ".git"));) {
    if (folder === path.dirname(folder)) return [];
    folders.unshift((folder = path.dirname(folder)));
  }
  return folders
    .filter((folder) => fs.existsSync(path.join(folder, ".gitignore")))
    .map((folder) => readIgnore(folder, watch))
    .filter((ignore) => !isIgnored(`${root}/`, [ignore]));
}

function isIgnored(file: string, ignores: readonly GitIgnore[]): boolean {
  for (const { folder, rules } of ignores.toReversed()) {
    const { ignored, unignored } = rules.test(toPosix(file.slice(folder.length).replace(/^[\\/]/, "")));
    if (ignored || unignored) return ignored;
  }
  return false;
}
