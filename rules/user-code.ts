import path from "node:path";
import { AnnocracyError, fail, type Place } from "../diagnostics";

/** Runs code from the user's config, and reports what it throws at the user's own line. */
export function runUserCode<T>(what: string, fallback: Place | undefined, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof AnnocracyError) throw error;
    const { message = String(error), stack = "" } = Object(error) as Partial<Error>;
    const problem = {
      code: "config-threw",
      message: `${what} failed: ${message.split("\n")[0]}`,
      fix: "Correct the code at this place.",
    };
    return fail(problem, userFrame(stack) ?? fallback);
  }
}

/** Holds all of annocracy's code. */
export const OWN_FOLDER = path.dirname(__dirname) + path.sep;

/** The innermost place in a stack trace that is neither Node's, a package's nor ours. A syntax error's comes first. */
function userFrame(stack: string): Place | undefined {
  for (const [, file, line, column] of stack.matchAll(/^(?:\s+at (?:.*? \()?)?(.+?):(\d+)(?::(\d+))?\)?$/gm)) {
    if (!path.isAbsolute(file!) || file!.startsWith(OWN_FOLDER) || /[\\/]node_modules[\\/]/.test(file!)) continue;
    const caret = /^\s*?\^/m.exec(stack)?.[0].length;
    return { file: file!, line: Number(line), column: Number(column ?? caret ?? 1) };
  }
  return undefined;
}
