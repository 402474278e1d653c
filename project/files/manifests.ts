import fs from "node:fs";
import { isRecord } from "../../rules/records";

export type Manifest = Record<string, unknown>;

/** Nothing for a `package.json` that is missing or broken: its own tools say what is wrong with it. */
export function readPackage(file: string): Manifest | undefined {
  try {
    const manifest: unknown = JSON.parse(fs.readFileSync(file, "utf8").replace(/^\ufeff/, ""));
    return isRecord(manifest) ? manifest : undefined;
  } catch {
    return undefined;
  }
}

const STRING_OR_COMMENT = /("(?:\\.|[^"\\])*")|\/\/.*|\/\*[^]*?\*\//g;

/** The options that a tsconfig turns on. The resolver gives only those that it needs itself. */
export function readSwitches(tsconfig: string): string[] {
  const text = fs.existsSync(tsconfig) ? fs.readFileSync(tsconfig, "utf8").replace(STRING_OR_COMMENT, "$1") : "";
  return Array.from(text.matchAll(/"(\w+)"\s*:\s*true/g), ([, name]) => name!);
}
