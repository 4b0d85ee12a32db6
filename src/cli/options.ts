// The flags that commands share. This file loads for --help, so it imports nothing.

export interface Flag {
  syntax: string;
  help: string;
  /** What giving the flag twice does: join the lists, or collect each value. Otherwise the last one wins. */
  repeats?: "join" | "collect";
}

const list = (syntax: string, help: string): Flag => ({ syntax, help, repeats: "join" });

export function shapeFlags(variant: string, t: string): Flag[] {
  return [
    list("--variant <list>", `choose-k, overlap, disjoint or all (default: ${variant})`),
    list("--d <list>", "buckets an item, from 2 (default: 2)"),
    list("--k <list>", "slots a bucket (default: 2)"),
    list("--t <list>", `slots a page; n is one page for the whole table (default: ${t})`),
  ];
}

export const SIZE: Flag = {
  syntax: "--n <slots>",
  help: "table size, such as 1.2e6 or 2^20; repeat for several (default: 1209600)",
  repeats: "collect",
};
export const SEED: Flag = {
  syntax: "--seed <text>",
  help: "any text; the same seed gives the same trials (default: 1)",
};
export const TRIALS: Flag = { syntax: "--trials <count>", help: "tables to fill for each configuration (default: 20)" };

export function policyFlags(strategies: string): Flag[] {
  return [
    list("--strategy <name>", strategies),
    list("--max-kicks <list>", "give up an insert after moving so many items (random-walk: 500)"),
    list("--max-probes <list>", "give up an insert after looking at so many slots"),
    list("--stash <list>", "room for items that find no slot (default: 0)"),
  ];
}

export const LOAD = list("--load <list>", "0.92, 92%, a list, or a range such as 0.80..0.95:0.01");
export const ITEMS = list("--items <list>", "how many items must fit");

export const RUNNING: Flag[] = [
  { syntax: "--jobs <count>", help: "worker threads; never changes a result (default: all cores)" },
  { syntax: "--journal <file>", help: "keep finished trials here, and skip them on a rerun" },
  { syntax: "--shard <I/N>", help: "run only share I of N, for merge to join" },
];

export const FORMAT: Flag = {
  syntax: "--format <name>",
  help: "table, csv, tsv, json or markdown (default: table on a terminal, else csv)",
};
export const QUIET: Flag = { syntax: "--quiet", help: "nothing on stderr but errors" };
export const OUTPUT: Flag[] = [
  FORMAT,
  { syntax: "--out <file>", help: "write here, in the format of the extension" },
  QUIET,
];
export const PER_TRIAL: Flag = { syntax: "--per-trial", help: "a row for each trial in place of the summary" };
export const PLOT: Flag = { syntax: "--plot <file>", help: "also draw a figure, as .svg or .png" };
export const FIT_OUT: Flag = { syntax: "--fit-out <file>", help: "also write the coefficients of the fitted curves" };
