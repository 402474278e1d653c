import fs from "node:fs";
import path from "node:path";
import generate from "@babel/generator";
import type { PassOptions } from "../../plugins/shared/options";
import { FileCompiler } from "../../presets/compile";
import { OUTPUT_MARKER } from "../../project/files/scan";
import { Project } from "../../project/project";
import { isSourceFile } from "../../syntax/parse";
import { engineFor, selectDevices } from "../shared/devices";
import { EXIT } from "../shared/exit";
import { type DeviceOptions, type GlobalOptions, passOptionsOf } from "../shared/options";
import { Faults, printDiagnostics } from "../shared/print";

export function runBuild(source: string, options: GlobalOptions & DeviceOptions & PassOptions & { out: string }): void {
  const engine = engineFor(options);
  const builds = selectDevices(engine, options);
  const faults = new Faults();
  const outputs = new Map<string, string | Buffer>([[OUTPUT_MARKER, ""]]);
  for (const name of fs.readdirSync(source, { recursive: true, encoding: "utf8" })) {
    const file = path.resolve(source, name);
    if (!fs.statSync(file).isFile()) continue;
    const bytes = fs.readFileSync(file);
    const view = isSourceFile(file) ? Project.of(engine).view(file, bytes.toString()) : undefined;
    const compiler = view && new FileCompiler(view, passOptionsOf(options));
    for (const build of builds) {
      const compiled = compiler?.shared(build);
      faults.add(compiled?.diagnostics ?? [], [build.deviceId]);
      const content = compiled?.ast ? generate(compiled.ast).code : bytes;
      outputs.set(path.join(encodeURIComponent(build.deviceId), name), content);
    }
  }
  printDiagnostics(faults.list());
  if (faults.hasErrors) process.exitCode = EXIT.faults;
  for (const [name, content] of faults.hasErrors ? [] : outputs) {
    fs.mkdirSync(path.dirname(path.join(options.out, name)), { recursive: true });
    fs.writeFileSync(path.join(options.out, name), content);
  }
}
