import { sum } from "../model/collections.js";
import { UsageError } from "../model/errors.js";
import type { Paper } from "../report/paper.js";
import { fitTable } from "../report/rows/fit.js";
import { REPORTERS, summarize } from "../report/summary.js";
import { MAX_PER_TRIAL_ROWS } from "../request/limits.js";
import type { Tally } from "../run/tally.js";
import type { StudyCall } from "./call.js";
import { type OutputOptions, preparePlotter, preparePrinter } from "./output/prepare.js";
import type { Notes } from "./stderr.js";

export interface StudyOutputOptions extends OutputOptions {
  perTrial?: boolean;
  plot?: string;
  fitOut?: string;
}

async function paperFor({ command }: StudyCall): Promise<Paper> {
  return command === "sweep" ? (await import("../reproduce/paper.js")).loadPaper() : { loads: [], formulas: [] };
}

/** Checks the output flags now, and returns what prints the tallies later. A run and a merge both end here. */
export function prepareStudyOutput(
  call: StudyCall,
  options: StudyOutputOptions,
  notes: Notes,
): (tallies: Tally[]) => Promise<void> {
  const { command, goals, perTrial } = call;
  if (perTrial && sum(goals.map(({ trials }) => trials)) > MAX_PER_TRIAL_ROWS) {
    throw new UsageError(`--per-trial would print over ${MAX_PER_TRIAL_ROWS} rows; lower --trials, or use --journal`);
  }
  if (options.fitOut !== undefined && command !== "sweep")
    throw new UsageError(`${command} fits no curve; drop --fit-out`);
  const print = preparePrinter(options, notes.add);
  const printFits =
    options.fitOut === undefined ? undefined : preparePrinter({ out: options.fitOut }, notes.add, "--fit-out");
  const plot = options.plot === undefined ? undefined : preparePlotter("--plot", options.plot);

  return async (all) => {
    const tallies = all.filter(({ trials }) => trials > 0);
    const { kind, perTrial: trialTable } = REPORTERS[command];
    if (perTrial) await print(trialTable(tallies));
    if (perTrial && !plot && !printFits && command !== "insert-cost") return;
    const summary = summarize(command, tallies, await paperFor(call));
    if (!perTrial) await print(summary);
    for (const note of summary.notes) notes.add(note);
    await printFits?.(fitTable(summary.fits));
    if (tallies.length > 0) await plot?.([{ kind, rows: summary.rows }]);
  };
}
