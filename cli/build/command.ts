import type { Command } from "commander";
import { addDeviceOptions, addPassOptions } from "../shared/options";

export function buildCommand(program: Command): void {
  const command = program
    .command("build")
    .description("write one folder of sources for each device")
    .argument("<src>", "the folder of sources")
    .requiredOption("-o, --out <dir>", "where the devices' folders go");
  addPassOptions(addDeviceOptions(command))
    .option("--comments", "give each changed function a comment per change")
    .action(async (source: string) => (await import("./run.js")).runBuild(source, command.optsWithGlobals()));
}
