import { Command, CommanderError, Option } from "commander";
import { flagOf } from "../model/settings.js";
import { LADDER } from "../model/shape.js";
import type { Flag } from "../request/flags.js";
import { joinList } from "../request/lists.js";
import { RunError, UsageError } from "../support/errors.js";
import { VERSION } from "../support/version.js";
import { COMMANDS, type CommandSpec, overview } from "./catalogue.js";
import { isWindingUp, surviveHangUp } from "./signals.js";
import { Notes, printError } from "./stderr.js";

const LISTS = `
A <list> is a value, several as 2,4,8, or a range: 2..16 counts by ones,
8..64:8 by a :step, and 2^10..2^20:x2 by doubling. Lists make a grid.
For --t, ladder is ${LADDER.map((t) => (t === Infinity ? "n" : t)).join(" ")}, from k up.
`;

function optionOf({
  name,
  short = name.length === 1 ? name : undefined,
  takes,
  help,
  default: usual,
  collects,
}: Flag): Option {
  const option = new Option(
    (short ? `-${short}, ` : "") + flagOf(name) + (takes ? ` <${takes}>` : ""),
    usual ? `${help} (default: ${usual})` : help,
  );
  if (collects) return option.argParser((value, earlier: string[] = []) => [...earlier, value]);
  if (takes !== "list") return option;
  return option.argParser((value, earlier?: string) => (earlier === undefined ? value : joinList([earlier, value])));
}

function addCommand(program: Command, { name, files, summary, flags, hint, examples, load }: CommandSpec): void {
  const command = program.command(name).description(summary).version(VERSION);
  if (files) command.argument(...files);
  for (const flag of flags) {
    command.addOption(optionOf(flag).hideHelp(flag.isHidden ?? false));
    if (flag.negated) command.option(flagOf(flag.name).replace("--", "--no-"), flag.negated);
  }
  const lists = flags.some(({ name: flag, takes }) => flag === "t" && takes === "list") ? LISTS : "";
  command.addHelpText(
    "after",
    `${hint ? `\n${hint}\n` : ""}${lists}\nExamples:\n${examples.map((words) => `  cuckoo-pages ${name} ${words}`).join("\n")}`,
  );
  command.action(async () => {
    const options = command.opts();
    const notes = new Notes(options.quiet);
    notes.onStatus({ what: "starting" });
    try {
      await (await load()).run({ command: name, options, files: command.args, notes });
    } finally {
      notes.hideStatus();
    }
    if (!isWindingUp()) notes.finish();
  });
}

function buildProgram(): Command {
  // Errors are printed below, as one line.
  const program = new Command("cuckoo-pages")
    .version(VERSION)
    // Without this, the -V of --seed -V1 would be taken for the program's own flag.
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  program.helpInformation = overview;
  for (const spec of COMMANDS) addCommand(program, spec);
  return program;
}

function describe(error: unknown): string {
  if (error instanceof UsageError || error instanceof RunError) return error.message;
  if (error instanceof CommanderError) {
    return error.message.replace(/^error: /, "") + (error.message.includes("(Did you mean") ? "" : " (see --help)");
  }
  if (process.env.CUCKOO_PAGES_DEBUG && error instanceof Error) return `unexpected ${error.stack}`;
  return `unexpected ${error}; set CUCKOO_PAGES_DEBUG=1 to see where`;
}

export async function runProgram(): Promise<void> {
  surviveHangUp();
  try {
    await buildProgram().parseAsync();
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    // A call with no command has already been answered with the overview.
    if (!(error instanceof CommanderError && error.code === "commander.help")) printError(describe(error));
    process.exitCode = error instanceof CommanderError || error instanceof UsageError ? 2 : 1;
  }
}
