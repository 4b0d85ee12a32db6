import { createRequire } from "node:module";
import type { Command, Option } from "commander";
import { RunError, UsageError } from "../model/errors.js";
import { VERSION } from "../model/version.js";
import { COMMANDS, type CommandSpec } from "./catalogue.js";
import type { Flag } from "./options.js";
import { printError } from "./stderr.js";

// Importing a CommonJS package first scans it for its exports, which would add half again to the start-up.
const commander: typeof import("commander") = createRequire(import.meta.url)("commander");

function optionOf({ syntax, help, repeats }: Flag): Option {
  const option = new commander.Option(syntax, help);
  if (repeats === "collect") option.argParser((value, earlier: string[] = []) => [...earlier, value]);
  if (repeats === "join")
    option.argParser((value, earlier?: string) => (earlier === undefined ? value : `${earlier},${value}`));
  return option;
}

function addCommand(program: Command, { name, files, summary, flags, examples, load }: CommandSpec): void {
  const command = program.command(name).description(summary);
  if (files) command.argument(...files);
  for (const flag of flags) command.addOption(optionOf(flag));
  const lists = flags.some(({ syntax }) => syntax.includes("<list>"))
    ? "\nA <list> is a value, 2,4,8 or a range 2..16. Lists make a grid.\n"
    : "";
  command.addHelpText(
    "after",
    `${lists}\nExamples:\n${examples.map((words) => `  cuckoo-pages ${name} ${words}`).join("\n")}`,
  );
  command.action(async () =>
    (await load()).run({ command: name, options: command.opts() as never, files: command.args }),
  );
}

function buildProgram(): Command {
  const program = new commander.Command("cuckoo-pages")
    .description("Exact experiments on cuckoo hash tables whose buckets lie within one memory page.")
    .version(VERSION)
    .exitOverride()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({
      outputError: (message) => {
        const [cause, suggestion = "(see --help)"] = message
          .replace(/^error: /, "")
          .trim()
          .split(/\n(?=\(Did)/);
        printError(`${cause} ${suggestion}`);
      },
    })
    .addHelpText("after", "\nExamples:\n  cuckoo-pages sweep --k 2 --t 16\n  cuckoo-pages sweep --help");
  for (const spec of COMMANDS) addCommand(program, spec);
  return program;
}

export async function main(): Promise<void> {
  // A closed pipe is no error, and a failed write of data is reported where it happens.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  try {
    await buildProgram().parseAsync();
  } catch (error) {
    if (error instanceof commander.CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    const expected = error instanceof UsageError || error instanceof RunError;
    const detail = process.env.CUCKOO_PAGES_DEBUG && error instanceof Error ? error.stack : `${error}`;
    printError(expected ? error.message : `unexpected ${detail}; set CUCKOO_PAGES_DEBUG=1 to see where`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
