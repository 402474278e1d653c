import path from "node:path";
import { displayPath } from "../../diagnostics";
import type { PassOptions } from "../../plugins/shared/options";
import { replaceFile } from "../../rules/files/replace";
import { engineFor, selectDevices } from "../shared/devices";
import { EXIT } from "../shared/exit";
import { type DeviceOptions, type GlobalOptions, passOptionsOf } from "../shared/options";
import { refuseForeignFile } from "../shared/own-file";
import { Faults, printDiagnostics } from "../shared/print";
import { sourceViews } from "../shared/sources";
import { count, print, printable } from "../shared/terminal";
import { gather } from "./gather";
import { GENERATOR_TAG, htmlOf } from "./html";

type ReportOptions = GlobalOptions & DeviceOptions & PassOptions & { out: string };

/** A project with faults gets its page too, since that is where one looks for their causes. */
export function runReport(paths: readonly string[], options: ReportOptions): void {
  const file = path.resolve(options.out);
  refuseForeignFile(file, GENERATOR_TAG);
  const engine = engineFor(options);
  const builds = selectDevices(engine, options);
  const views = sourceViews(engine, paths);
  const faults = new Faults();
  faults.add(engine.warnings);
  replaceFile(file, htmlOf(gather({ engine, builds, views, options: passOptionsOf(options), faults })));
  printDiagnostics(faults.list().filter(({ severity }) => severity === "error"));
  print(printable(`Wrote ${displayPath(file)}: ${count(views.length, "file")}, ${count(builds.length, "device")}.`));
  if (faults.hasErrors) process.exitCode = EXIT.faults;
}
