import type { Command } from "commander";
import { addPropertyOption } from "../shared/options";

const EXAMPLES = `
Examples:
  annocracy devices --where "mp3 && screen.width >= 320"
  annocracy devices tizen-2019`;

export function devicesCommand(program: Command): void {
  const command = program
    .command("devices")
    .description("list the devices, or show one's properties and rules")
    .argument("[id]", "the device to show")
    .option("-w, --where <expression>", "list only those for which a rule expression holds")
    .option("-d, --device <id>", "the same as giving the id")
    .option("--ready-made", "list the devices that come with annocracy")
    .option("--all", "show every browser feature on a terminal too")
    .option("--json", "print JSON");
  addPropertyOption(command)
    .addHelpText("after", EXAMPLES)
    .action(async (id?: string) => (await import("./run.js")).runDevices(id, command.optsWithGlobals()));
  command
    .command("pull")
    .description("fetch each http data source into its snapshot")
    .action(async () => (await import("./pull.js")).runPull(command.optsWithGlobals()));
}
