import { AnnocracyError } from "../../../diagnostics";
import type { SourceDevice } from "../../config/types";
import { decodeText } from "../../files/decode";
import { parseJson } from "../../files/json";
import { TextFile } from "../../files/text-file";
import { LIMITS } from "../../limits";
import { isRecord } from "../../records";
import { readDevices } from "../json";
import { displayUrl, refusePull, request, type Reply, type RequestOptions } from "./request";

/** The devices of every page, following redirections and links to the next page within the first address's origin. */
export async function fetchDevices(
  first: URL,
  options: Omit<RequestOptions, "bytesLeft">,
): Promise<Map<string, SourceDevice>> {
  const devices = new Map<string, SourceDevice>();
  const visited = new Set<string>();
  let bytesLeft: number = LIMITS.dataBytes;
  for (let url = first; ;) {
    visited.add(url.href);
    const reply = await request(url, { ...options, bytesLeft });
    bytesLeft -= reply.body.length;
    const link = reply.location ?? readPage(url, reply, devices);
    if (link === undefined) return devices;
    url = follow(link, url, visited);
  }
}

/** Adds the page's devices, and gives its link to the next. */
function readPage(url: URL, { body, headers }: Reply, devices: Map<string, SourceDevice>): unknown {
  try {
    const encoding = /charset="?([\w-]+)/i.exec(headers.get("content-type") ?? "")?.[1];
    const { value } = parseJson(new TextFile(displayUrl(url), decodeText(body, displayUrl(url), { encoding }).text));
    readDevices(value, () => ({}), devices);
    return linkInHeader(headers.get("link") ?? "") ?? linkInBody(value);
  } catch (error) {
    if (!(error instanceof AnnocracyError)) throw error;
    // Not its code frame: that would print the body.
    const reason = error.diagnostics[0]!.message;
    const fix = 'The service must send JSON such as { "devices": [{ "id": "tv", … }], "next": "?page=2" }.';
    return refusePull(url, `its answer is no list of devices (${reason})`, fix);
  }
}

function linkInHeader(header: string): string | undefined {
  for (const [, target, parameters] of header.matchAll(/<([^>]*)>([^<]*)/g)) {
    const [, quoted, bare] = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;,]+))/i.exec(parameters!) ?? [];
    if ((quoted ?? bare ?? "").toLowerCase().split(/\s+/).includes("next")) return target;
  }
  return undefined;
}

/** Any member that speaks of more pages counts, so that `follow` refuses what it cannot use and no page is lost. */
function linkInBody(page: unknown): unknown {
  if (!isRecord(page)) return undefined;
  const members = [page, page.links, page._links, page.paging, page.pagination, page.meta]
    .filter(isRecord)
    .flatMap(Object.entries);
  const hints = members.filter(
    ([key, value]) => /^(next|has_?(more|next))/i.test(key) && value && !(isRecord(value) && !value.href),
  );
  const [key, value] = hints.find(([name]) => /^next(_?(page_?)?(url|link))?$/i.test(name)) ?? hints[0] ?? [];
  const target: unknown = isRecord(value) ? value.href : value;
  return key === undefined
    ? undefined
    : typeof target === "string" && /[/?]/.test(target) && !/cursor|token/i.test(key)
      ? target
      : { key };
}

function follow(link: unknown, from: URL, visited: ReadonlySet<string>): URL {
  if (typeof link !== "string" || !URL.canParse(link, from.href)) {
    const fix = 'Have the service give the next page\'s address, in "next" or in a Link header.';
    return refusePull(from, "it has more pages but gives no address for the next", fix);
  }
  const url = new URL(link, from);
  if (url.origin !== from.origin || url.username || url.password) {
    refusePull(from, `it points on to another host, ${url.origin}`, 'If you trust that address, make it the "url".');
  }
  if (visited.has(url.href)) refusePull(url, "its pages or redirections go in a circle", "Have the service corrected.");
  if (visited.size >= LIMITS.pages) {
    refusePull(url, `it has more than the limit of ${LIMITS.pages} pages`, 'Ask for larger pages in the "url".');
  }
  return url;
}
