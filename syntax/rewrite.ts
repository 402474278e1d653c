import * as t from "@babel/types";
import { childKeys, slotsOf } from "./walk";

/** Gives what takes a node's place: itself, another node, several statements, or nothing. */
export type Edit = (node: t.Node) => t.Node | t.Node[] | null;

/** Comments that speak to tools or lawyers about the whole file, not about the code that follows them. */
const FILE_COMMENT = /^[!/]|@(license|preserve|copyright|file|jsx|flow|ts-nocheck|ts-check|jest-|vitest-)|^\s*global /i;
const LINTER_SWITCH = /^\s*eslint(-disable|-enable|-env)?(\s|$)/;
const TAG = /@(Existence|Implementation|Inline)/;
/** The one tag that must outlive the statement after it, for a later pass to read. */
const FILE_TAG = /(?<![\w`])@file(overview)?\b/;

/**
 * Applies edits below `root`, children first, so that an edit sees its node's parts already edited.
 * A declaration, export or label that loses all it held goes too.
 */
export function rewrite(root: t.Node, edits: ReadonlyMap<t.Node, Edit>): void {
  const visit = (node: t.Node): ReturnType<Edit> => {
    const edit = edits.get(node);
    if (edit === remove || rewriteChildren(node, visit) === "emptied") return null;
    const result = edit ? edit(node) : node;
    if (result !== node && result && !Array.isArray(result)) inheritComments(result, node);
    return result;
  };
  rewriteChildren(root, visit);
}

export const remove: Edit = () => null;

/** Takes one node out of its parent, without a walk over the tree. */
export function removeChild(parent: t.Node, child: t.Node): "emptied" | "kept" {
  return rewriteChildren(parent, (node) => (node === child ? null : node));
}

function rewriteChildren(node: t.Node, visit: Edit): "emptied" | "kept" {
  const slots = slotsOf(node);
  let emptied = false;
  for (const key of childKeys(node)) {
    const value = slots[key];
    if (Array.isArray(value)) {
      if (value.length === 0) continue;
      const list = rewriteList(node, value, visit);
      if (t.isBlock(node) && list[0] !== value[0]) dropStrayDirectives(list);
      // Babel's own plugins take an empty list of decorators, or of interfaces, for one that is in use.
      slots[key] = list.length === 0 && (key === "decorators" || key === "implements") ? null : list;
      emptied ||= list.length === 0 && (key === "declarations" || key === "specifiers");
    } else if (value) {
      const result = visit(value);
      if (result) slots[key] = Array.isArray(result) ? t.blockStatement(result as t.Statement[]) : result;
      else if (key === "declaration" || node.type === "LabeledStatement") emptied = true;
      else slots[key] = key === "body" || key === "consequent" ? t.blockStatement([]) : null;
    }
  }
  return emptied ? "emptied" : "kept";
}

function rewriteList(parent: t.Node, list: (t.Node | null)[], visit: Edit): (t.Node | null)[] {
  const kept: (t.Node | null)[] = [];
  const shebang = t.isProgram(parent) ? parent.interpreter : undefined;
  let carried: t.Comment[] = [];
  for (const child of list) {
    const result = child && visit(child);
    if (child && (!result || Array.isArray(result))) carried.push(...detachComments(child, kept.at(-1) ?? shebang));
    if (child && !result) continue;
    const first = Array.isArray(result) ? result[0] : result;
    if (first && carried.length) {
      first.leadingComments = [...carried, ...(first.leadingComments ?? [])];
      carried = [];
    }
    if (Array.isArray(result)) kept.push(...result);
    else kept.push(result);
  }
  if (carried.length) t.addComments(kept.at(-1) ?? parent, kept.at(-1) ? "trailing" : "inner", carried);
  return kept;
}

/** A `"use strict"` after a statement means nothing, and must not start to once that statement is gone. */
function dropStrayDirectives(statements: (t.Node | null)[]): void {
  const isText = (node: t.Node | null | undefined): boolean =>
    t.isExpressionStatement(node) && t.isStringLiteral(node.expression);
  while (isText(statements[0])) statements.shift();
}

/** Drops the comments that describe `node`, which Babel also hangs on the sibling before it; gives the others. */
function detachComments(node: t.Node, previous: t.Node | null | undefined): t.Comment[] {
  const comments = node.leadingComments ?? [];
  if (previous?.trailingComments) {
    previous.trailingComments = previous.trailingComments.filter(
      (comment) =>
        !comments.includes(comment) || (comment.loc?.start.line === previous.loc?.end.line && !TAG.test(comment.value)),
    );
  }
  const lines = [...comments, node].map(({ loc }) => loc);
  const lastApart = comments.findLastIndex((_, i) => (lines[i + 1]?.start.line ?? 0) - (lines[i]?.end.line ?? 0) > 1);
  return comments.filter(({ value }, index) =>
    TAG.test(value)
      ? FILE_TAG.test(value)
      : index <= lastApart || FILE_COMMENT.test(value) || LINTER_SWITCH.test(value),
  );
}

function inheritComments(replacement: t.Node, original: t.Node): void {
  t.inheritLeadingComments(replacement, original);
  t.inheritTrailingComments(replacement, original);
}
