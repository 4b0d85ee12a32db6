// The flags that say how a command runs and where its output goes. This file loads for --help.
import type { Flag } from "../request/flags.js";

export const JOBS: Flag = {
  name: "jobs",
  short: "j",
  takes: "count",
  help: "worker threads; never changes a result",
  default: "all cores",
};
export const JOURNAL: Flag = {
  name: "journal",
  takes: "file",
  help: "keep finished trials here, and skip them on a rerun",
};
export const RUNNING: Flag[] = [
  JOBS,
  JOURNAL,
  { name: "shard", takes: "I/N", help: "run only share I of N, for merge to join" },
];

export const FORMAT: Flag = {
  name: "format",
  takes: "name",
  help: "table, csv, tsv, json, markdown or latex",
  default: "table on a terminal, else csv",
};
export const QUIET: Flag = { name: "quiet", short: "q", help: "nothing on stderr but errors" };
export const OUT: Flag = {
  name: "out",
  short: "o",
  takes: "file",
  help: "write here, in the format of the extension; may repeat",
  collects: true,
};
export const COLUMNS: Flag = { name: "columns", takes: "list", help: "print just these columns, in this order" };
export const BRIEF: Flag = { name: "brief", help: "in markdown, show only the few columns that a terminal does" };
export const OUTPUT: Flag[] = [FORMAT, COLUMNS, BRIEF, OUT, QUIET];
export const PER_TRIAL: Flag = { name: "perTrial", help: "a row for each trial in place of the summary" };
export const PLOT: Flag = {
  name: "plot",
  takes: "file",
  help: "also draw a figure, as .svg or .png; may repeat",
  collects: true,
};
export const WIDTH: Flag = {
  name: "width",
  takes: "length",
  help: "the figure's printed width, as 3.3in, 8.5cm or 240pt",
};
