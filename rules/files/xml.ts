import { SaxesParser } from "saxes";
import { LIMITS, tooDeep } from "../limits";
import { decodeText } from "./decode";
import { failAt, TextFile } from "./text-file";

/** Names are in lower case; attribute values and text are trimmed. */
export interface XmlElement {
  name: string;
  attributes: ReadonlyMap<string, string>;
  children: XmlElement[];
  text: string;
  offset: number;
}

/** Decodes as the byte-order mark or the XML declaration says. */
export function decodeXml(bytes: Uint8Array, file: string): TextFile {
  const head = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
  const encoding = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/i.exec(head)?.[1];
  const otherFix = 'declare its encoding: <?xml version="1.0" encoding="windows-1252"?>';
  return new TextFile(file, decodeText(bytes, file, { encoding, otherFix }).text);
}

/**
 * The top-level elements, of which there may be any number. Each finished element is offered to `take`, and one that
 * is taken stays out of the tree, so that a large file is never held whole. Only XML's five entities and character
 * references are expanded: saxes reads no DTD.
 */
export function parseXml(source: TextFile, take?: (element: XmlElement) => boolean): XmlElement[] {
  const start = prologLength(source.text);
  const parser = new SaxesParser({ fragment: true, position: false, xmlns: false });
  const top: XmlElement = { name: "", attributes: new Map(), children: [], text: "", offset: 0 };
  const open = [top];
  const here = (): number => Math.max(0, start + parser.position - 1);
  const addText = (text: string): void => {
    const element = open.at(-1)!;
    if (element.text !== "" || text.trim() !== "") element.text += text;
  };
  parser.on("error", (error) => refuse(error.message, source, here(), open.at(-1)!));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", (tag) => {
    const offset = source.text.lastIndexOf("<", here());
    if (open.length > LIMITS.nesting) failAt(tooDeep("the XML"), source.at(offset));
    const attributes = new Map<string, string>();
    for (const name in tag.attributes) attributes.set(name.toLowerCase(), tag.attributes[name]!.trim());
    open.push({ name: tag.name.toLowerCase(), attributes, children: [], text: "", offset });
  });
  parser.on("closetag", () => {
    const element = open.pop()!;
    element.text = element.text.trim();
    if (!take?.(element)) open.at(-1)!.children.push(element);
  });
  parser.write(source.text.slice(start)).close();
  if (top.text !== "")
    refuse("text outside any element.", source, source.text.indexOf(top.text.trim()[0]!, start), top);
  return top.children;
}

const PROLOG_PART = /\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>/iy;

/** A fragment may have neither a declaration nor a document type, so the parser starts after them. */
function prologLength(text: string): number {
  let length = 0;
  for (PROLOG_PART.lastIndex = 0; PROLOG_PART.test(text);) length = PROLOG_PART.lastIndex;
  return length;
}

function refuse(reason: string, source: TextFile, offset: number, within: XmlElement): never {
  const message = `this is not well-formed XML: ${reason}`;
  const unclosed = reason.startsWith("unclosed tag");
  return failAt({ code: "invalid-xml", message, fix: fixFor(reason) }, source.at(unclosed ? within.offset : offset));
}

function fixFor(reason: string): string {
  if (reason.includes("entity")) return "Write the text itself, and &amp; for &. Custom entities are never expanded.";
  if (reason.includes("tag")) return "Close each element, the innermost first, with </name> or />.";
  return 'Correct the XML here. Attribute values need straight quotes, and in them "<" is written &lt;.';
}
