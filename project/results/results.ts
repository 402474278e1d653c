import { remember } from "../../rules/lazy";
import type { Pack, Row } from "../cache/pack";
import type { FileView } from "../file-view";
import type { Project } from "../project";
import { knowledgeAsJson, knowledgeFromJson, Moment, Present } from "./moment";
import { carry, holds, type Receipt, receiptFor } from "./receipt";
import { revisit } from "./visits";

interface Kept {
  receipt: Receipt;
  /** As text it is small, and no caller can change it for the next. */
  json: string | Buffer;
}

type Pairs = [string, string][];
type StoredReceipt = [file: string, text: string, quoted: Pairs, read: Pairs, visited: string[], answers: Pairs];

const KNOWLEDGE = "knowledge";

/** Keeps what was worked out for each file, in memory and on disk, for as long as its receipt holds. */
export class Results {
  private readonly shelves = new Map<string, Shelf>();

  constructor(private readonly project: Project) {}

  /** `kind` names the work with all that it takes besides the file and the config, such as devices and options. */
  get<Value>(view: FileView, kind: string, compute: () => Value): Value {
    const kept = this.find<Value>(view, kind);
    if (kept) return kept.value;
    const value = compute();
    this.keep(view, kind, value);
    return value;
  }

  find<Value>(view: FileView, kind: string): { value: Value } | undefined {
    const kept = this.shelf(kind).byFile.get(view.file);
    if (!kept || !holds(kept.receipt, view)) return undefined;
    // A receipt that is made of this view later must know what the result read.
    for (const [question, answer] of kept.receipt.read) view.read.set(question, answer);
    revisit(view, kept.receipt.visits);
    return JSON.parse(kept.json.toString()) as { value: Value };
  }

  /** The value must survive JSON. */
  keep(view: FileView, kind: string, value: unknown): void {
    const json = JSON.stringify({ value });
    this.shelf(kind).set(view.file, { receipt: receiptFor(view, json), json });
  }

  private shelf(kind: string): Shelf {
    return remember(this.shelves, kind, () => new Shelf(this.project, kind));
  }
}

/** The results of one kind. */
class Shelf {
  readonly byFile = new Map<string, Kept>();
  private readonly pack: Pack | undefined;

  constructor(
    private readonly project: Project,
    kind: string,
  ) {
    // A user's function may answer differently in the next process. Messages name files from the working directory.
    if (!project.engine.hasCustomValidator) this.pack = project.packFor(`${process.cwd()} ${kind}`, () => this.rows());
    if (this.pack) this.load(this.pack.read());
  }

  set(file: string, kept: Kept): void {
    this.byFile.set(file, kept);
    if (!kept.receipt.isFragile) this.pack?.saveLater();
  }

  private load(rows: Map<string, Buffer>): void {
    const knowledge = rows.get(KNOWLEDGE);
    const moment = new Moment(this.project.graph, { knowledge: () => knowledgeFromJson(knowledge!.toString()) });
    rows.delete(KNOWLEDGE);
    for (const [key, json] of rows) {
      const [file, text, quoted, read, files, answers] = JSON.parse(key) as StoredReceipt;
      const visits = { files: new Set(files), answers: new Map(answers) };
      this.byFile.set(file, { receipt: { moment, text, quoted, read, visits, isFragile: false }, json });
    }
  }

  private *rows(): Iterable<Row> {
    const present = Present.of(this.project.modules);
    for (const [file, { receipt, json }] of this.byFile) {
      if (receipt.isFragile || !carry(receipt, this.project.realFile(file), present)) continue;
      const { text, quoted, read, visits } = receipt;
      const stored: StoredReceipt = [file, text, quoted, read, [...visits.files], [...visits.answers]];
      yield [JSON.stringify(stored), json];
    }
    yield [KNOWLEDGE, knowledgeAsJson(present.knowledge())];
  }
}
