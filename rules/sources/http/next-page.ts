import { isRecord } from "../../records";

/** What a page says of the rest. */
export interface Paging {
  /** The next page's address, perhaps relative. */
  next: string | undefined;
  /** Whether it claims that there is more, with or without saying where. */
  hasMore: boolean;
  /** The number of devices on all pages. */
  total: number | undefined;
}

/** Members that hold a position, and the query parameter that takes it. A wrong guess repeats a page, which fails. */
const POSITIONS = { nextpage: "page", nextcursor: "cursor", nextpagetoken: "pageToken", nextoffset: "offset" };

export function readPaging(url: URL, headers: Headers, body: unknown): Paging {
  const members = membersOf(body);
  const total = members.get("total") ?? members.get("totalcount");
  return {
    next: linkInHeader(headers.get("link") ?? "") ?? linkInBody(members) ?? positionInBody(url, members),
    hasMore: [...members].some(([name, value]) => /^(next|hasmore|hasnext)/.test(name) && Boolean(value)),
    total: typeof total === "number" ? total : undefined,
  };
}

/** Those that are not devices, by name without case or underscores. */
function membersOf(body: unknown): Map<string, unknown> {
  const holders = isRecord(body) ? [body, body.links, body._links, body.paging, body.pagination, body.meta] : [];
  const entries = holders.filter(isRecord).flatMap((holder) => Object.entries(holder));
  return new Map(
    entries.map(([key, value]) => [key.toLowerCase().replaceAll("_", ""), isRecord(value) ? value.href : value]),
  );
}

function linkInHeader(header: string): string | undefined {
  for (const [, target, parameters] of header.matchAll(/<([^>]*)>([^<]*)/g)) {
    const [, quoted, bare] = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;,]+))/i.exec(parameters!) ?? [];
    if ((quoted ?? bare ?? "").toLowerCase().split(/\s+/).includes("next")) return target;
  }
  return undefined;
}

function linkInBody(members: ReadonlyMap<string, unknown>): string | undefined {
  const values = ["next", "nexturl", "nextlink", "nextpage", "nextpageurl"].map((name) => members.get(name));
  return values.find((value): value is string => typeof value === "string" && /[/?]/.test(value));
}

function positionInBody(url: URL, members: ReadonlyMap<string, unknown>): string | undefined {
  const withParameter = (name: string, value: unknown): string => {
    const next = new URL(url);
    next.searchParams.set(name, String(value));
    return next.href;
  };
  for (const [member, parameter] of Object.entries(POSITIONS)) {
    if (members.get(member)) return withParameter(parameter, members.get(member));
  }
  const page = Number(members.get("page") ?? members.get("currentpage"));
  return page < Number(members.get("totalpages") ?? members.get("pages")) ? withParameter("page", page + 1) : undefined;
}
