import path from "node:path";

/** A path that a user wrote, made absolute. A config written on Windows must also work elsewhere, so `\` separates. */
export function resolveWritten(base: string, ...written: string[]): string {
  return path.resolve(base, ...written.map((part) => (path.isAbsolute(part) ? part : part.replaceAll("\\", "/"))));
}
