import { stripVTControlCharacters } from "node:util";
import { type Diagnostic, formatDiagnostic } from "../../diagnostics";
import { count, paint, printable, printError } from "./terminal";

const MOST_NAMED_DEVICES = 8;

/** A diagnostic as the first affected device has it, with all the devices that it affects. */
export interface Fault extends Diagnostic {
  devices?: readonly string[];
}

/** The same for one fault on any device. */
export function faultKey({ severity, code, message, place }: Diagnostic): string {
  return JSON.stringify([severity, code, message, place?.file, place?.line, place?.column]);
}

/** Gathers the diagnostics of many devices, so that each fault is reported once. */
export class Faults {
  private readonly found = new Map<string, { diagnostic: Diagnostic; devices: Set<string> }>();

  add(diagnostics: readonly Diagnostic[], devices: readonly string[] = []): void {
    for (const diagnostic of diagnostics) {
      const key = faultKey(diagnostic);
      if (!this.found.has(key)) this.found.set(key, { diagnostic, devices: new Set() });
      for (const device of devices) this.found.get(key)!.devices.add(device);
    }
  }

  get hasErrors(): boolean {
    return [...this.found.values()].some(({ diagnostic }) => diagnostic.severity === "error");
  }

  /** In the order of files and lines. */
  list(): Fault[] {
    return [...this.found.values()]
      .map(({ diagnostic, devices }) => ({ ...diagnostic, devices: [...devices] }))
      .sort(byPlace);
  }
}

function byPlace({ place: a }: Diagnostic, { place: b }: Diagnostic): number {
  if (!a || !b) return Number(a !== undefined) - Number(b !== undefined);
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** "a, b, c", or "a, b, … and 12 more". */
export function listDevices(devices: readonly string[]): string {
  const named = devices.slice(0, MOST_NAMED_DEVICES).join(", ");
  return devices.length > MOST_NAMED_DEVICES ? `${named} and ${devices.length - MOST_NAMED_DEVICES} more` : named;
}

export function formatFault(fault: Fault, stream: NodeJS.WriteStream = process.stderr): string {
  const { severity, code, devices = [] } = fault;
  const frame = fault.frame && stripVTControlCharacters(fault.frame);
  const device = devices.length > 1 ? undefined : (devices[0] ?? fault.device);
  const lines = printable(formatDiagnostic({ ...fault, frame, device })).split("\n");
  const label = `${severity} ${code}`;
  lines[0] = lines[0]!.replace(label, paint(severity === "error" ? "red" : "yellow", label, stream));
  if (devices.length > 1) lines[0] += printable(` (devices ${listDevices(devices)})`);
  return lines.join("\n").replace(/^ {2}fix:/m, (fix) => paint("green", fix, stream));
}

export function printDiagnostics(faults: readonly Fault[]): void {
  if (faults.length > 0) printError(faults.map((fault) => formatFault(fault)).join("\n\n"));
}

/** "2 errors, 1 warning"; empty where there are none. */
export function countFaults(faults: readonly Diagnostic[]): string {
  return (["error", "warning"] as const)
    .map((severity) => [faults.filter((fault) => fault.severity === severity).length, severity] as const)
    .flatMap(([amount, severity]) => (amount > 0 ? [count(amount, severity)] : []))
    .join(", ");
}
