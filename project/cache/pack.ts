/*
 * The cache on disk is a folder of packs. A pack is a table of texts in one file, under a checksum that also covers
 * its purpose and our own code, and is replaced whole. So one that is cut short, changed, made by another version or
 * written by two builds at once is either right or not read. No failure here is an error.
 */
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { digest } from "../../rules/files/stamp";
import { lazy } from "../../rules/lazy";

const MOST_PACKS = 200;
const OURS = /^[0-9a-f]{32}\.pack(\.[\w-]+\.tmp)?$/;
/** Watchers and workers are often killed, and so get no word of their exit. */
const FIRST_SAVE_MS = 3000;
const LATER_SAVES_MS = 60_000;

/** The key holds no tab, and neither holds a line break. JSON has none of them. */
export type Row = readonly [key: string, text: string | Buffer];

/** Two copies with one version number may differ, as when installed from git. */
const ownCode = lazy((): string => {
  const built = path.join(__dirname, "../..");
  const hash = createHash("sha256").update(fs.readFileSync(path.join(built, "../package.json")));
  const names = fs.readdirSync(built, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"));
  for (const name of names.sort()) hash.update(fs.readFileSync(path.join(built, name)));
  for (const name of ["@babel/parser", "@babel/generator"])
    hash.update(fs.readFileSync(require.resolve(`${name}/package.json`)));
  return hash.digest("hex");
});

export class Pack {
  private static readonly unsaved = new Set<Pack>();
  private static timer: NodeJS.Timeout | undefined;
  private static hasSaved = false;
  private readonly file: string;

  constructor(
    private readonly folder: string,
    private readonly purpose: string,
    /** What to write, asked for when the time comes. */
    private readonly rows: () => Iterable<Row>,
  ) {
    this.file = path.join(folder, `${digest(purpose)}.pack`);
  }

  static saveAll(): void {
    clearTimeout(Pack.timer);
    process.off("exit", Pack.saveAll);
    for (const pack of Pack.unsaved) pack.save();
    Pack.unsaved.clear();
    Pack.hasSaved = true;
  }

  /** The texts stay bytes until they are asked for. */
  read(): Map<string, Buffer> {
    const rows = new Map<string, Buffer>();
    try {
      const bytes = fs.readFileSync(this.file);
      const last = bytes.lastIndexOf("\n") + 1;
      if (this.checksum().update(bytes.subarray(0, last)).digest("hex") !== bytes.toString("utf8", last)) return rows;
      for (let start = 0, end; start < last; start = end + 1) {
        const tab = bytes.indexOf(9, start);
        end = bytes.indexOf(10, tab);
        rows.set(bytes.toString("utf8", start, tab), bytes.subarray(tab + 1, end));
      }
    } catch {
      rows.clear();
    }
    return rows;
  }

  saveLater(): void {
    if (Pack.unsaved.size === 0) {
      Pack.timer = setTimeout(Pack.saveAll, Pack.hasSaved ? LATER_SAVES_MS : FIRST_SAVE_MS).unref();
      process.on("exit", Pack.saveAll);
    } else if (!Pack.hasSaved) Pack.timer!.refresh();
    Pack.unsaved.add(this);
  }

  private save(): void {
    const temporary = `${this.file}.${randomUUID()}.tmp`;
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      this.writeTo(fs.openSync(temporary, "wx"));
      fs.renameSync(temporary, this.file);
      prune(this.folder);
    } catch {
      if (fs.existsSync(temporary)) fs.rm(temporary, () => {});
    }
  }

  private writeTo(handle: number): void {
    try {
      const checksum = this.checksum();
      for (const [key, text] of this.rows()) {
        const line = Buffer.concat([`${key}\t`, text, "\n"].map((part) => Buffer.from(part)));
        checksum.update(line);
        fs.writeFileSync(handle, line);
      }
      fs.writeFileSync(handle, checksum.digest("hex"));
    } finally {
      fs.closeSync(handle);
    }
  }

  private checksum(): ReturnType<typeof createHash> {
    return createHash("sha256").update(ownCode()).update(this.purpose);
  }
}

/** Each config and device has packs of its own, so those that were written longest ago go. */
function prune(folder: string): void {
  const files = fs.readdirSync(folder).flatMap((name) => (OURS.test(name) ? path.join(folder, name) : []));
  if (files.length <= MOST_PACKS) return;
  const dated = files.map((file) => ({ file, time: fs.statSync(file).mtimeMs })).sort((a, b) => b.time - a.time);
  for (const { file } of dated.slice(MOST_PACKS)) fs.rmSync(file, { force: true });
}
