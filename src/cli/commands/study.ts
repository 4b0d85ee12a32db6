// threshold, sweep, insert-cost and failure. They differ in request/study.ts and report/summary.ts.
import type { StudyFlags } from "../../request/flags.js";
import { parseStudy, type StudyCommand } from "../../request/study.js";
import { parseShard } from "../../run/shard.js";
import type { Invocation } from "../catalogue.js";
import { checkDistinct } from "../output/checks.js";
import { prepareStudyOutput, type StudyOutputOptions } from "../present-study.js";
import { type RunOptions, runTrials } from "../run-trials.js";
import { Notes } from "../stderr.js";

export async function run({
  command,
  options,
}: Invocation<StudyFlags & RunOptions & StudyOutputOptions>): Promise<void> {
  const { format, out, plot, fitOut, journal, perTrial = false } = options;
  const notes = new Notes(options.quiet);
  const call = { ...parseStudy(command as StudyCommand, options, notes.add), perTrial, format: format ?? null };
  checkDistinct({ "--journal": journal, "--out": out, "--plot": plot, "--fit-out": fitOut });
  for (const path of options.shard === undefined || parseShard(options.shard).count === 1 ? [] : [plot, fitOut]) {
    if (path !== undefined)
      notes.add(`${path} will show this shard's trials alone; for the whole, give its flag to merge`);
  }
  const present = prepareStudyOutput(call, options, notes);
  const { ledger, interrupted } = await runTrials(call, options, notes);
  const tallies = ledger.talliesOf(call.goals);
  if (!interrupted) return present(tallies);
  // Never to the files, which only a complete result may replace.
  await prepareStudyOutput(call, { format }, new Notes(true))(tallies.filter(({ complete }) => complete));
}
