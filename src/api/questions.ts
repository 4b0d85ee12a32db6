// Each command that asks a question, as a function that gives its rows.

import type { CheckRow } from "../questions/check/rows.js";
import type { FailureRow } from "../questions/failure/rows.js";
import type { FilterRow } from "../questions/filter/rows.js";
import { commandNamed, loadDirectCommand, loadStudy } from "../questions/index.js";
import type { InsertCostRow } from "../questions/insert-cost/rows.js";
import type { SweepRow, ThresholdRow } from "../questions/load/rows.js";
import type { LookupCostRow } from "../questions/lookup-cost/rows.js";
import type { Answer, Command } from "../questions/question.js";
import type { SizeRow } from "../questions/size/rows.js";
import { StudyRun } from "../questions/study-run.js";
import type { TheoryRow } from "../questions/theory/rows.js";
import type { Flags } from "../request/flags.js";
import { parseJobs } from "../request/workers.js";
import type { CurveRow, FitRow } from "../results/curves/rows.js";
import type { Source } from "../results/read/source.js";
import { completeRow, type OutputTable, type Row } from "../results/rows/output-table.js";
import { Runner } from "../simulation/run/runner.js";
import type { Notify } from "../support/errors.js";
import type * as Options from "./options.js";
import { flagsOf, inOptionWords, optionsIn, reworded } from "./options.js";
import { type ItemRow, itemSource, type Path, resultSources } from "./sources.js";

async function answerOf(
  command: Command,
  flags: Flags,
  sources: Source[],
  runner: Runner,
  notify: Notify,
): Promise<Answer> {
  if ("direct" in command) {
    const { answer } = (await loadDirectCommand(command.name))(flags, sources, notify);
    return answer((await import("../questions/results.js")).contextOf(runner, notify));
  }
  const study = await loadStudy(command.name);
  const goals = study.goals(flags, notify);
  const studyRun = new StudyRun([{ study, goals }]);
  await studyRun.run(runner);
  return study.summarize(studyRun.ledger.talliesOf(goals));
}

/** `wanted` names the extra tables of the answer that are to be made, such as the witness. */
async function ask(
  name: string,
  options: Options.RunOptions,
  sources: Source[] = [],
  wanted: object = {},
): Promise<Answer> {
  const { jobs, signal, onProgress, onNote, ...asked } = optionsIn(options);
  const command = commandNamed(name);
  const notify = (note: string): void => onNote?.(inOptionWords(note));
  let runner: Runner | undefined;
  try {
    const known = [...command.flags.map((flag) => flag.name), "jobs", "signal", "onProgress", "onNote"];
    runner = new Runner({
      jobs: parseJobs(jobs?.toString()),
      signal: signal ?? undefined,
      onStatus: ({ what, done = 0, total }) =>
        total !== undefined && /tables|repeats/.test(what) && onProgress?.(done, total),
    });
    const answer = await answerOf(command, { ...flagsOf(asked, known), ...wanted }, sources, runner, notify);
    signal?.throwIfAborted();
    for (const note of answer.notes ?? []) notify(note);
    return answer;
  } catch (error) {
    throw reworded(error);
  } finally {
    await runner?.close();
  }
}

/** Gives the rows the form that they have in the command's JSON. */
function rowsOf<Typed>({ columns, rows }: OutputTable): Typed[] {
  const worded = (row: Row): Row => (typeof row.note === "string" ? { ...row, note: inOptionWords(row.note) } : row);
  return Array.from(rows, (row) => completeRow(Object.keys(columns), worded(row)) as Typed);
}

/** How full does this table get? */
export async function threshold(options: Options.ThresholdOptions = {}): Promise<ThresholdRow[]> {
  return rowsOf(await ask("threshold", options));
}

/** How do the variants compare over page sizes? */
export async function sweep(options: Options.SweepOptions = {}): Promise<SweepRow[]> {
  return rowsOf(await ask("sweep", options));
}

/** What does an insert cost at this load? */
export async function insertCost(options: Options.InsertCostOptions = {}): Promise<InsertCostRow[]> {
  return rowsOf(await ask("insert-cost", options));
}

/** What does it cost to find an item at this load? */
export async function lookupCost(options: Options.LookupCostOptions = {}): Promise<LookupCostRow[]> {
  return rowsOf(await ask("lookup-cost", options));
}

/** How often do this many items fail to fit? */
export async function failure(options: Options.FailureOptions): Promise<FailureRow[]> {
  return rowsOf(await ask("failure", options));
}

/** How many slots do this many items need, or how many items do this many slots take? */
export async function size(options: Options.SizeOptions): Promise<SizeRow[]> {
  return rowsOf(await ask("size", options));
}

/** How large is a cuckoo filter, and how often is it wrong? Any two of the items, the rate and the size give the third. */
export async function filter(options: Options.FilterOptions): Promise<FilterRow[]> {
  return rowsOf(await ask("filter", options));
}

/** Lower bounds and the n → ∞ limit. */
export async function theory(options: Options.TheoryOptions = {}): Promise<TheoryRow[]> {
  return rowsOf(await ask("theory", options));
}

/** Why does this table fail? `items` is a file, or a row for each item. A bad verdict is no error. */
export async function check(items: Path | Iterable<ItemRow>, given: Options.CheckOptions): Promise<CheckRow[]> {
  const { onWitness, ...options } = optionsIn(given);
  const source = itemSource(items, options);
  const answer = await ask("check", options, [source], { witness: Boolean(onWitness) });
  onWitness?.(rowsOf(answer.extras?.witness as OutputTable));
  return rowsOf(answer);
}

type Fitted = Options.List<Path> | readonly (ThresholdRow | TheoryRow)[];

/** Which curve fits these results? They are the paths of files, or the rows of `sweep`, `threshold` or `theory`. */
export function fit(results: Fitted, options: Options.FitOptions & { curve: true }): Promise<CurveRow[]>;
export function fit(results: Fitted, options?: Options.FitOptions): Promise<FitRow[]>;
export async function fit(results: Fitted, options: Options.FitOptions = {}): Promise<(FitRow | CurveRow)[]> {
  return rowsOf(await ask("fit", options, resultSources(results)));
}
