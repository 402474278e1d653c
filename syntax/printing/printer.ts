import * as t from "@babel/types";
import { isLineMark } from "../line-marks";
import { walk } from "../walk";
import { Comments } from "./comments";
import { type Cut, cutsFor, hasCommas } from "./cuts";
import { type Child, generate } from "./generate";
import { type Mapping, Output } from "./output";
import { leadingParts, misreadStartOf, needsParentheses, wouldTakeElse } from "./parentheses";
import { isAsWritten } from "./same-tree";
import { rangeOf, type Source } from "./source";

/*
 * Prints an edited tree in the words of its source. A node that differs from its origin only in its children keeps
 * its own text, and the children are printed into the cuts. Any other node is printed by Babel, around those of its
 * parts that have an origin:
 *
 *   play( song,  rule("hd") ? 1080 : (0x2d0) )    →    play( song,  0x2d0 )
 */

const LITERAL = /^(TemplateElement|(String|Directive)Literal)$/;
const ENDS_WITH_SEMICOLON =
  /^((Expression|Return|Throw|Break|Continue|Debugger)Statement|(Variable|Import|ExportAll|TSTypeAlias)Declaration|Directive|Class(Private|Accessor)?Property)$/;

export function printLikeSource(
  { program }: t.File,
  source: Source,
  isWanted: (comment: string) => boolean,
): { code: string; mappings: Mapping[] } {
  const printer = new Printer(source, new Comments(isWanted));
  walk(program, (node) => printer.survey(node));
  printer.print(program, undefined);
  return { code: printer.output.finish(), mappings: printer.output.mappings };
}

/** A node, its origin, and where the origin's text gives way to the node's children. */
interface Patch {
  node: t.Node;
  old: t.Node;
  cuts: readonly Cut[];
}

class Printer {
  readonly output: Output;
  private readonly misread = new Set<t.Node | undefined>();
  /** The indentation that the text being copied had, and the one that it gets. */
  private shift = { from: "", to: "" };

  constructor(
    readonly source: Source,
    readonly comments: Comments,
  ) {
    this.output = new Output(source.lineEnd);
  }

  survey(node: t.Node): void {
    if (node.leadingComments || node.innerComments || node.trailingComments) this.comments.add(node);
    this.misread.add(misreadStartOf(node));
  }

  /** A node without the comments around it. */
  print(node: t.Node, parent: t.Node | undefined): void {
    const old = this.source.originOf(node);
    if (old?.type === "BlockStatement" && this.copyWhole(node, old)) return;
    // Such marks were dealt to the lines that Babel would print.
    const hasNewMark = node.leadingComments?.some((comment) => !comment.loc && isLineMark(comment)) ?? false;
    const cuts = old && !hasNewMark && !hasNewInnerComment(node, old) && cutsFor(node, old, this.source);
    if (cuts) this.patchChain({ node, old, cuts });
    else this.generate(node, parent, !hasNewMark);
    if (this.output.last !== ";" && endsWithSemicolon(node, parent)) this.output.endWithoutSemicolon();
  }

  /** Most of an edited file is as it was, and is far quicker to compare than to print. */
  private copyWhole(block: t.Node, old: t.Node): boolean {
    const { source, comments, shift } = this;
    const written = source.commentsIn(old.start!, old.end!);
    if (shift.from !== shift.to || !isAsWritten(block, old) || !written.every((one) => comments.isWaiting(one)))
      return false;
    for (const comment of written) comments.take(comment);
    this.output.code(source.text.slice(old.start!, old.end!), old.start!, true);
    return true;
  }

  /** `a + b + c` holds `a + b`, and generated code has thousands of links, so they are printed in a loop. */
  private patchChain(whole: Patch): void {
    const links = [whole];
    for (let link; (link = this.linkBefore(links.at(-1)!));) links.push(link);
    links.reverse().forEach((link, index) => this.patch(link, index > 0));
  }

  private linkBefore({ node, old, cuts }: Patch): Patch | undefined {
    const left = t.isBinary(node) && t.isBinary(node.left) ? node.left : undefined;
    if (!left || this.misread.has(left) || t.COMMENT_KEYS.some((list) => left[list]?.length)) return undefined;
    const origin = this.source.originOf(left);
    const own = origin && origin === cuts[0]?.old && origin.start === old.start && cutsFor(left, origin, this.source);
    return own ? { node: left, old: origin, cuts: own } : undefined;
  }

