import * as t from "@babel/types";
import { childKeys, slotsOf } from "../walk";

const FIELDS = ["operator", "kind", "computed", "async", "generator", "static", "pattern", "flags"];

/** The first node of `meant` that `read`, the tree of its printed text, does not have. */
export function firstDifference(meant: t.Node, read: t.Node): t.Node | undefined {
  const pairs = [[meant, read]];
  for (let pair; (pair = pairs.pop());) {
    const [one, other] = pair.map(bare) as [t.Node, t.Node];
    if (one.type !== other.type || textOf(one) !== textOf(other)) return one;
    if (FIELDS.some((field) => (slotsOf(one)[field] || false) !== (slotsOf(other)[field] || false))) return one;
    for (const key of childKeys(one)) {
      const [own, others] = [childrenOf(one, key), childrenOf(other, key)];
      if (own.length !== others.length || own.some((child, index) => !child !== !others[index])) return one;
      own.forEach((child, index) => child && pairs.push([child, others[index]!]));
    }
  }
  return undefined;
}

/** Without the brackets that printing may add. */
function bare(node: t.Node): t.Node {
  if (node.type === "ParenthesizedExpression") return bare(node.expression);
  return node.type === "TSParenthesizedType" ? bare(node.typeAnnotation) : node;
}

function textOf(node: t.Node): unknown {
  if (node.type === "TemplateElement") return node.value.raw;
  if (node.type === "JSXText")
    return node.value.replace(/[ \t\r\n]+/g, (space) => (space.includes("\n") ? "\n" : space));
  if ("name" in node && typeof node.name === "string") return node.name;
  return "value" in node && typeof node.value !== "object" ? node.value : undefined;
}

function childrenOf(node: t.Node, key: string): (t.Node | null)[] {
  const value = slotsOf(node)[key];
  if (!Array.isArray(value)) {
    const isBraced = node.type === "IfStatement" && t.isBlockStatement(value) && value.body.length === 1;
    return isBraced ? value.body : value ? [value] : [];
  }
  if (key !== "children") return value;
  // Texts that have become neighbours are read as one.
  return value.reduce((list: t.Node[], child) => {
    const last = list.at(-1);
    if (t.isJSXText(last) && t.isJSXText(child)) list[list.length - 1] = { ...last, value: last.value + child.value };
    else if (!t.isJSXText(child, { value: "" })) list.push(child!);
    return list;
  }, []);
}

/** Whether a node and all below it, comments too, is an unedited copy of one that the source has. */
export function isAsWritten(copy: t.Node, written: t.Node): boolean {
  const pairs: unknown[] = [copy, written];
  while (pairs.length > 0) {
    const old = pairs.pop() as Record<string, unknown>;
    const now = pairs.pop() as Record<string, unknown>;
    const keys = Object.keys(now);
    if (keys.length !== Object.keys(old).length) return false;
    for (const key of keys) {
      const value = now[key];
      if (value === old[key]) continue;
      if (typeof value !== "object" || !value || typeof old[key] !== "object" || !old[key]) return false;
      if (key !== "loc") pairs.push(value, old[key]);
      else if ((value as t.SourceLocation).filename) return false;
    }
  }
  return true;
}
