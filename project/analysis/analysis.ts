import type * as t from "@babel/types";
import { type Position, positionOf } from "../../annotations/model";
import type { Annotations } from "../../annotations/read";
import type { Cause, Place } from "../../diagnostics";
import { failAsTooDeep } from "../../syntax/depth";
import type { Scopes } from "../../syntax/scopes";
import { type Condition, NEVER, type Step } from "../conditions/condition";
import { type Alias, emptyFacts, type ModuleFacts, type Question, type Shape, UNKNOWN } from "../facts";

/** A chain of declarations can be longer than the call stack is deep. */
const DEEPEST_RECURSION = 24;

/** Each remembered function has a number, and so a table in each analysis. */
let questions = 0;

/** What the linked project already knows of a file whose tree is as its text has it. With it, few questions are left. */
export interface Oracle {
  readonly facts: ModuleFacts;
  /** Whether a member of this name may be absent anywhere, or decided by the build. */
  mayVary(name: string): boolean;
  isNever(question: Question): boolean;
  /** Whether an export, or with no name the module, is the same on every device. */
  isOutOfReach(module: Shape, name: string | undefined): boolean;
}

/** One tree under analysis. The questions about it are plain functions in `absence/` and `shapes/`, remembered here. */
export class Analysis {
  readonly facts: ModuleFacts;
  /** By the number of a question: its answer, or a table of them. */
  readonly answers: unknown[] = new Array(questions);
  private readonly deferred: (() => void)[] = [];
  private depth = 0;

  constructor(
    readonly file: string,
    readonly scopes: Scopes,
    readonly annotations: Annotations,
    /** Gives a structure its members, which takes more than `shapes/` knows. */
    readonly fill: (analysis: Analysis, node: t.Node) => void,
    readonly oracle?: Oracle,
  ) {
    this.facts = emptyFacts(file, NEVER);
  }

  /** The facts that stand for this file in its questions. */
  get home(): ModuleFacts {
    return this.oracle?.facts ?? this.facts;
  }

  get program(): t.Program {
    return this.scopes.program.node as t.Program;
  }

  parentOf(node: t.Node): t.Node {
    return this.scopes.parentOf(node)!;
  }

  placeOf(where: t.Node | Position): Place {
    const { line, column } = "type" in where ? positionOf(where) : where;
    return { file: this.file, line, column: column + 1 };
  }

  cause(text: string, where: t.Node | Position): Cause {
    return { text, place: this.placeOf(where) };
  }

  tableFor<Key, Value>(question: number): Map<Key, Value> {
    return (this.answers[question] ??= new Map()) as Map<Key, Value>;
  }

  /** Does the work now if the stack allows, else by `finish`. */
  soon(work: () => void): void {
    if (this.depth >= DEEPEST_RECURSION) return this.later(work);
    this.depth++;
    work();
    this.depth--;
  }

  later(work: () => void): void {
    this.deferred.push(work);
  }

  /** Completes every shape and condition given out so far. Call it before any of them goes to the linker. */
  finish(): void {
    for (let work; (work = this.deferred.pop());) work();
  }
}

type Ask<Key, Value> = (analysis: Analysis, key: Key) => Value;

export function remembered<Key, Value>(compute: Ask<Key, Value>): Ask<Key, Value> {
  const question = questions++;
  return (analysis, key) => {
    const table = analysis.tableFor<Key, Value>(question);
    let value = table.get(key);
    if (value === undefined) table.set(key, (value = compute(analysis, key)));
    return value;
  };
}

/** The same by an object and a name. All who ask get one and the same answer, which the linker then works out once. */
export function rememberedByName<Key, Value>(
  compute: (analysis: Analysis, key: Key, name: string) => Value,
): (analysis: Analysis, key: Key, name: string) => Value {
  const tableOf = remembered<Key, Map<string, Value>>(() => new Map());
  return (analysis, key, name) => {
    const table = tableOf(analysis, key);
    let value = table.get(name);
    if (value === undefined) table.set(name, (value = compute(analysis, key, name)));
    return value;
  };
}

/** Other steps take time by the square of a chain's length. */
const LONGEST_CHAIN = 10_000;

/** The same for a question that `a + b + c` passes on to `a + b`. A chain is answered from its start, on no stack. */
export function rememberedAlongChains<Value>(compute: Ask<t.Node, Value>): Ask<t.Node, Value> {
  const question = questions++;
  return (analysis, node) => {
    const table = analysis.tableFor<t.Node, Value>(question);
    const known = table.get(node);
    if (known !== undefined) return known;
    if (isLink(node)) {
      const links: t.Node[] = [];
      for (let link = node.left; isLink(link) && !table.has(link); link = link.left) links.push(link);
      if (links.length > LONGEST_CHAIN) failAsTooDeep(analysis.file, node);
      for (const link of links.reverse()) table.set(link, compute(analysis, link));
    }
    const value = compute(analysis, node);
    table.set(node, value);
    return value;
  };
}

function isLink(node: t.Node): node is t.Binary {
  return node.type === "BinaryExpression" || node.type === "LogicalExpression";
}

/** Remembers an answer about the file as a whole. */
export function once<Value>(compute: (analysis: Analysis) => Value): (analysis: Analysis) => Value {
  const question = questions++;
  return (analysis) => (analysis.answers[question] ??= compute(analysis)) as Value;
}

/** Remembers a condition that may depend on itself. */
export function recursiveCondition<Key>(compute: Ask<Key, Condition>): Ask<Key, Condition> {
  return recursive(
    compute,
    (): Step => ({ kind: "step", cause: undefined, condition: NEVER }),
    (placeholder, condition) => {
      placeholder.condition = condition;
      return condition.kind === "constant" || condition.kind === "step" ? condition : placeholder;
    },
  );
}

/** Remembers a shape that may depend on itself. */
export function recursiveShape<Key>(compute: Ask<Key, Shape>): Ask<Key, Shape> {
  return recursive(
    compute,
    (): Alias => ({ kind: "alias", target: UNKNOWN }),
    (placeholder, shape) => (placeholder.target = shape),
  );
}

function recursive<Key, Value, Placeholder extends Value>(
  compute: Ask<Key, Value>,
  makePlaceholder: () => Placeholder,
  fill: (placeholder: Placeholder, value: Value) => Value,
): Ask<Key, Value> {
  const question = questions++;
  return (analysis, key) => {
    const table = analysis.tableFor<Key, Value>(question);
    const known = table.get(key);
    if (known) return known;
    const placeholder = makePlaceholder();
    table.set(key, placeholder);
    analysis.soon(() => table.set(key, fill(placeholder, compute(analysis, key))));
    return table.get(key)!;
  };
}
