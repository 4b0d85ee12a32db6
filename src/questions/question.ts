// What a question's folder offers. Its index.ts loads for --help, and so holds no more than this description; the
// rest loads when it is needed.

import type { Flag, Flags } from "../request/flags.js";
import type { Figure } from "../results/figures/figure.js";
import type { Layout, Results } from "../results/read/layout.js";
import type { Source } from "../results/read/source.js";
import type { Columns } from "../results/rows/columns.js";
import type { OutputTable, Row } from "../results/rows/output-table.js";
import type { Runner } from "../simulation/run/runner.js";
import type { Goal } from "../simulation/run/series.js";
import type { Measures, Tally } from "../simulation/run/tally.js";
import type { Notify } from "../support/errors.js";

export interface Question {
  commands: Command[];
  /** Says how the question's results are recognised in a file. */
  layouts?(): Promise<Layout[]>;
  /** Says how its results are drawn. */
  figure?(): Promise<Figure>;
}

export interface Description {
  name: string;
  summary: string;
  files?: [syntax: string, help: string];
  /** The flags that say what is asked. They are also the library's options and an experiment's keys. */
  flags: Flag[];
  /** Flags that name a file for one of the answer's `extras`. */
  outputs?: Flag[];
  /** A paragraph for the command's help, which follows the flags. */
  hint?: string;
  examples: string[];
}

/** A command is a `Study` or a `DirectCommand`. */
export type Command = Description &
  (
    | { study(): Promise<Study> }
    | { direct(): Promise<DirectCommand>; offers?: ("jobs" | "journal" | "plot" | "experiments")[] }
  );

export interface Answer<Rows extends Iterable<Row> = Iterable<Row>> extends OutputTable {
  rows: Rows;
  notes?: string[];
  /** Further tables, by the name of the flag that asks for them. */
  extras?: Record<string, OutputTable>;
  /** If this is set, it is printed as an error after the rows, and the exit code is 1. */
  failure?: string;
}

/**
 * A command whose flags alone say which trials to run, such as `sweep`. It names its goals, the caller runs them in any
 * order on any machines, and it then turns their tallies into rows. So it can be sharded, merged, listed trial by trial
 * and run from an experiment file, none of which a `DirectCommand` can.
 */
export interface Study {
  /** Checks the call, and gives one goal for each row. */
  goals: (flags: Flags, notify: Notify) => Goal[];
  measures: Measures;
  columns: Columns;
  /** Cells that tell a goal's row from the others, where the goal does not hold them by those names. */
  keysOf?(goal: Goal): Row;
  /** Does the calculations that the rows need besides their trials. If `columns` are given, no others are needed. */
  prepare?(goals: Goal[], runner: Runner, columns?: string[]): Promise<void>;
  /** Runs further trials for the rows whose own turned out to say too little. */
  refine?(tallies: Tally[], runner: Runner): Promise<void>;
  summarize(tallies: Tally[], columns?: string[]): Answer<Row[]>;
  perTrial(tallies: Tally[]): OutputTable;
  /** The notes for a run with --per-trial. */
  trialNotes?(tallies: Tally[]): string[];
}

export interface Context {
  runner: Runner;
  /** Reads the results of any question. */
  read(source: Source): Promise<Results>;
}

export interface CheckedCall {
  /** The columns that the answer will have. */
  columns: Columns;
  /** The rows as far as they are known before any work. Only a command that experiment files can run needs them. */
  asked?: Row[];
  answer(context: Context): Promise<Answer>;
  /** After an interruption, this gives what was known by then, if anything. */
  soFar?(): Answer | undefined;
}

/**
 * A command that, unlike a `Study`, does its own work: it runs no trials, as `theory` does, or chooses them from what it
 * has seen so far, as `size` does. Calling it only checks the call, so that a wrong one fails before any work. It may
 * declare further flags of its own, as long as they are optional.
 */
export type DirectCommand = (flags: Flags, sources: Source[], notify: Notify) => CheckedCall;
