import * as t from "@babel/types";
import type { Parameter, Template } from "../body/template";
import { bare, contains } from "../tree";
import { type Effects, type Interference, Level } from "./effects";

/*
 * Which arguments need a variable? Those that cannot stand where the parameter is used without changing how often
 * or when they are evaluated. With `function f(a, b) { return a + b }` and `function g(a, b) { return b + a }`:
 *
 *   f(x(), y())   →   x() + y()
 *   g(x(), y())   →   const a = x(); y() + a
 */

export type Placement = "in place" | "bound" | "unused";

/** The first and the last of a parameter's uses among the body's first reads. */
interface Span {
  first: number;
  last: number;
}

export interface Argument {
  value: t.Expression;
  /** Nothing for one that is only evaluated. */
  parameter: Parameter | undefined;
  /** It needs a variable for some reason other than order. */
  mustBind: boolean;
}

export function placeArguments(args: readonly Argument[], template: Template, effects: Effects): Placement[] {
  const interference = effects.interference(args.map(({ value }) => value));
  const order = new Order(template, effects);
  const placements: Placement[] = [];
  // From the right, since binding an argument evaluates it before all that stay in place.
  for (let index = args.length - 1; index >= 0; index--) {
    const { value, parameter, mustBind } = args[index]!;
    const level = levelAmong(value, interference, effects);
    const isUsed = parameter !== undefined && parameter.uses.length > 0;
    const mayStay = isUsed && !mustBind && canStandIn(value, level, parameter, effects);
    const stays = mayStay && (level <= Level.Local || order.admits(parameter, level));
    placements[index] = stays ? "in place" : isUsed ? "bound" : "unused";
    if (!stays && (isUsed || level === Level.Effect)) order.noteEvaluatedFirst(level);
  }
  return placements;
}

/** No body can assign the caller's own variables, but another argument can. */
function levelAmong(value: t.Expression, others: Interference, effects: Effects): Level {
  const level = effects.levelOf(value);
  return level === Level.Local && !others.leavesVariablesOf(value) ? Level.Shared : level;
}

function canStandIn(value: t.Expression, level: Level, parameter: Parameter, effects: Effects): boolean {
  if (parameter.written || parameter.needsName) return false;
  if (!effects.isCopyable(value)) {
    return parameter.uses.length === 1 && !parameter.captured && (!parameter.repeated || level > Level.Local);
  }
  if (!parameter.captured) return true;
  return (
    level === Level.Constant &&
    !(parameter.underOtherThis && t.isThisExpression(bare(value))) &&
    !isSloppyLiteral(value)
  );
}

/** `010` must not move into a class. */
function isSloppyLiteral(value: t.Node): boolean {
  return contains(value, (node) => t.isLiteral(node) && /^0\d|\\\d/.test(String(node.extra?.raw)));
}

/** Keeps the arguments whose time matters in their order, as they are offered from right to left. */
class Order {
  private readonly positions = new Map<t.Node, number>();
  /** Where the first thing is read or done that an argument further left must precede, by that argument's level. */
  private readonly limit = { [Level.Shared]: Infinity, [Level.Effect]: Infinity };

  constructor(template: Template, effects: Effects) {
    const aliases = new Set([...template.locals.keys()].map(({ alias }) => alias));
    for (const [position, read] of template.firstReads.entries()) {
      const isOwn = read.type === "Identifier" && aliases.has(read.name);
      const level = isOwn ? Level.Constant : effects.levelOf(read);
      if (level === Level.Effect) break;
      if (level > Level.Constant) this.note(Level.Shared, position);
      this.positions.set(read, position);
    }
  }

  admits(parameter: Parameter, level: Level): boolean {
    const span = this.spanOf(parameter);
    if (!span || span.last >= this.limit[level === Level.Effect ? Level.Effect : Level.Shared]) return false;
    this.note(level, span.first);
    return true;
  }

  noteEvaluatedFirst(level: Level): void {
    if (level > Level.Local) this.note(level, -1);
  }

  private note(level: Level, position: number): void {
    this.limit[Level.Effect] = Math.min(this.limit[Level.Effect], position);
    if (level === Level.Effect) this.limit[Level.Shared] = Math.min(this.limit[Level.Shared], position);
  }

  private spanOf({ uses }: Parameter): Span | undefined {
    const positions = uses.map((use) => this.positions.get(use));
    if (!positions.every((position) => position !== undefined)) return undefined;
    return { first: Math.min(...positions), last: Math.max(...positions) };
  }
}
