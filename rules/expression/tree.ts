export const OPERATORS = ["==", "!=", "<", "<=", ">", ">=", "contains"] as const;
export type Operator = (typeof OPERATORS)[number];

/** Kept as written, because the property decides whether `3.10` is a number or a version. */
export interface Literal {
  text: string;
  quoted: boolean;
}

export interface Comparison {
  kind: "comparison";
  property: string;
  operator: Operator;
  literal: Literal;
}

export interface RuleReference {
  kind: "rule";
  id: string;
}

export type Expression =
  | Comparison
  | RuleReference
  | { kind: "constant"; value: boolean }
  | { kind: "not"; operand: Expression }
  | { kind: "and" | "or"; operands: readonly Expression[] };

/** A rule id, a property name or an unquoted literal. */
export const WORD = /[\p{L}\p{N}\p{M}_$@.:/+-]+/u;
const WHOLE_WORD = new RegExp(`^${WORD.source}$`, "u");

export function isWord(text: string): boolean {
  return WHOLE_WORD.test(text);
}

/** What may stand unquoted on the right of a comparison: a boolean, a number, a version or an amount. */
export function isBareLiteral(text: string): boolean {
  return /^(?:true$|false$|[+-]?\.?\d)/i.test(text) && isWord(text);
}

/** The rule references and comparisons, left to right. */
export function leavesOf(expression: Expression): (RuleReference | Comparison)[] {
  if (expression.kind === "constant") return [];
  if (expression.kind === "rule" || expression.kind === "comparison") return [expression];
  return expression.kind === "not" ? leavesOf(expression.operand) : expression.operands.flatMap(leavesOf);
}

/** Text that parses to the same tree. */
export function printExpression(expression: Expression): string {
  switch (expression.kind) {
    case "constant":
      return String(expression.value);
    case "rule":
      return expression.id;
    case "comparison": {
      const { property, operator, literal } = expression;
      return `${isWord(property) ? property : quote(property)} ${operator} ${literal.quoted ? quote(literal.text) : literal.text}`;
    }
    case "not":
      return `!${printOperand(expression.operand, ["comparison", "and", "or"])}`;
    case "and":
      return expression.operands.map((operand) => printOperand(operand, ["and", "or"])).join(" && ");
    case "or":
      return expression.operands.map((operand) => printOperand(operand, ["or"])).join(" || ");
  }
}

function printOperand(operand: Expression, bracketed: Expression["kind"][]): string {
  return bracketed.includes(operand.kind) ? `(${printExpression(operand)})` : printExpression(operand);
}

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}
