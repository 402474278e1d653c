import type { Command } from "commander";

const NOTES = `
Make sure that tsconfig.json or jsconfig.json includes the file, and run this again when rules or properties change.

Examples:
  annocracy types
  annocracy types --out src/annocracy-env.d.ts --check`;

export function typesCommand(program: Command): void {
  const command = program
    .command("types")
    .description("write a declaration file, so that editors complete rule and property names")
    .option("-o, --out <file>", "where it goes (default: annocracy-env.d.ts beside the config)")
    .option("--check", "write nothing, and fail if the file is out of date")
    .addHelpText("after", NOTES)
    .action(async () => (await import("./run.js")).runTypes(command.optsWithGlobals()));
}
