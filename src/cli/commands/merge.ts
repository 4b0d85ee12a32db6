import { loadStudy, STUDY_COMMANDS } from "../../questions/index.js";
import { StudyRun } from "../../questions/study-run.js";
import { readJournal, restoreJournal } from "../../simulation/run/journal/read.js";
import type { Ledger } from "../../simulation/run/ledger.js";
import { describeMissing } from "../../simulation/run/missing.js";
import type { Runner } from "../../simulation/run/runner.js";
import { RunError, UsageError } from "../../support/errors.js";
import { type Call, combineCalls, isReproduction } from "../call.js";
import type { Invocation } from "../invocation.js";
import { type AnswerOptions, extraPaths, neededColumns, needsSummary, prepareStudy } from "../present.js";
import { runSession } from "../session.js";
import type { Notes } from "../stderr.js";

type MergeOptions = AnswerOptions & { partial?: boolean };

interface Merge {
  ledger: Ledger;
  prepare(runner: Runner): Promise<void>;
  present(): Promise<void>;
}

async function prepareMerge(call: Call, given: MergeOptions, files: string[], notes: Notes): Promise<Merge> {
  // The --format that the journal recorded applies, unless merge is given its own, or a file whose extension names one.
  const namesFile = !isReproduction(call) && given.out !== undefined;
  const options = { ...given, format: given.format ?? (namesFile ? undefined : (call.format ?? undefined)) };
  if (!isReproduction(call)) {
    const study = await loadStudy(call.command);
    const perTrial = options.perTrial ?? call.perTrial;
    const asked = { ...call, perTrial };
    const present = prepareStudy(study, asked, options, files, notes);
    const studyRun = new StudyRun([{ study, goals: call.goals }], perTrial);
    const steps = {
      runsTrials: false,
      wantsSummary: needsSummary(asked, options),
      columns: neededColumns(asked, options),
    };
    const { ledger } = studyRun;
    return {
      ledger,
      prepare: (runner) => studyRun.run(runner, steps),
      present: () => present(ledger.talliesOf(call.goals)),
    };
  }
  if (options.perTrial || options.plot !== undefined || extraPaths(options).length > 0) {
    throw new UsageError("reproduce has no --per-trial, --plot or --fit-out; use --out with a folder");
  }
  const present = (await import("../present-reproduction.js")).prepareReproductionOutput(call, options, notes);
  const reproduction = await (await import("../../reproduce/outcome.js")).ReproductionRun.of(call);
  const prepare = (runner: Runner): Promise<void> => reproduction.run(runner, { runsTrials: false });
  return { ledger: reproduction.ledger, prepare, present: () => present(reproduction) };
}

export async function run({ options, files, notes }: Invocation<MergeOptions>): Promise<void> {
  const sources = files.flatMap((path) => {
    const { call: record, tornLine } = readJournal(path, notes);
    if (tornLine !== undefined) notes.add(`${path}:${tornLine}: passed over a torn last line`);
    const { command } = (record?.call ?? {}) as Partial<Call>;
    if (record && command !== "reproduce" && !STUDY_COMMANDS.some(({ name }) => name === command)) {
      throw new UsageError(`${path} is from ${command}, which has no shards to merge; run that again with --journal`);
    }
    return record ? [{ path, call: record.call as Call, shards: record.shard.count }] : [];
  });
  if (sources.length === 0) throw new UsageError(`${files[0]} records no run yet; give the files that --journal wrote`);

  const { call, isOneCall } = combineCalls(sources);
  if (!isOneCall) notes.add("the journals come from different calls, so the rows are those of them all");
  const { ledger, prepare, present } = await prepareMerge(call, options, files, notes);
  for (const path of files) restoreJournal(path, ledger, notes);

  // Shards can be named only if all the journals divide one call in one way.
  const isOneSplit = isOneCall && sources.every(({ shards }) => shards === sources[0].shards);
  const missing = describeMissing(ledger, isOneSplit ? sources[0].shards : 1);
  if (missing && !options.partial) throw new RunError(`${missing}; run them, or add --partial to print what there is`);
  if (missing) notes.add(missing);
  if (await runSession({}, {}, notes, prepare)) await present();
}
