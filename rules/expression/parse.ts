import type { Problem } from "../../diagnostics";
import { LIMITS, tooDeep } from "../limits";
import { isBareLiteral, OPERATORS, WORD, type Expression, type Literal, type Operator } from "./tree";

export type Parsed = { expression: Expression; problem?: never } | { expression?: never; problem: Problem };

/**
 *     or         = and { "||" and }
 *     and        = operand { "&&" operand }
 *     operand    = "!" operand | "(" or ")" | "true" | "false" | rule id | comparison
 *     comparison = (name | string) operator (string | number | version | "true" | "false")
 */
export function parseExpression(text: string): Parsed {
  try {
    return { expression: new Parser(text).whole() };
  } catch (error) {
    if (error instanceof Refusal) return { problem: error.problem };
    throw error;
  }
}

class Refusal {
  constructor(readonly problem: Problem) {}
}

interface Token {
  kind: "word" | "string" | "symbol" | "end";
  text: string;
  offset: number;
}

const SPACE = /\s*/y;
const WORD_HERE = new RegExp(WORD.source, "uy");
const SYMBOL = /&&|\|\||[=!]==?|[<>]=?|[^]/uy;
const LONGEST_QUOTED = 120;
const EXAMPLE = "Write an expression such as: mp3 && !(screen.width < 320 || platform == 'tizen')";
const MEANT = new Map(
  Object.entries({ "=": "==", "===": "==", "!==": "!=", "&": "&&", "|": "||", and: "&&", or: "||", ",": "&&" }),
);

class Parser {
  private position = 0;
  private token: Token;

  constructor(private readonly text: string) {
    this.token = this.scan();
  }

  whole(): Expression {
    const expression = this.or(0);
    if (this.token.kind !== "end") this.expected("an operator");
    return expression;
  }

  private or(depth: number): Expression {
    return this.chain("or", "||", () => this.chain("and", "&&", () => this.operand(depth)));
  }

  private chain(kind: "and" | "or", symbol: string, operand: () => Expression): Expression {
    const operands = [operand()];
    while (this.eat(symbol)) operands.push(operand());
    return operands.length === 1 ? operands[0]! : { kind, operands };
  }

  private operand(depth: number): Expression {
    if (depth > LIMITS.nesting) throw new Refusal(tooDeep("the rule expression"));
    if (this.eat("!")) return { kind: "not", operand: this.operand(depth + 1) };
    if (!this.eat("(")) return this.leaf();
    const inner = this.or(depth + 1);
    if (!this.eat(")")) this.expected("')'");
    return inner;
  }

  private leaf(): Expression {
    if (this.token.kind !== "word" && this.token.kind !== "string") this.expected("a rule id or a comparison");
    const { kind, text } = this.next();
    const operator = this.operator();
    if (operator) return { kind: "comparison", property: text, operator, literal: this.literal() };
    if (kind === "string") this.expected("a comparison operator", "Leave out the quotes around a rule id.");
    return /^(true|false)$/i.test(text) ? { kind: "constant", value: /^t/i.test(text) } : { kind: "rule", id: text };
  }

  private operator(): Operator | undefined {
    const { kind, text } = this.token;
    const operator = kind === "string" ? undefined : OPERATORS.find((known) => known === text.toLowerCase());
    if (operator) this.next();
    return operator;
  }

  private literal(): Literal {
    const { kind, text } = this.token;
    if (kind === "word" && !isBareLiteral(text)) this.expected("a literal", `Put text in quotes: '${text}'.`);
    if (kind !== "word" && kind !== "string") this.expected("a literal");
    this.next();
    return { text, quoted: kind === "string" };
  }

  private eat(symbol: string): boolean {
    const found = this.token.kind === "symbol" && this.token.text === symbol;
    if (found) this.next();
    return found;
  }

  private next(): Token {
    const { token } = this;
    this.token = this.scan();
    return token;
  }

  private scan(): Token {
    this.match(SPACE);
    const offset = this.position;
    const first = this.text[offset];
    if (first === undefined) return { kind: "end", text: "", offset };
    if (first === "'" || first === '"') return { kind: "string", text: this.string(first), offset };
    const word = this.match(WORD_HERE);
    return word ? { kind: "word", text: word, offset } : { kind: "symbol", text: this.match(SYMBOL)!, offset };
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const text = pattern.exec(this.text)?.[0];
    this.position += text?.length ?? 0;
    return text;
  }

  private string(quote: string): string {
    const start = this.position;
    let end = start + 1;
    while (end < this.text.length && this.text[end] !== quote) end += this.text[end] === "\\" ? 2 : 1;
    if (end >= this.text.length) this.refuse("a string is not closed", start, `Add the closing ${quote}.`);
    this.position = end + 1;
    return this.text.slice(start + 1, end).replace(/\\(['"\\])/g, "$1");
  }

  private expected(what: string, fix?: string): never {
    const { kind, text, offset } = this.token;
    const found = kind === "end" ? "the end" : `'${shorten(text)}'`;
    const meant = MEANT.get(text.toLowerCase());
    const usualFix = /^[‘’“”]$/.test(text) ? "Use straight quotes." : EXAMPLE;
    return this.refuse(`expected ${what} but found ${found}`, offset, meant ? `Write ${meant}.` : (fix ?? usualFix));
  }

  private refuse(reason: string, offset: number, fix: string): never {
    const message = `cannot read the rule "${shorten(this.text)}": ${reason} at character ${offset + 1}`;
    throw new Refusal({ code: "invalid-rule", message, fix });
  }
}

function shorten(text: string): string {
  return text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text;
}
