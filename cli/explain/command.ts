import type { Command } from "commander";
import { addPassOptions, addPropertyOption } from "../shared/options";

const EXAMPLES = `
Examples:
  annocracy explain src/player.ts --device old-tv
  annocracy explain src/player.ts:42 --device old-tv --property memory=2048`;

export function explainCommand(program: Command): void {
  const command = program
    .command("explain")
    .description("tell why code is removed, swapped, inlined or kept on a device")
    .argument("<file[:line]>", "a source file, or one line of it")
    .option("-d, --device <id>", "the device (default: ANNOCRACY_DEVICE)");
  addPassOptions(addPropertyOption(command))
    .option("--json", "print JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (target: string) => (await import("./run.js")).runExplain(target, command.optsWithGlobals()));
}
