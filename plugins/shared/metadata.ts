import { type Diagnostic, formatDiagnostic } from "../../diagnostics";
import type { Decision } from "./decision";

/** What a transform leaves in Babel's `metadata.annocracy`. */
export interface Metadata {
  device: string;
  warnings: Diagnostic[];
  decisions: Decision[];
  /** The files whose change or appearance could change the result. */
  dependencies: string[];
}

const printed = new Set<string>();

/** Hosts transform a file again for each device and rebuild, and the same words would bury the new ones. */
export function printOnce(warning: Diagnostic): void {
  const key = JSON.stringify([warning.code, warning.message, warning.place]);
  if (printed.has(key)) return;
  printed.add(key);
  console.warn(formatDiagnostic(warning));
}
