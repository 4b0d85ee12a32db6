// Runs a study, which is a command whose trials are known from the start.

import { loadStudy } from "../../questions/index.js";
import { StudyRun } from "../../questions/study-run.js";
import type { Flags } from "../../request/flags.js";
import type { Invocation } from "../invocation.js";
import { type AnswerOptions, extraPaths, neededColumns, needsSummary, prepareStudy } from "../present.js";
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

  const studyRun = new StudyRun([{ study, goals: call.goals }], perTrial);
  const { ledger } = studyRun;
  const wantsSummary = needsSummary(call, options);
  const isFinished = await runSession({ call, ledger }, options, notes, (runner) =>
    studyRun.run(runner, { wantsSummary, columns: neededColumns(call, options) }),
  );
  const tallies = studyRun.isPrepared ? ledger.talliesOf(call.goals) : [];
  if (isFinished) return present(tallies);
  // A partial answer goes only to stdout, since only a complete one may replace the files of --out.
  const presentPart = prepareStudy(
    study,
    call,
    { format, columns: options.columns, brief: options.brief && !options.out },
    [],
    new Notes(true),
  );
  await presentPart(tallies.filter(({ complete }) => complete));
}
