import { ANY_ARRAY, OPAQUE, PRIMITIVE, type Shape, UNKNOWN, type Value } from "../facts";

export const GLOBAL_OBJECTS = ["globalThis", "window", "self", "global"];
const THROUGH_GLOBAL_OBJECT = new RegExp(`^(${GLOBAL_OBJECTS.join("|")})\\.`);

/* The little that we know of built-ins: enough to see that `text.split(",").map(…)` has none of our receivers. */

const STRINGS: Shape = { kind: "array", element: PRIMITIVE };
const ANY_PROMISE: Shape = { kind: "promise", of: UNKNOWN };

const SAME_ELEMENTS = new Set(["filter", "slice", "splice", "sort", "reverse", "toSorted", "toReversed"]);
const ONE_ELEMENT = new Set(["at", "find", "findLast", "pop", "shift"]);
const OTHER_ELEMENTS = new Set(["map", "flatMap", "flat", "concat", "fill"]);
const PRIMITIVE_RESULT = new Set(["join", "indexOf", "includes", "some", "every", "push"]);

/** Properties of the platform's objects that hold more of the platform. */
const PLATFORM_PARTS = new Set(["classList", "dataset", "headers", "searchParams", "signal", "style"]);

/** Array methods whose callback takes an element first. */
export const VISITS_ELEMENTS = new Set(["forEach", "map", "flatMap", "filter", "find", "findIndex", "some", "every"]);

/** Methods that give a fresh array or string, on whichever built-in has them. */
export const MAKES_BUILTIN =
  /^(split|map|flatMap|filter|slice|concat|trim|to(Lower|Upper)Case|toString|toFixed|replace|join)$/;

const GLOBAL_RESULTS: readonly (readonly [callee: RegExp, result: Shape])[] = [
  [/^(String|Number|Boolean|Symbol|BigInt|parseInt|parseFloat|JSON\.stringify|(Math|Date|String)\.\w+)$/, PRIMITIVE],
  [/^Object\.(keys|getOwnPropertyNames)$/, STRINGS],
  [/^(Array|Array\.(from|of)|Object\.(values|entries))$/, ANY_ARRAY],
  [/^Promise\.\w+$/, ANY_PROMISE],
  [/^fetch$/, { kind: "promise", of: OPAQUE }],
  [/^(document|navigator|performance|Buffer|Intl)\./, OPAQUE],
];

const KNOWN_GLOBALS = [
  /^(Array|ArrayBuffer|Blob|Boolean|Buffer|DataView|Date|Function|Intl|JSON|Math|Number|Promise|Reflect|RegExp|String)$/,
  /^(Weak)?(Map|Set|Ref)$|^\w*(Error|Event)$|^(Ui|I)nt\d+\w*Array$|^Float\d+Array$/,
  /^(HTML|SVG|DOM|CSS|WebGL|Canvas|GPU|URL|XML)|^(Element|EventTarget|Document|Headers|Request|Response|Window)$/,
  /^(console|crypto|document|history|localStorage|location|navigator|performance|process|screen|sessionStorage)$/,
];

/** Whether a name that nothing declares is surely the platform's, and not something of the project's. */
export function isKnownGlobal(name: string): boolean {
  return KNOWN_GLOBALS.some((pattern) => pattern.test(name));
}

const PROTOTYPES = new Map<string, object>(
  [Array, Date, Error, EventTarget, Map, Promise, RegExp, Set].map(({ name, prototype }) => [name, prototype]),
);

export function isBuiltinMember(className: string, name: string): boolean {
  return name in (PROTOTYPES.get(className) ?? Object.prototype);
}

export function resultOfGlobal(callee: string): Shape {
  return GLOBAL_RESULTS.find(([pattern]) => pattern.test(callee))?.[1] ?? UNKNOWN;
}

export function builtinMember(value: Value, name: string): Shape {
  const method = (returns: Shape): Shape => ({ kind: "builtin", returns });
  if (value.kind === "foreign") return value;
  if (name === "length") return PRIMITIVE;
  if (value.kind === "primitive") return method(name === "split" || name.startsWith("match") ? STRINGS : PRIMITIVE);
  if (value.kind === "promise") return method(ANY_PROMISE);
  if (value.kind === "opaque" && value.entry && name === "get") return method(value.entry);
  if (value.kind === "opaque" && value.entry && name === "values")
    return method({ kind: "opaque", element: value.entry });
  if (value.kind === "opaque" && PLATFORM_PARTS.has(name)) return OPAQUE;
  if (value.kind !== "array") return UNKNOWN;
  if (/^\d+$/.test(name)) return value.items?.[Number(name)] ?? value.element;
  if (SAME_ELEMENTS.has(name)) return method({ kind: "array", element: value.element });
  if (ONE_ELEMENT.has(name)) return method(value.element);
  if (OTHER_ELEMENTS.has(name)) return method(ANY_ARRAY);
  return PRIMITIVE_RESULT.has(name) ? method(PRIMITIVE) : UNKNOWN;
}

/** `window.App.play` and `App.play` are one path. */
export function globalPathOf(path: string): string {
  return path.replace(THROUGH_GLOBAL_OBJECT, "");
}
