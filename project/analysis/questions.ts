import { type Comparison, type Condition, NEVER } from "../conditions/condition";
import type { Narrowing, Question, Reading, Shape, Trait, Use } from "../facts";
import { type Analysis, rememberedByName } from "./analysis";

function isNotOurs({ kind }: Shape): boolean {
  return kind === "foreign" || kind === "opaque" || kind === "primitive" || kind === "array" || kind === "promise";
}

/** A question about an import is answered at once, and one about a member only asked if its name may vary. */
function ask(analysis: Analysis, question: Question): Condition {
  const { oracle } = analysis;
  if (!oracle) return question;
  if (question.shape.kind === "import") return oracle.isNever(question) ? NEVER : question;
  return "name" in question && isSettled(analysis, question.shape, question.name) ? NEVER : question;
}

function isSettled({ oracle }: Analysis, shape: Shape, name: string): boolean {
  return oracle !== undefined && shape.kind !== "import" && !oracle.mayVary(name);
}

/** The questions so far about one member. */
const askedOf = rememberedByName<Shape, Partial<Record<Use | Trait, Condition>>>(() => ({}));
const askedOfCall = rememberedByName<Shape, Partial<Record<Trait, Condition>>>(() => ({}));

export function isMemberAbsent(analysis: Analysis, shape: Shape, name: string, use: Use): Condition {
  if (shape.kind === "unknown" || isNotOurs(shape)) return NEVER;
  if (isSettled(analysis, shape, name)) return NEVER;
  const asked = askedOf(analysis, shape, name);
  return (asked[use] ??= ask(analysis, {
    kind: "question",
    asks: "is member absent",
    shape,
    name,
    use,
    home: analysis.home,
  }));
}

/** Some of the objects that the shape may stand for lack the member. */
export function mayMemberBeAbsent(analysis: Analysis, shape: Shape, name: string, narrowing: Narrowing): Condition {
  if (isNotOurs(shape) && shape.kind !== "foreign") return NEVER;
  const { home } = analysis;
  return ask(analysis, {
    kind: "question",
    asks: "may member be absent",
    shape,
    name,
    use: "read",
    ...narrowing,
    home,
  });
}

export function hasTrait(analysis: Analysis, reading: Reading, trait: Trait, comparison?: Comparison): Condition {
  const { of: shape, name, isCall } = reading;
  if (shape.kind === "unknown" || isNotOurs(shape)) return NEVER;
  // A method that is there may still make a thing, of an absent argument.
  if (trait !== "thing" && isSettled(analysis, shape, name)) return NEVER;
  const asked = comparison ? {} : (isCall ? askedOfCall : askedOf)(analysis, shape, name);
  if (asked[trait]) return asked[trait];
  const { home } = analysis;
  const question: Question = { kind: "question", asks: "has trait", shape, name, isCall, trait, comparison, home };
  return (asked[trait] = trait === "thing" ? question : ask(analysis, question));
}

/** No write that stays takes the place of a member which is absent only for its first value. */
export function isUnreplacedMember(analysis: Analysis, shape: Shape, name: string): Condition {
  return { kind: "question", asks: "is unreplaced", shape, name, home: analysis.home };
}

export function isModuleAbsent(analysis: Analysis, shape: Shape): Condition {
  return ask(analysis, { kind: "question", asks: "is module absent", shape, home: analysis.home });
}

export function isCallable(analysis: Analysis, shape: Shape): Condition {
  if (shape.kind === "unknown" || isNotOurs(shape)) return NEVER;
  return { kind: "question", asks: "is callable", shape, home: analysis.home };
}
