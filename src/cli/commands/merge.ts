import { RunError, UsageError } from "../../model/errors.js";
import { readJournal, restoreJournal } from "../../run/journal/read.js";
import { Ledger } from "../../run/ledger.js";
import { describeMissing } from "../../run/missing.js";
import { type Call, combineCalls, goalsOf } from "../call.js";
import type { Invocation } from "../catalogue.js";
import { checkDistinct } from "../output/checks.js";
import { prepareStudyOutput, type StudyOutputOptions } from "../present-study.js";
import { Notes } from "../stderr.js";

type Options = StudyOutputOptions & { partial?: boolean };

async function prepareOutput(call: Call, given: Options, notes: Notes): Promise<(ledger: Ledger) => Promise<void>> {
  // The recorded --format stands unless merge has one of its own, or a file whose extension says.
  const namesFile = call.command !== "reproduce" && given.out !== undefined;
  const options = { ...given, format: given.format ?? (namesFile ? undefined : (call.format ?? undefined)) };
  if (call.command !== "reproduce") {
    const present = prepareStudyOutput(call, options, notes);
    return (ledger) => present(ledger.talliesOf(call.goals));
  }
  if (options.perTrial || options.plot !== undefined || options.fitOut !== undefined) {
    throw new UsageError("reproduce has no --per-trial, --plot or --fit-out; use --out with a folder");
  }
  return (await import("../present-reproduction.js")).prepareReproductionOutput(call, options, notes);
}

export async function run({ options, files }: Invocation<Options>): Promise<void> {
  const notes = new Notes(options.quiet);
  checkDistinct({ "--out": options.out, "--plot": options.plot, "--fit-out": options.fitOut }, files);
  const sources = files.flatMap((path) => {
    const { call: record, tornLine } = readJournal(path);
    if (tornLine !== undefined) notes.add(`${path}:${tornLine}: passed over a torn last line`);
    return record ? [{ path, call: record.call as Call, shards: record.shard.count }] : [];
  });
  if (sources.length === 0) throw new UsageError(`${files[0]} records no run yet; give the files that --journal wrote`);

  const { call: recorded, isOneCall } = combineCalls(sources);
  if (!isOneCall) notes.add("the journals come from different calls, so the rows are those of them all");
  const perTrial = recorded.command !== "reproduce" && (options.perTrial ?? recorded.perTrial);
  const call = { ...recorded, perTrial };
  const present = await prepareOutput(call, options, notes);
  const ledger = new Ledger(goalsOf(call), perTrial);
  for (const path of files) restoreJournal(path, ledger);

  // Shards can be named only if all the journals divide one call in one way.
  const isOneSplit = isOneCall && sources.every(({ shards }) => shards === sources[0].shards);
  const missing = describeMissing(ledger, isOneSplit ? sources[0].shards : 1);
  if (missing && !options.partial) throw new RunError(`${missing}; run them, or add --partial to print what there is`);
  if (missing) notes.add(missing);
  notes.release();
  await present(ledger);
}
