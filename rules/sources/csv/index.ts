import type { Place } from "../../../diagnostics";
import type { CsvSourceConfig, DataSource, SourceContext, SourceDevice } from "../../config/types";
import { parseBoolean } from "../../expression/order";
import { decodeText } from "../../files/decode";
import { resolveWritten } from "../../files/paths";
import { TextFile } from "../../files/text-file";
import { plainNumber, showsDecimalComma } from "./numbers";
import { readTable, refuseRow, type Row, type Table } from "./table";

/** A spreadsheet with one device a row and one property a column. An empty cell says nothing. */
export function csvSource(options: CsvSourceConfig): DataSource {
  return {
    name: options.file,
    untyped: true,
    load(context) {
      const file = resolveWritten(context.root, options.file);
      const otherFix = 'name its encoding in the data source: "encoding": "windows-1252"';
      const { text } = decodeText(context.readBytes(file), file, { encoding: options.encoding, otherFix });
      return new Sheet(new TextFile(file, text), options, context).devices();
    },
  };
}

const SUMMARY = /^((grand |sub)?totals?|sum|summe|gesamt|average):?$/i;
const FORMULA_ERROR = /^#(N\/A|NV|[\p{Lu}/0]+[!?]|#+)$/u;

class Sheet {
  private readonly table: Table;
  /** Whether `1.920` may be a grouped number here. Elsewhere it is a decimal or a version. */
  private readonly mayGroupWithDots: boolean;

  constructor(
    private readonly source: TextFile,
    private readonly options: CsvSourceConfig,
    private readonly context: SourceContext,
  ) {
    this.table = readTable(source, options);
    const { delimiter, rows } = this.table;
    this.mayGroupWithDots = delimiter === ";" || rows.some(({ cells }) => cells.some(showsDecimalComma));
  }

  devices(): Map<string, SourceDevice> {
    const { header, rows, idColumn } = this.table;
    this.checkHeader();
    const devices = new Map<string, SourceDevice>();
    for (const row of rows) {
      if (row.cells.every((cell, column) => cell === (header.cells[column] ?? ""))) continue;
      this.checkWidth(row);
      const id = row.cells[idColumn];
      if (!id) this.refuse(row, `this row has no '${header.cells[idColumn]}'`, "Give it one, or delete the row.");
      if (row === rows.at(-1) && SUMMARY.test(id)) {
        this.refuse(
          row,
          `the last row, '${id}', looks like a summary and not a device`,
          "Delete it, or rename or move it.",
        );
      }
      const first = devices.get(id)?.place;
      if (first) this.refuse(row, `device '${id}' is already on line ${first.line}`, "Merge or rename the two rows.");
      devices.set(id, this.device(row));
    }
    header.cells.forEach((name, column) => column !== idColumn && this.warnOfTextAmongNumbers(name, column));
    return devices;
  }

  private checkHeader(): void {
    const { header } = this.table;
    const seen = new Set<string>();
    for (const name of header.cells.filter((cell) => cell !== "")) {
      if (seen.has(name.toLowerCase())) this.refuse(header, `there are two columns '${name}'`, "Rename or delete one.");
      seen.add(name.toLowerCase());
    }
  }

  private checkWidth(row: Row): void {
    const { header, delimiter } = this.table;
    const stray = row.cells.findIndex((cell, column) => cell !== "" && !header.cells[column]);
    const separator = JSON.stringify(delimiter);
    if (stray >= 0) {
      const message = `the value '${row.cells[stray]}' is in column ${stray + 1}, which has no name on line ${header.line}`;
      this.refuse(row, message, `Name the column, or put quotes around a cell that holds ${separator}.`);
    }
    if (row.cells.length === 1 && header.cells.length > 1) {
      const message = `this row has one cell, and the header on line ${header.line} has ${header.cells.length}`;
      this.refuse(row, message, `Delete it if it is a note. Otherwise separate its cells with ${separator}.`);
    }
  }

  /** `n/a` is neither above nor below a number, which a rule's author would not guess. */
  private warnOfTextAmongNumbers(name: string, column: number): void {
    const filled = this.table.rows.filter(({ cells }) => cells[column] && cells[column] !== name);
    const texts = filled.filter(({ cells }) => !/^[+-]?[.,]?\p{Nd}/u.test(cells[column]!));
    const [first] = texts;
    if (!first || texts.length * 2 >= filled.length || this.context.declaredType(name)) return;
    const message = `'${first.cells[column]}' stands among the numbers of the column '${name}'`;
    const fix = `Correct or empty the cell, or declare the column under "types".`;
    this.context.warn({ code: "text-among-numbers", message, fix }, this.placeOf(first));
  }

  private placeOf({ line }: Row): Place {
    return { file: this.source.file, line, column: 1 };
  }

  private device(row: Row): SourceDevice {
    const properties = new Map<string, string>();
    const device: SourceDevice = { properties, place: this.placeOf(row) };
    row.cells.forEach((cell, column) => {
      if (cell === "" || column === this.table.idColumn) return;
      const name = this.table.header.cells[column]!;
      const key = name.toLowerCase();
      if (key === "extends" || key === "browsers") device[key] = cell;
      else if (key !== "abstract") properties.set(name, this.value(cell, name, row));
      else
        device.abstract =
          parseBoolean(cell) ?? this.refuse(row, `'${cell}' is no value for '${name}'`, "Write true or false.");
    });
    return device;
  }

  private value(cell: string, name: string, row: Row): string {
    const type = this.context.declaredType(name);
    if (type === "list" || type === "string") return cell;
    if (FORMULA_ERROR.test(cell))
      this.refuse(row, `the column '${name}' holds the formula error ${cell}`, "Correct the formula.");
    const hasPoint = !cell.includes(",") && cell.includes(".");
    if (hasPoint && (type === "version" || (this.options.decimal === undefined && !this.mayGroupWithDots))) return cell;
    const number = plainNumber(cell, this.options.decimal);
    if (number !== undefined) return number;
    const message = `'${cell}' in the column '${name}' may have a decimal mark or a thousands separator`;
    const fix = `Add "decimal": "," or "decimal": "." to the data source. If it is a list or a version, say so in "types".`;
    return this.refuse(row, message, fix);
  }

  private refuse({ line }: Row, message: string, fix: string): never {
    return refuseRow(this.source, line, message, fix);
  }
}