  private patch({ node, old, cuts }: Patch, isFirstPrinted: boolean): void {
    const { source, output } = this;
    if (LITERAL.test(old.type)) return output.code(source.text.slice(old.start!, old.end!), old.start!, true);
    if (old.type === "JSXText") return this.jsxText(old);
    const isInGap = (comment: t.Comment): boolean => {
      const { start = -1 } = rangeOf(comment) ?? {};
      return start >= at && start < old.end! && !cuts.some((cut) => cut.start <= start && start < cut.end);
    };
    let at = old.start!;
    let ahead = 0;
    for (const [index, cut] of cuts.entries()) {
      for (ahead = Math.max(ahead, index); cuts[ahead]?.nodes.length === 0;) ahead++;
      this.copy(at, cut.start, cuts[ahead]?.nodes[0]);
      at = cut.end;
      if (index > 0 || !isFirstPrinted) this.fill(cut, node, isInGap);
    }
    this.copy(at, old.end!, undefined);
  }

  /** White space with a line end means nothing at either end, so a child that goes takes its line along. */
  private jsxText({ start, end }: t.JSXText): void {
    const text = this.source.text.slice(start!, end!);
    const before = /^[ \t\r]*\n[ \t\r\n]*/.exec(text)?.[0] ?? "";
    const after = /(?<![ \t\r\n])[ \t\r]*\n[ \t\r\n]*$/.exec(text.slice(before.length))?.[0] ?? "";
    this.output.space(shifted(before, this.shift));
    this.output.code(text.slice(before.length, text.length - after.length), start! + before.length, true);
    this.output.space(shifted(after, this.shift));
  }

  private fill({ nodes, old, key, start, end }: Cut, parent: t.Node, isInGap: (comment: t.Comment) => boolean): void {
    const { output, source } = this;
    const [first] = nodes;
    if (!first) return output.leaveOut();
    const isHome = source.originOf(first) === old && nodes.length === 1;
    const isSpread = (): boolean => /\n|\/[*/]/.test(source.text.slice(start, old!.start!));
    if (start < old!.start! && nodes.length === 1 && (isHome || isSpread())) {
      this.copy(start, old!.start!, first);
      this.place({ node: first, parent, key }, { isHome, isEnclosed: true, isInGap: isBefore(end, isInGap) });
      return this.copy(old!.end!, end, undefined);
    }
    const { indent, startsLine } = nodes.length > 1 ? output : { indent: "", startsLine: false };
    nodes.forEach((node, index) => {
      if (index > 0) this.separate({ node, parent, key }, indent, startsLine);
      this.place({ node, parent, key }, { isHome, isInGap: index === nodes.length - 1 ? isInGap : undefined });
    });
  }

  private separate({ node, parent, key }: Child, indent: string, startsLine: boolean): void {
    const { output, source } = this;
    if (key === "children") return;
    const isInLine = hasCommas(parent, key) || key === "attributes";
    if (hasCommas(parent, key)) output.code(",", undefined);
    if (isInLine && !startsLine) return output.space(" ");
    const first = node.leadingComments?.find((comment) => this.comments.isWaiting(comment)) ?? node;
    const range = !isInLine && rangeOf(first);
    const isApart = range && source.indentOf(first) !== indent && source.breaksBefore(range.start) > 1;
    output.newLine(indent, isApart ? 2 : 1);
  }

  /** A node with its comments, and the brackets that its place asks for. */
  private place(
    child: Child,
    known: { isHome?: boolean; isEnclosed?: boolean; isInGap?: (comment: t.Comment) => boolean },
  ): void {
    const { node, parent } = child;
    const { output, comments, shift } = this;
    const brackets = known.isEnclosed ? "" : this.bracketsFor(child, known.isHome === true);
    if (brackets) output.code(brackets[0]!, undefined);
    for (const comment of node.leadingComments ?? []) this.leadWith(comments.take(comment), node);
    const old = known.isHome ? undefined : this.source.originOf(node);
    if (old) this.shift = { from: this.source.indentOf(old), to: output.indent };
    this.print(node, parent);
    this.shift = shift;
    if (brackets) output.code(brackets[1]!, undefined);
    for (const comment of node.trailingComments ?? []) {
      const isRemark = !comment.loc || comment.loc.start.line === node.loc?.end.line;
      if (known.isInGap?.(comment) || (!isRemark && comments.belongsElsewhere(comment, undefined))) continue;
      this.followWith(comments.take(comment), isRemark);
    }
  }

  private bracketsFor({ node, parent, key }: Child, isHome: boolean): string {
    if (this.misread.has(node) && this.output.last !== "(") return "()";
    if (parent.type === "IfStatement" && key === "consequent" && parent.alternate && wouldTakeElse(node)) return "{}";
    if (key === "argument" && /^(Return|Throw|Yield)/.test(parent.type)) {
      const leading = [...leadingParts(node)].flatMap(({ leadingComments }) => leadingComments ?? []);
      if (!isHome && leading.some((comment) => this.comments.isWaiting(comment) && endsLine(comment))) return "()";
    }
    return !isHome && needsParentheses(node, parent, key) ? "()" : "";
  }

