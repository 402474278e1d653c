export type Attributes = Record<string, unknown>;

export interface View {
  tag: string;
  attributes: Attributes;
  children: (View | string)[];
}

type Child = View | string | number | boolean | null | undefined | Child[];

/** What JSX compiles to. */
export function h(tag: string | ((props: never) => View), attributes: Attributes | null, ...children: Child[]): View {
  if (typeof tag === "function") return tag(attributes as never);
  return { tag, attributes: attributes ?? {}, children: flatten(children) };
}

function flatten(child: Child): View["children"] {
  if (Array.isArray(child)) return ([] as View["children"]).concat(...child.map(flatten));
  if (child === null || child === undefined || typeof child === "boolean") return [];
  return [typeof child === "number" ? String(child) : child];
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- where TypeScript looks for the types of JSX
  namespace JSX {
    type Element = View;
    type IntrinsicElements = Record<string, Attributes>;
  }
}
