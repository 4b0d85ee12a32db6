// Every command, with its help. A command's code loads only when it runs.

import { QUESTION_COMMANDS, STUDY_COMMANDS } from "../questions/index.js";
import type { Command, Description } from "../questions/question.js";
import { type Flag, settingFlags, TRIALS } from "../request/flags.js";
import type { Invocation } from "./invocation.js";
import {
  BRIEF,
  COLUMNS,
  FORMAT,
  JOBS,
  JOURNAL,
  OUT,
  OUTPUT,
  PER_TRIAL,
  PLOT,
  QUIET,
  RUNNING,
  WIDTH,
} from "./options.js";

export interface CommandSpec extends Omit<Description, "outputs"> {
  load(): Promise<{ run: (invocation: Invocation) => Promise<void> }>;
}

/** Like --out, each of a command's further outputs may name several files. */
function outputsOf({ outputs = [] }: Description): Flag[] {
  return outputs.map((flag) => ({ ...flag, collects: true }));
}

function specOf(command: Command): CommandSpec {
  const [{ flags }, outputs] = [command, outputsOf(command)];
  if ("study" in command) {
    const all = [...flags, ...RUNNING, PER_TRIAL, ...OUTPUT, PLOT, WIDTH, ...outputs];
    return { ...command, flags: all, load: () => import("./commands/study.js") };
  }
  const offered = [JOBS, JOURNAL, PLOT].filter(({ name }) => command.offers?.some((each) => each === name));
  const all = [...flags, ...offered, ...(offered.includes(PLOT) ? [WIDTH] : []), ...OUTPUT, ...outputs];
  return { ...command, flags: all, load: () => import("./commands/direct.js") };
}

export const COMMANDS: CommandSpec[] = [
  ...QUESTION_COMMANDS.map(specOf),
  {
    name: "plot",
    files: ["<file...>", "results, drawn side by side; - is stdin"],
    summary: "draw a figure of saved results",
    flags: [
      { ...OUT, help: "the figure, as .svg or .png; may repeat" },
      { name: "x", takes: "column", help: "what runs along the bottom", default: "a setting that varies" },
      { name: "y", takes: "column", help: "what is drawn", default: "the load, the cost or the rate" },
      { name: "series", takes: "list", help: "the columns that pick a colour; others that vary get panels" },
      { name: "title", takes: "text", help: "a heading for the figure" },
      WIDTH,
      QUIET,
    ],
    examples: [
      "sweep.csv --out sweep.png",
      "sweep.csv --width 3.3in --out column.png",
      "sweep.csv --x t --y load_sd --series variant --title Spread --out spread.svg",
    ],
    load: () => import("./commands/plot.js"),
  },
  {
    name: "reproduce",
    files: ["[file...]", "experiment files, or folders of them (default: the paper's)"],
    summary: "do the paper's claims hold?",
    flags: [
      { ...OUT, takes: "folder", help: "write CSVs, figures, claims.md and report.html here" },
      { name: "only", takes: "list", help: "run only these experiments" },
      { name: "quick", help: "fewer trials, with tolerances widened to match" },
      { name: "allowCode", help: "run the modules that the experiment files name, which can do anything that you can" },
      { ...TRIALS, default: "each experiment's own" },
      ...settingFlags({ names: ["seed"] }),
      ...RUNNING,
      FORMAT,
      COLUMNS,
      QUIET,
    ],
    examples: ["--out results", "--quick --only load-by-page-size"],
    load: () => import("./commands/reproduce.js"),
  },
  {
    name: "merge",
    files: ["<file...>", "journals, in any order"],
    summary: "one result from the journals of several runs or shards",
    flags: [
      { name: "partial", help: "print what there is even if trials are missing" },
      PER_TRIAL,
      FORMAT,
      COLUMNS,
      BRIEF,
      { ...OUT, takes: "path", help: "write here; a folder for the journals of reproduce" },
      QUIET,
      PLOT,
      WIDTH,
      ...STUDY_COMMANDS.flatMap(outputsOf),
    ],
    examples: ["sweep.journal", "sweep.journal --partial --out so-far.csv"],
    load: () => import("./commands/merge.js"),
  },
];

/** The groups of the overview. A command that is not listed here joins the last. */
const GROUPS: Record<string, string[]> = {
  "The paper": ["sweep", "threshold", "insert-cost", "theory", "reproduce"],
  "Your own table": ["size", "filter", "failure", "lookup-cost", "check"],
  "Results and runs": ["plot", "fit", "merge", "instance"],
};

export function overview(): string {
  const unlisted = COMMANDS.map(({ name }) => name).filter((name) => !Object.values(GROUPS).flat().includes(name));
  const lineOf = (name: string): string =>
    `  ${name.padEnd(13)}${COMMANDS.find((each) => each.name === name)?.summary}\n`;
  const groups = Object.entries(GROUPS).map(
    ([title, names], index, all) =>
      `${title}:\n${[...names, ...(index + 1 === all.length ? unlisted : [])].map(lineOf).join("")}`,
  );
  return `Usage: cuckoo-pages <command> [options]

Exact answers about cuckoo hash tables and filters: an item has d buckets of
k slots, each within a page of t slots, in a table of n slots.

${groups.join("\n")}
Options:
  -V, --version  print the version
  -h, --help     print this, or after a command its flags and examples

Examples:
  cuckoo-pages sweep --k 2 --t 16
  cuckoo-pages size --variant disjoint --k 4 --items 1000 --failure 1e-6
  cuckoo-pages filter --items 1M --false-positive 0.1%
  cuckoo-pages sweep --help
`;
}
