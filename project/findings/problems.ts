import type * as t from "@babel/types";
import type { Problem } from "../../diagnostics";

const FALLBACK = "Give the value a fallback, as in `value() ?? other`";
const SAY_WHAT_IT_MEANS =
  'Say what the test means without the value: here, as in `value() ?? false`, or once for all uses, with @Existence({ dependsOn: "…", otherwise: false }).';

export function ambiguousHead(keyword: string, obstacle: string): Problem {
  return {
    code: "absent-condition",
    message: `the head of this '${keyword}' is absent, but the statement has ${obstacle}, so removing it would be a guess`,
    fix: `${SAY_WHAT_IT_MEANS} Or put @Existence on the whole statement.`,
  };
}

export function ambiguousTest(reason: string): Problem {
  return {
    code: "absent-condition",
    message: `this test is absent, but it ${reason}, so removing it would be a guess`,
    fix: SAY_WHAT_IT_MEANS,
  };
}

export const GUESSED_TEST: Problem = {
  code: "guessed-test",
  message: "this side of '||' is absent and counts as false, though an else or a jump depends on it",
  fix: SAY_WHAT_IT_MEANS,
};

export const LOST_GUARD: Problem = {
  code: "may-throw",
  message: "this side of '||' is absent, so a later side reads into its argument unchecked",
  fix: "Test the argument first, as in `!value || …`, or let the later side allow for it with `?.`.",
};

export const ABSENT_BRANCH: Problem = {
  code: "absent-branch",
  message: "one branch of this '?:' is absent, and its value is used",
  fix: `${FALLBACK}, or add rule("…") to the test.`,
};

export const ABSENT_THROW: Problem = {
  code: "absent-throw",
  message: "the thrown value is absent, and removing the 'throw' would let the code run on",
  fix: `${FALLBACK}, or put @Existence on the statement if it should go.`,
};

export const ABSENT_SUPER_ARGUMENT: Problem = {
  code: "absent-super-argument",
  message: "an argument of super(…) is absent, and the call cannot go",
  fix: `${FALLBACK}, or put @Existence on the class.`,
};

export function absentResult(subject: string, isMethod: boolean): Problem {
  const why = isMethod ? "a method never goes unless it is annotated" : "has other work to do";
  return {
    code: "absent-result",
    message: `${subject} returns an absent value, but ${why}`,
    fix: `${FALLBACK}, or put @Existence on the ${isMethod ? "method" : "function"}.`,
  };
}

export const ABSENT_ELEMENT: Problem = {
  code: "absent-element",
  message: "this array element is absent, and dropping it would shift the ones after it",
  fix: 'Write `value() ?? undefined` to keep its place, or put /** @Existence("…") */ on the element to drop it.',
};

export const ABSENT_DECORATOR: Problem = {
  code: "absent-decorator",
  message: "this decorator is absent, and what it decorates may not work without it",
  fix: "Put @Existence on what it decorates, or give it a fallback: @(decorator ?? other).",
};

export const UNNUMBERED_ENUM_MEMBER: Problem = {
  code: "absent-enum-base",
  message: "this enum member counts on from one whose value is absent",
  fix: "Give it a value of its own.",
};

export function unresolvedCall(name: string): Problem {
  return {
    code: "unresolved-call",
    message: `the result of '${name}' is used, but the receiver may be an object whose '${name}' is absent`,
    fix: `Declare the receiver's type, in TypeScript or JSDoc, or allow for the absence: ${name}?.(…) ?? fallback.`,
  };
}

export function fittingClass(name: string): Problem {
  return {
    code: "may-throw",
    message: `the call of '${name}' stays, though a class whose '${name}' is absent fits the receiver's type`,
    fix: `If that class is used here, say so with 'implements'. Or allow for the absence: ${name}?.(…) ?? fallback.`,
  };
}

export function unassignedMember(name: string): Problem {
  return {
    code: "may-throw",
    message: `this use of '${name}' stays, though every assignment that gives it is absent`,
    fix: `Allow for the absence: ${name}?.(…) ?? fallback. Or give the assignment's tag an 'otherwise'.`,
  };
}

export function patternLoads(file: string, isMissing: boolean): Problem {
  return {
    code: "may-throw",
    message: `this pattern also loads '${file}', ${isMissing ? "which the device lacks" : "where the export that is needed is absent"}`,
    fix: isMissing
      ? 'Keep its name from being asked for, with rule("…") or a tag on its entry.'
      : 'Test the export before its use, or give the file a rule in the config\'s "files", which takes it out of globs and contexts.',
  };
}

const ALLOW_FOR_IT = "Or let its reader allow for the absence, with `?.` or a test.";

export function hole(subject: string, but: string, fix = "Give it a fallback, as in `value ?? other`."): Problem {
  return { code: "may-throw", message: `${subject} is absent, but ${but}`, fix: `${fix} ${ALLOW_FOR_IT}` };
}

const KEEP_WORK =
  "Give the absent value a fallback, as in `value ?? other`, or `otherwise` where it is declared. If all of it should go, put @Existence on the statement.";

export function lostWork(what: string, fix = KEEP_WORK): Problem {
  return { code: "lost-work", message: what, fix };
}

export const ENTRY_WITHOUT_VALUE: Problem = {
  code: "may-throw",
  message: "this value is absent, and its pair stays without it",
  fix: 'Put /** @Existence("…") */ on the pair to drop it whole, or write `value ?? undefined` to keep it so.',
};

export function emptyField(path: string): Problem {
  return {
    code: "may-throw",
    message: `this use of '${path}' stays, though absence leaves it with no value`,
    fix: `Give what is assigned to it a fallback, or put @Existence on the field, so that its uses go. Or allow for the absence at each use: ${path}?.… ?? fallback.`,
  };
}

export function uncertainRead(name: string): Problem {
  return {
    code: "may-throw",
    message: `this use of '${name}' stays, though the receiver may be an object whose '${name}' is absent`,
    fix: `Declare the receiver's type, in TypeScript or JSDoc, or allow for the absence: ${name}?.… ?? fallback.`,
  };
}

export function unresolvedRead(name: string): Problem {
  return {
    code: "unresolved-call",
    message: `'${name}' is absent from this class, and only some of its subclasses bring it back`,
    fix: `Allow for the absence: ${name}?.… ?? fallback.`,
  };
}

export function lostWrite(name: string): Problem {
  return {
    code: "lost-write",
    message: `this write to '${name}' goes with the absent expression around it, while '${name}' stays`,
    fix: "Move the write into a statement of its own, or put @Existence on the statement if it should go too.",
  };
}

export function ownerCircle(target: string, owner: string): Problem {
  return {
    code: "owner-mismatch",
    message: `the owners of '${target}' name each other in a circle, through '${owner}'`,
    fix: "Let one of them keep its own body.",
  };
}

export function absentOwner(target: string, owner: string): Problem {
  return {
    code: "absent-owner",
    message: `'${target}' picks the owner '${owner}', which is absent on this device`,
    fix: "Add the owner's rule to the @Implementation, or take @Existence off the owner: no owner ships anyway.",
  };
}

export function sizeOf(nodes: readonly t.Node[]): string {
  const lines = (nodes.at(-1)!.loc?.end.line ?? 0) - (nodes[0]!.loc?.start.line ?? 0) + 1;
  return lines === 1 ? "1 line" : `${lines} lines`;
}
