// Writes a question's output. Each function checks the flags at once, and returns a function that writes later.

import { MAX_PER_TRIAL_ROWS } from "../model/call-limits.js";
import { flagOf } from "../model/settings.js";
import { commandNamed, QUESTION_COMMANDS } from "../questions/index.js";
import type { Answer, Study } from "../questions/question.js";
import { columnsWanted } from "../request/lists.js";
import { parseWidth } from "../request/width.js";
import type { Columns } from "../results/rows/columns.js";
import type { OutputTable } from "../results/rows/output-table.js";
import type { Tally } from "../simulation/run/tally.js";
import { sum } from "../support/collections.js";
import { UsageError } from "../support/errors.js";
import type { StudyCall } from "./call.js";
import { checkDistinct } from "./output/checks.js";
import { attemptAll, filePrinter, type OutputOptions, preparePlotter, preparePrinter } from "./output/prepare.js";
import type { Notes } from "./stderr.js";

export interface AnswerOptions extends OutputOptions {
  plot?: string[];
  width?: string;
  journal?: string;
  perTrial?: boolean;
}

/** The further files that were asked for, such as that of --fit-out, each with the name of its flag. */
export function extraPaths(options: object): [name: string, path: string][] {
  const names = QUESTION_COMMANDS.flatMap(({ outputs = [] }) => outputs.map(({ name }) => name));
  const asked = Object.entries(options).filter(([name]) => names.includes(name));
  return asked.flatMap(([name, paths = []]) => paths.map((path: string) => [name, path]));
}

/** `columns` are those of the table that is printed, which is the answer or else the table of single trials. */
export function prepareAnswer(
  command: string,
  columns: Columns,
  options: AnswerOptions,
  inputs: string[],
  notes: Notes,
): (answer: Answer, trials?: OutputTable) => Promise<void> {
  const { journal, out, plot: figure } = options;
  const extras = extraPaths(options);
  const pathsOf = (flag: string): string[] => extras.filter(([name]) => name === flag).map(([, path]) => path);
  const extraFlags = Object.fromEntries(extras.map(([name]) => [flagOf(name), pathsOf(name)]));
  checkDistinct({ "--journal": journal, "--out": out, "--plot": figure, ...extraFlags }, inputs);
  const print = preparePrinter(options, columns, notes);
  const printers = extras.map(([name, path]) => {
    const isOwn = commandNamed(command).outputs?.some((flag) => flag.name === name);
    if (!isOwn) throw new UsageError(`${command} has nothing for ${flagOf(name)}; drop it`);
    return filePrinter(flagOf(name), path, notes);
  });
  const width = parseWidth(options.width);
  if (width && !figure) throw new UsageError("--width is for a figure; add --plot, as in --plot figure.png");
  const plot = figure === undefined ? undefined : preparePlotter("--plot", figure, notes, { width });

  return (answer, trials) => {
    const draw = async (): Promise<void> => {
      const rows = [...answer.rows];
      if (rows.length === 0) return;
      const drawn = trials ? await (await import("../questions/results.js")).withSpread(command, rows, trials) : rows;
      await plot?.([{ command, rows: drawn }]);
    };
    return attemptAll([
      () => print(trials ?? answer).then(() => answer.notes?.forEach(notes.add)),
      ...extras.map(
        ([name], index) =>
          () =>
            printers[index](answer.extras?.[name] as OutputTable),
      ),
      () => plot && draw(),
    ]);
  };
}

/** Whether anything that is written comes from the summary. */
export function needsSummary({ perTrial }: StudyCall, options: AnswerOptions): boolean {
  return !perTrial || options.plot !== undefined || extraPaths(options).length > 0;
}

/** The columns of the summary that are needed, or undefined if any may be. Rows of single trials need none. */
export function neededColumns({ perTrial }: StudyCall, options: AnswerOptions): string[] | undefined {
  return perTrial && !options.plot ? [] : columnsWanted(options);
}

/** Prepares the output of a study. A run and a merge both use it. */
export function prepareStudy(
  study: Study,
  call: StudyCall,
  options: AnswerOptions,
  inputs: string[],
  notes: Notes,
): (tallies: Tally[]) => Promise<void> {
  if (call.perTrial && sum(call.goals.map(({ trials }) => trials)) > MAX_PER_TRIAL_ROWS) {
    throw new UsageError(`--per-trial would print over ${MAX_PER_TRIAL_ROWS} rows; lower --trials, or use --journal`);
  }
  const present = prepareAnswer(
    call.command,
    (call.perTrial ? study.perTrial([]) : study).columns,
    options,
    inputs,
    notes,
  );
  return (all) => {
    notes.onStatus({ what: "summarising" });
    const tallies = all.filter(({ hasRow }) => hasRow);
    if (!needsSummary(call, options))
      return present({ ...study.perTrial(tallies), notes: study.trialNotes?.(tallies) });
    return present(
      study.summarize(tallies, neededColumns(call, options)),
      call.perTrial ? study.perTrial(tallies) : undefined,
    );
  };
}
