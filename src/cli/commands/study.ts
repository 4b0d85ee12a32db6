// Runs a study, which is a command whose trials are known from the start.

import { loadStudy } from "../../questions/index.js";
import type { Flags } from "../../request/flags.js";
import { Ledger } from "../../simulation/run/ledger.js";
import type { Invocation } from "../invocation.js";
import { type AnswerOptions, extraPaths, needsSummary, prepareStudy } from "../present.js";
import { isShard, type RunFlags, runSession } from "../session.js";
import { Notes } from "../stderr.js";

export async function run({ command, options, notes }: Invocation<Flags & RunFlags & AnswerOptions>): Promise<void> {
  const { format, plot = [], perTrial = false } = options;
  const study = await loadStudy(command);
  const call = { command, goals: study.goals(options, notes.add), perTrial, format: format ?? null };
  const present = prepareStudy(study, call, options, [], notes);
  for (const path of isShard(options) ? [...plot, ...extraPaths(options).map(([, each]) => each)] : []) {
    notes.add(`${path} will show this shard's trials alone; for the whole, give its flag to merge`);
  }

  const ledger = new Ledger(call.goals, study.measures, perTrial);
  let isPrepared = false;
  const isFinished = await runSession({ call, ledger }, options, notes, async (runner) => {
    // First, so that the rows which an interruption prints need no more work.
    if (needsSummary(call, options)) await study.prepare?.(call.goals, runner);
    isPrepared = true;
    await runner.complete(ledger);
    if (needsSummary(call, options) && !isShard(options)) await study.refine?.(ledger.talliesOf(call.goals), runner);
  });
  const tallies = isPrepared ? ledger.talliesOf(call.goals) : [];
  if (isFinished) return present(tallies);
  // Never to the files, which only a complete result may replace.
  await prepareStudy(
    study,
    call,
    { format, columns: options.columns },
    [],
    new Notes(true),
  )(tallies.filter(({ complete }) => complete));
}