  private leadWith(comment: t.Comment | undefined, node: t.Node): void {
    if (!comment) return;
    const { output, source } = this;
    const { indent } = output;
    const range = rangeOf(comment);
    const breaks = range ? source.breaksBefore(source.text.slice(range.end).search(/\S|$/) + range.end) : 1;
    this.comment(comment);
    const hasOwnLine = endsLine(comment) || (breaks > 0 && !t.isExpression(node));
    if (hasOwnLine) output.newLine(indent, breaks > 1 ? 2 : 1);
    else output.space(" ");
  }

  private followWith(comment: t.Comment | undefined, isRemark: boolean): void {
    if (!comment) return;
    if (isRemark) this.output.space(" ");
    else this.output.newLine(this.output.indent);
    this.comment(comment);
  }

  private comment(comment: t.Comment, isHome = false): void {
    const range = rangeOf(comment);
    const shift = isHome || !range ? this.shift : { from: this.source.indentOf(comment), to: this.output.indent };
    const text = comment.type === "CommentLine" ? `//${comment.value}` : `/*${comment.value}*/`;
    this.output.comment(shifted(text, shift), range?.start);
  }

  /** Copies text between nodes: punctuation, keywords, white space, and the comments that still stand before `next`. */
  private copy(start: number, end: number, next: t.Node | undefined): void {
    if (start >= end) return;
    const { comments, source } = this;
    for (const written of end - start > 1 ? source.commentsIn(start, end) : []) {
      this.copyCode(start, written.start!);
      const comment = comments.belongsElsewhere(written, next) ? undefined : comments.take(written);
      if (comment) this.comment(comment, true);
      else this.output.leaveOut();
      start = written.end!;
    }
    this.copyCode(start, end);
  }

  private copyCode(start: number, end: number): void {
    const text = this.source.text.slice(start, end);
    if (!/\s/.test(text)) return this.output.code(text, start);
    for (const { 0: part, index } of text.matchAll(/\s+|\S+/g)) {
      if (/\s/.test(part)) this.output.space(shifted(part, this.shift));
      else this.output.code(part, start + index);
    }
  }

  private generate(node: t.Node, parent: t.Node | undefined, mayCopy: boolean): void {
    const { output, source } = this;
    const { indent } = output;
    const isLeft = (part: t.Node): boolean =>
      this.misread.has(part) || (mayCopy && isWorthCopying(part) && source.originOf(part) !== undefined);
    const pieces = generate(node, isLeft, this);
    // In a loop's head, the semicolon is the loop's.
    if (t.isVariableDeclaration(node) && !endsWithSemicolon(node, parent)) {
      const last = pieces.pop() as Extract<(typeof pieces)[number], { code: string }>;
      pieces.push({ ...last, code: last.code.slice(0, -1) });
    }
    pieces.forEach((piece, index) => {
      if ("node" in piece) return this.place(piece, {});
      if ("depth" in piece) {
        const isBlank = "depth" in (pieces[index + 1] ?? {});
        return output.newLine(isBlank ? "" : indent + source.step.repeat(piece.depth));
      }
      if (piece.isLiteral) return output.code(piece.code, piece.from, true);
      const [, before, code, after] = /^( *)(.*?)( *)$/s.exec(piece.code)!;
      output.space(before!);
      output.code(code!, piece.from, "code" in (pieces[index - 1] ?? {}));
      output.space(after!);
    });
    if (!parent) output.newLine("");
  }
}

function isWorthCopying(node: t.Node): boolean {
  if (t.isStatement(node) || t.isMethod(node) || t.isProperty(node) || t.isClassBody(node)) return true;
  return t.isExpression(node) && !t.isIdentifier(node) && !t.isJSXEmptyExpression(node) && !t.isLiteral(node);
}

function endsWithSemicolon(node: t.Node, parent: t.Node | undefined): boolean {
  if (t.isExportNamedDeclaration(node)) return !node.declaration;
  if (t.isExportDefaultDeclaration(node)) return t.isExpression(node.declaration);
  return ENDS_WITH_SEMICOLON.test(node.type) && !(t.isFor(parent) && parent.body !== node);
}

function hasNewInnerComment({ innerComments }: t.Node, old: t.Node): boolean {
  return !!innerComments?.map(rangeOf).some((range) => !range || range.start < old.start! || range.end > old.end!);
}

function isBefore(end: number, orElse: (comment: t.Comment) => boolean): (comment: t.Comment) => boolean {
  return (comment) => (rangeOf(comment)?.end ?? Infinity) <= end || orElse(comment);
}

function endsLine({ type, value }: t.Comment): boolean {
  return type === "CommentLine" || value.includes("\n");
}

function shifted(text: string, { from, to }: { from: string; to: string }): string {
  return from === to ? text : text.replace(new RegExp(`\\n${from}(?![\\r\\n])`, "g"), `\n${to}`);
}
