import { fail, type Place, type Problem } from "../../diagnostics";

/** A file's text, which turns offsets into places without rescanning it each time. */
export class TextFile {
  private lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  place(offset: number): Place {
    const starts = (this.lineStarts ??= findLineStarts(this.text));
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - starts[low]! + 1 };
  }

  at(offset: number): Spot {
    // Splitting a device database into lines, for a code frame, would take longer than parsing it.
    return { place: this.place(offset), source: this.text.length > LARGEST_FRAMED ? undefined : this.text };
  }
}

const LARGEST_FRAMED = 2_000_000;

function findLineStarts(text: string): number[] {
  const starts = [0];
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) starts.push(lineEnd.lastIndex);
  return starts;
}

/** Where something was written, as far as that is known, and the text for its code frame. */
export interface Spot {
  place?: Place;
  source?: string;
}

export function failAt(problem: Problem, { place, source }: Spot): never {
  return fail(problem, place, source);
}
