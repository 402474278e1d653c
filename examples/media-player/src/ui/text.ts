import type { View } from "./jsx";

const OWN_LINE = /^(header|footer|h1|h2|p|li|svg)$/;

/** What a screen reader would say, a line for each block. */
export function linesOf(view: View | string): string[] {
  if (typeof view === "string") return [];
  if (OWN_LINE.test(view.tag)) return [textOf(view)];
  return ([] as string[]).concat(...view.children.map(linesOf));
}

function textOf(view: View | string): string {
  if (typeof view === "string") return view.trim();
  const label = view.attributes["aria-label"];
  return label ? `[${label}]` : view.children.map(textOf).join(" ");
}
