import { AnnocracyError } from "../../../diagnostics";
import type { SourceDevice } from "../../config/types";
import { decodeText } from "../../files/decode";
import { parseJson } from "../../files/json";
import { TextFile } from "../../files/text-file";
import { LIMITS } from "../../limits";
import { readDevices } from "../json";
import { readPaging, type Paging } from "./next-page";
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
    const paging = reply.location === undefined ? readPage(url, reply, devices) : undefined;
    const link = reply.location ?? paging?.next;
    if (link !== undefined) url = follow(link, url, visited);
    else if (paging?.hasMore || (paging?.total ?? 0) > devices.size) refuseUnreachable(url);
    else return devices;
  }
}

/** Adds the page's devices, and tells what it says of the rest. */
function readPage(url: URL, { body, headers }: Reply, devices: Map<string, SourceDevice>): Paging {
  try {
    const encoding = /charset="?([\w-]+)/i.exec(headers.get("content-type") ?? "")?.[1];
    const { value } = parseJson(new TextFile(displayUrl(url), decodeText(body, displayUrl(url), { encoding }).text));
    readDevices(value, () => ({}), devices);
    return readPaging(url, headers, value);
  } catch (error) {
    if (!(error instanceof AnnocracyError)) throw error;
    // Not its code frame: that would print the body.
    const reason = error.diagnostics[0]!.message;
    const fix = 'The service must send JSON such as { "devices": [{ "id": "tv", … }], "next": "?page=2" }.';
    return refusePull(url, `its answer is no list of devices (${reason})`, fix);
  }
}

function refuseUnreachable(url: URL): never {
  const fix = 'Have the service give the next page\'s address, in "next" or in a Link header.';
  return refusePull(url, "it has more devices but gives no address for them", fix);
}

function follow(link: string, from: URL, visited: ReadonlySet<string>): URL {
  if (!URL.canParse(link, from.href)) refuseUnreachable(from);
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
