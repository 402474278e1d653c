import { parseExpression } from "@babel/parser";
import * as t from "@babel/types";
import { type Analysis, once } from "../analysis/analysis";
import { importShape, moduleShape } from "../analysis/modules";
import type { Shape } from "../facts";

const CARRIERS = new Set([
  "VariableDeclarator",
  "VariableDeclaration",
  "ExportNamedDeclaration",
  "ExportDefaultDeclaration",
  "ObjectProperty",
  "ClassProperty",
  "ClassPrivateProperty",
  "AssignmentExpression",
  "ExpressionStatement",
]);

interface TypedTag {
  tag: string;
  type: string;
  name: string | undefined;
}

const PARAMETER_TAGS = ["param", "arg", "argument"];

function jsDocIn(comments: readonly t.Comment[] | null | undefined): string {
  return (comments ?? []).map(({ type, value }) => (type === "CommentBlock" && value[0] === "*" ? value : "")).join("");
}

/** The JSDoc of a node, which may stand before the declaration, export or statement around it. */
function docOf(analysis: Analysis, node: t.Node): string {
  const parent = analysis.parentOf(node);
  const isLaterDeclarator = parent.type === "VariableDeclaration" && parent.declarations[0] !== node;
  const own = jsDocIn(node.leadingComments);
  return CARRIERS.has(parent.type) && !isLaterDeclarator ? own + docOf(analysis, parent) : own;
}

/** Each `@tag {type} name` of a comment. */
function typedTags(doc: string): TypedTag[] {
  return [...doc.matchAll(/@(\w+)\s*\{/g)].map((match) => {
    const start = match.index + match[0].length;
    let end = start;
    for (let depth = 1; end < doc.length && depth > 0; end++) depth += doc[end] === "{" ? 1 : doc[end] === "}" ? -1 : 0;
    return { tag: match[1]!, type: doc.slice(start, end - 1), name: /^[ \t]*\[?([\w$.]+)/.exec(doc.slice(end))?.[1] };
  });
}

/** Closure's spellings become TypeScript's. Whether a type is nullable does not matter here. */
function parseType(text: string): t.TSType | undefined {
  const spelled = text
    .replace(/\n\s*\*/g, " ")
    .replace(/^\s*\.\.\.(.*)/, "Array<$1>")
    .replace(/\.</g, "<")
    .replace(/(^|[<|(,:]\s*)[?!](?=[\w$({])|[=?!]\s*$/g, "$1")
    .replace(/\*/g, "any");
  try {
    const cast = parseExpression(`0 as ${spelled}`, { plugins: ["typescript"] });
    return cast.type === "TSAsExpression" ? cast.typeAnnotation : undefined;
  } catch {
    return undefined;
  }
}

function typeIn(doc: string, tags: readonly string[]): t.TSType | undefined {
  const found = typedTags(doc).find((entry) => tags.includes(entry.tag));
  return found && parseType(found.type);
}

/** `{Object}`, and then a tag for each member, as one object type. */
function typeWithMembers({ type }: TypedTag, members: readonly TypedTag[]): t.TSType | undefined {
  if (members.length === 0 || !/^[?!]?object=?$/i.test(type.trim())) return parseType(type);
  const signatures = members.map((member) => {
    const declared = t.tsTypeAnnotation(parseType(member.type) ?? t.tsAnyKeyword());
    return { ...t.tsPropertySignature(t.stringLiteral(member.name ?? ""), declared), optional: true };
  });
  return t.tsTypeLiteral(signatures);
}

/** The type that one of `tags` gives in the node's JSDoc. */
export function documentedType(analysis: Analysis, node: t.Node, tags: string[]): t.TSType | undefined {
  return typeIn(docOf(analysis, node), tags);
}

/** What `@param` says of a parameter, found by its name, or for a pattern by its position. */
export function documentedParameter(analysis: Analysis, fn: t.Function, which: string | number): t.TSType | undefined {
  const tags = typedTags(docOf(analysis, fn)).filter(({ tag }) => PARAMETER_TAGS.includes(tag));
  const whole = tags.filter(({ name }) => !name?.includes("."));
  const isComplete = whole.length === fn.params.length;
  const found = whole.find(({ name }, index) => name === which || (index === which && isComplete));
  if (!found) return undefined;
  const prefix = `${found.name}.`;
  const members = tags.flatMap((tag) =>
    tag.name?.startsWith(prefix) ? { ...tag, name: tag.name.slice(prefix.length) } : [],
  );
  return typeWithMembers(found, members);
}

/** The type comment before parentheses, which Babel hangs on the largest expression that starts there. */
export function castType(analysis: Analysis, node: t.Node): t.TSType | undefined {
  const start = node.type === "ParenthesizedExpression" ? node.start : node.extra?.parenStart;
  if (start === undefined) return undefined;
  let holder = node;
  while (
    !holder.leadingComments &&
    analysis.parentOf(holder).start === start &&
    !t.isProgram(analysis.parentOf(holder))
  ) {
    holder = analysis.parentOf(holder);
  }
  return inlineType(holder);
}

/** A type comment right before a name. */
export function inlineType(node: t.Node): t.TSType | undefined {
  return node.leadingComments ? typeIn(jsDocIn(node.leadingComments), ["type"]) : undefined;
}

/** The type names that `@typedef` and `@import` declare anywhere in the file. */
export const documentedNames = once((analysis: Analysis) => {
  const names = new Map<string, t.TSType | { imported: Shape }>();
  const docs = new Set([analysis.program, ...analysis.scopes.parents.keys()].flatMap(commentsOn));
  for (const doc of [...docs].map((comment) => jsDocIn([comment]))) {
    for (const section of doc.split(/(?=@typedef\b)/).filter((text) => text.startsWith("@typedef"))) {
      const [head, ...rest] = typedTags(section);
      const members = rest.filter(({ tag }) => tag === "property" || tag === "prop");
      const parsed = head?.tag === "typedef" ? typeWithMembers(head, members) : undefined;
      if (parsed && head?.name) names.set(head.name, parsed);
    }
    for (const [, clause, specifier] of doc.matchAll(/@import\s+([^@"']*?)\s+from\s*["']([^"']+)["']/g)) {
      for (const [local, name] of importedNames(clause!)) {
        names.set(local, { imported: importShape(moduleShape(analysis, specifier!), name, "type") });
      }
    }
  }
  return names;
});

function commentsOn(node: t.Node): t.Comment[] {
  return [...(node.leadingComments ?? []), ...(node.trailingComments ?? [])];
}

function importedNames(clause: string): [local: string, name: string | undefined][] {
  const brace = clause.includes("{") ? clause.indexOf("{") : clause.length;
  return [...clause.matchAll(/(\*(?=\s+as)|[\w$]+)(?:\s+as\s+([\w$]+))?/g)].map(({ 1: name, 2: local, index }) => [
    local ?? name!,
    index > brace ? name : name === "*" ? undefined : "default",
  ]);
}
