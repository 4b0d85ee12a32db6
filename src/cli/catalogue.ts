// Every command, with its help. A command's code loads only when it runs.
import {
  FIT_OUT,
  type Flag,
  FORMAT,
  ITEMS,
  LOAD,
  OUTPUT,
  PER_TRIAL,
  PLOT,
  policyFlags,
  QUIET,
  RUNNING,
  SEED,
  SIZE,
  shapeFlags,
  TRIALS,
} from "./options.js";

export interface Invocation<Options> {
  command: string;
  options: Options;
  files: string[];
}

export interface CommandSpec {
  name: string;
  files?: [syntax: string, help: string];
  summary: string;
  flags: Flag[];
  examples: string[];
  load(): Promise<{ run(invocation: Invocation<never>): Promise<void> }>;
}

const ANY_STRATEGY = "exact, bfs or random-walk (default: exact, or bfs with a limit)";

function studyFlags(variant: string, t: string, strategies: string, own: Flag[] = []): Flag[] {
  return [
    ...own,
    ...shapeFlags(variant, t),
    SIZE,
    TRIALS,
    SEED,
    ...policyFlags(strategies),
    ...RUNNING,
    PER_TRIAL,
    ...OUTPUT,
    PLOT,
  ];
}

const study = (): ReturnType<CommandSpec["load"]> => import("./commands/study.js");

export const COMMANDS: CommandSpec[] = [
  {
    name: "threshold",
    summary: "how full does this table get?",
    flags: studyFlags("choose-k", "8", ANY_STRATEGY),
    examples: [
      "--k 2 --t 8",
      "--variant disjoint --k 4 --t 4 --n 1e5 --strategy random-walk --stash 0,4",
      "--t n --per-trial",
    ],
    load: study,
  },
  {
    name: "sweep",
    summary: "how do the variants compare over page sizes?",
    flags: [...studyFlags("all", "ladder: 2 3 4 5 6 8 10 12 16 24 32 64 128 256 n", ANY_STRATEGY), FIT_OUT],
    examples: ["--k 2 --t 16", "--k 2,3 --out sweep.csv --plot sweep.svg", "--t 2..16 --journal sweep.journal"],
    load: study,
  },
  {
    name: "insert-cost",
    summary: "what does an insert cost at this load?",
    flags: studyFlags("choose-k,overlap", "8", "bfs or random-walk (default: bfs)", [
      { ...LOAD, help: `${LOAD.help} (default: up to just below the threshold)` },
      { syntax: "--window <load>", help: "count the inserts this close to each load (default: 0.0025)" },
    ]),
    examples: [
      "--k 2 --t 8 --load 0.92",
      "--t 3..16 --load 92% --plot cost.png",
      "--strategy random-walk --load 0.80..0.90:0.05",
    ],
    load: study,
  },
  {
    name: "failure",
    summary: "how often do so many items fail to fit?",
    flags: studyFlags("choose-k", "8", ANY_STRATEGY, [ITEMS, { ...LOAD, help: `in place of --items: ${LOAD.help}` }]),
    examples: [
      "--variant disjoint --k 1 --t 1 --n 128 --items 64 --stash 0..3 --trials 1e6",
      "--n 1024 --load 95% --trials 1e4",
    ],
    load: study,
  },
  {
    name: "theory",
    summary: "lower bounds and the n → ∞ limit, with no simulation",
    flags: [...shapeFlags("all", "ladder"), ...OUTPUT, PLOT],
    examples: ["--k 2,3", "--variant choose-k --d 3 --k 2 --t 8,n"],
    load: () => import("./commands/theory.js"),
  },
  {
    name: "fit",
    files: ["<file>", "results of sweep, threshold or theory; - is stdin"],
    summary: "which curve a·(1 − (t/b)^−c) fits these results?",
    flags: [{ syntax: "--curve", help: "print points on the curves in place of their coefficients" }, ...OUTPUT],
    examples: ["sweep.csv", "sweep.csv --curve --out curve.csv"],
    load: () => import("./commands/fit.js"),
  },
  {
    name: "plot",
    files: ["<file...>", "results, drawn side by side; - is stdin"],
    summary: "draw a figure of saved results",
    flags: [{ syntax: "--out <file>", help: "the figure, as .svg or .png" }, QUIET],
    examples: ["sweep.csv --out sweep.png"],
    load: () => import("./commands/plot.js"),
  },
  {
    name: "reproduce",
    files: ["[file...]", "experiment files (default: the paper's)"],
    summary: "do the paper's claims hold?",
    flags: [
      { syntax: "--out <folder>", help: "write CSVs, figures, claims.md and report.html here" },
      { syntax: "--only <names>", help: "run only these experiments", repeats: "join" },
      { syntax: "--quick", help: "fewer trials, with tolerances widened to match" },
      { ...TRIALS, help: "in place of each experiment's own number" },
      SEED,
      ...RUNNING,
      FORMAT,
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
      { syntax: "--partial", help: "print what there is even if trials are missing" },
      PER_TRIAL,
      FORMAT,
      { syntax: "--out <path>", help: "write here; a folder for the journals of reproduce" },
      QUIET,
      PLOT,
      FIT_OUT,
    ],
    examples: ["sweep.journal", "sweep.journal --partial --out so-far.csv"],
    load: () => import("./commands/merge.js"),
  },
  {
    name: "instance",
    summary: "the candidate slots of one trial, for checking with other tools",
    flags: [
      ...shapeFlags("choose-k", "8").map((flag) => ({
        ...flag,
        syntax: flag.syntax.replace("list", "value"),
        help: flag.help.replace(", disjoint or all", " or disjoint"),
      })),
      { ...SIZE, help: SIZE.help.replace("; repeat for several", "") },
      SEED,
      { syntax: "--trial <number>", help: "which trial, from 0 (default: 0)" },
      ...OUTPUT,
    ],
    examples: ["--n 64 --trial 3"],
    load: () => import("./commands/instance.js"),
  },
];

export function overview(): string {
  return `Usage: cuckoo-pages <command> [options]

Exact experiments on cuckoo hash tables whose buckets lie within one page.

Commands:
${COMMANDS.map(({ name, summary }) => `  ${name.padEnd(13)}${summary}`).join("\n")}

Options:
  -V, --version  print the version
  -h, --help     print this, or after a command its flags and examples

Examples:
  cuckoo-pages sweep --k 2 --t 16
  cuckoo-pages sweep --help
`;
}
