import { isUtf8 } from "node:buffer";
import { fail, placeAt } from "../../diagnostics";

export interface DecodedText {
  /** Without its byte-order mark. */
  text: string;
  /** The WHATWG name: `utf-8`, `utf-16le`, `utf-16be`, or a declared one such as `windows-1252`. */
  encoding: string;
  /** Whether the bytes began with a byte-order mark. */
  bom: boolean;
}

export interface DecodeOptions {
  /** The encoding that the file or the config declares. A byte-order mark is stronger. */
  encoding?: string;
  /** How else to name the encoding, as the end of "Save the file as UTF-8, or …". */
  otherFix?: string;
}

const MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ["utf-32", [0xff, 0xfe, 0, 0]],
  ["utf-32", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Bytes as text. Throws an `AnnocracyError` that names the cause where reading them would be a guess. */
export function decodeText(bytes: Uint8Array, file: string, options: DecodeOptions = {}): DecodedText {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
  const decoder = decoderFor(marked ?? unmarkedUtf16(bytes) ?? declared(options.encoding), file);
  const { encoding } = decoder;
  const bom = marked !== undefined;
  const fix = `Save the file as UTF-8${options.otherFix && !bom ? `, or ${options.otherFix}` : ""}.`;
  if (encoding === "utf-8" && !isUtf8(bytes)) refuseUtf8(bytes, file, fix);
  try {
    return { text: decode(decoder, bytes), encoding, bom };
  } catch {
    const message = `the file is not valid ${encoding.toUpperCase()}: it is cut short, or in another encoding`;
    return fail({ code: "bad-encoding", message, fix }, { file, line: 1, column: 1 });
  }
}

type Decoder = InstanceType<typeof TextDecoder>;

function decode(decoder: Decoder, bytes: Uint8Array): string {
  if (decoder.encoding === "utf-8") return decoder.decode(bytes);
  // Node's one-call shortcut reads windows-1252 as Latin-1, which loses the euro sign and curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Real UTF-16 was recognised before, so a file that only claims it has since been saved as UTF-8. */
function declared(encoding: string | undefined): string {
  return encoding === undefined || /^utf-?16/i.test(encoding) ? "utf-8" : encoding;
}

function decoderFor(encoding: string, file: string): Decoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    const message = `the encoding ${encoding.toUpperCase()} is not supported`;
    return fail({ code: "bad-encoding", message, fix: "Save the file as UTF-8." }, { file, line: 1, column: 1 });
  }
}

/** Code and data are mostly ASCII, which in UTF-16 has a zero as every second byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const pairs = Math.min(bytes.length >> 1, 512);
  let [even, odd] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) even++;
    if (bytes[2 * pair + 1] === 0) odd++;
  }
  if (odd > pairs / 4 && odd > even * 8) return "utf-16le";
  return even > pairs / 4 && even > odd * 8 ? "utf-16be" : undefined;
}

function refuseUtf8(bytes: Uint8Array, file: string, fix: string): never {
  const text = Buffer.from(bytes).toString();
  const again = Buffer.from(text);
  const offset = bytes.findIndex((byte, index) => byte !== again[index]);
  const before = again.toString("utf8", 0, offset === -1 ? bytes.length - 1 : offset);
  const byte = bytes.at(offset)!.toString(16).toUpperCase();
  const message = `the file is not valid UTF-8 (byte 0x${byte}); it is probably in a legacy encoding such as Windows-1252`;
  return fail({ code: "bad-encoding", message, fix }, placeAt(file, before, before.length), text);
}
