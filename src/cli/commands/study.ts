// Any command whose trials are known from the start.
import { loadStudy } from "../../questions/index.js";
import { Ledger } from "../../run/ledger.js";
import { type AnswerOptions, extraPaths, prepareStudy } from "../present.js";
import { isShard, type RunOptions, runSession } from "../session.js";
import { Notes } from "../stderr.js";

export async function run(options: RunOptions & AnswerOptions, _files: string[], command: string): Promise<void> {
  const { format, plot, perTrial = false } = options;
  const notes = new Notes(options.quiet);
  const study = await loadStudy(command);
  const call = { command, goals: study.goals(options, notes.add), perTrial, format: format ?? null };
  const present = prepareStudy(study, call, options, [], notes);
  for (const path of isShard(options) ? [plot, ...extraPaths(options).map(([, each]) => each)] : []) {
    if (path) notes.add(`${path} will show this shard's trials alone; for the whole, give its flag to merge`);
  }

  const ledger = new Ledger(call.goals, study.measures, perTrial);
  const isFinished = await runSession({ call, ledger }, options, notes, (runner) => runner.complete(ledger));
  const tallies = ledger.talliesOf(call.goals);
  if (isFinished) return present(tallies);
  // Never to the files, which only a complete result may replace.
  await prepareStudy(study, call, { format }, [], new Notes(true))(tallies.filter(({ complete }) => complete));
}
