export type DecimalMark = "." | ",";

/** Digits in threes: `1 234,5`, `1'234.5`, `1,234,567`, `1.234,5`. `1.234.567` alone may be a version. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([ \u00a0\u202f'’,.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
const DECIMAL_COMMA = /^[+-]?\d+,\d+$/;

/** Whether a cell can only be read with a decimal comma. */
export function showsDecimalComma(cell: string): boolean {
  return DECIMAL_COMMA.test(cell) && !GROUPED.test(cell);
}

/**
 * A number as spreadsheets write it, with a decimal point and no grouping; any other text as it is. `mark` is the
 * file's decimal mark where that is known. Nothing if the cell could be two different numbers.
 */
export function plainNumber(cell: string, mark: DecimalMark | undefined): string | undefined {
  const [, whole, separator, fraction] = GROUPED.exec(cell) ?? [];
  if (whole === undefined || separator === undefined) {
    return DECIMAL_COMMA.test(cell) && mark !== "." ? cell.replace(",", ".") : cell;
  }
  const groups = whole.split(separator);
  if (fraction !== undefined) return `${groups.join("")}.${fraction}`;
  if (separator !== "." && separator !== ",") return groups.join("");
  if (separator === mark) return groups.length === 2 ? groups.join(".") : cell;
  return mark === undefined ? undefined : groups.join("");
}
