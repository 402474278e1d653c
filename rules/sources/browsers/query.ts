import { fail, type Place } from "../../../diagnostics";
import { orderVersions } from "../../expression/order";

/** One match of a query, in browserslist's terms. `from` and `to` differ for a range such as `ios_saf 12.2-12.5`. */
export interface Browser {
  name: string;
  from: string;
  to: string;
}

/** Browserslist's names, with those of the compatibility data and of preset-env. The rest are known to neither. */
export const KNOWN_BROWSERS: ReadonlyMap<string, { compat: string; target: string }> = new Map(
  Object.entries({
    and_chr: { compat: "chrome_android", target: "chrome" },
    and_ff: { compat: "firefox_android", target: "firefox" },
    android: { compat: "webview_android", target: "android" },
    chrome: { compat: "chrome", target: "chrome" },
    edge: { compat: "edge", target: "edge" },
    firefox: { compat: "firefox", target: "firefox" },
    ie: { compat: "ie", target: "ie" },
    ios_saf: { compat: "safari_ios", target: "ios" },
    node: { compat: "nodejs", target: "node" },
    op_mob: { compat: "opera_android", target: "opera_mobile" },
    opera: { compat: "opera", target: "opera" },
    safari: { compat: "safari", target: "safari" },
    samsung: { compat: "samsunginternet_android", target: "samsung" },
  }),
);

export function matchBrowsers(query: readonly string[], root: string, place?: Place): Browser[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a device with browsers pays for it
  const browserslist = require("browserslist") as typeof import("browserslist");
  const refuse = (reason: string): never => {
    const message = `cannot use the browsers "${query.join(", ")}": ${reason}`;
    const fix = 'Write a browserslist query, such as "chrome 63" or "safari >= 15, firefox >= 115".';
    return fail({ code: "invalid-browsers", message, fix }, place);
  };
  let matches: string[];
  try {
    matches = browserslist(query, { path: root, mobileToDesktop: true });
  } catch (error) {
    return refuse((error as Error).message);
  }
  if (matches.length === 0) refuse("the query matches no browser.");
  return matches.map((match) => {
    const [name, from, to = from] = match.split(/[ -]/) as [string, string, string?];
    return { name, from, to };
  });
}

/** Safari's Technology Preview, which is later than every release. */
export const PREVIEW = "TP";

/** The oldest version of each browser, as preset-env takes them. */
export function targetsOf(browsers: readonly Browser[]): Record<string, string> {
  const targets = new Map<string, string>();
  for (const { name, from } of browsers) {
    const target = KNOWN_BROWSERS.get(name)?.target;
    if (target === undefined) continue;
    const oldest = targets.get(target);
    if (oldest === undefined || oldest === PREVIEW || (orderVersions(from, oldest) ?? 0) < 0) targets.set(target, from);
  }
  return Object.fromEntries(targets);
}
