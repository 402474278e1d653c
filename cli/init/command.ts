import type { Command } from "commander";

export function initCommand(program: Command): void {
  const command = program
    .command("init")
    .description("write a starter config: annocracy.config.json, or the file that --config names")
    .action(async () => (await import("./run.js")).runInit(command.optsWithGlobals()));
}
