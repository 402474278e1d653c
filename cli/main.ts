#!/usr/bin/env node
import { Command, Option } from "commander";
import { showProgressWith } from "../tools/shared/progress";
import { buildCommand } from "./build/command";
import { checkCommand } from "./check/command";
import { devicesCommand } from "./devices/command";
import { explainCommand } from "./explain/command";
import { initCommand } from "./init/command";
import { lspCommand } from "./lsp/command";
import { reportCommand } from "./report/command";
import { exitStatusOf } from "./shared/exit";
import { endQuietlyOnClosedPipe, showStatus } from "./shared/terminal";
import { limitGarbageFor, optimiseLater } from "./shared/v8";
import { VERSION } from "./shared/version";
import { typesCommand } from "./types/command";

/** Each one only describes its command, and loads the code behind it when it runs. */
const COMMANDS: readonly ((program: Command) => void)[] = [
  buildCommand,
  checkCommand,
  explainCommand,
  reportCommand,
  devicesCommand,
  typesCommand,
  initCommand,
  lspCommand,
];

function createProgram(): Command {
  const program = new Command("annocracy")
    .description("Turns one annotated source tree into one build per device.")
    .version(VERSION)
    .addOption(new Option("-c, --config <file>", "the config file (default: the nearest annocracy.config.*)"))
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", "\nExit status: 0 fine, 1 faults in the project, 2 wrong usage.")
    .exitOverride()
    // A process that lives on gets back what it spends on compiling.
    .hook("preAction", (_, command) => void (command.name() === "lsp" || command.opts().watch || optimiseLater()));
  for (const addTo of COMMANDS) addTo(program);
  return program;
}

endQuietlyOnClosedPipe();
showProgressWith(showStatus, limitGarbageFor);
createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitStatusOf(error)));
