import { loadStudy } from "../../questions/index.js";
import { type Experiment, experimentName, loadExperiment, type Overrides } from "../../reproduce/experiment.js";
import { experimentsAt } from "../../reproduce/files.js";
import { ReproductionRun } from "../../reproduce/outcome.js";
import { splitList } from "../../request/lists.js";
import { refuse } from "../../request/numbers.js";
import { flagWords, toFlags } from "../../request/shell.js";
import type { Ledger } from "../../simulation/run/ledger.js";
import { UsageError } from "../../support/errors.js";
import { shippedExperiments } from "../../support/shipped.js";
import { suggest } from "../../support/suggest.js";
import type { ReproduceCall } from "../call.js";
import type { Invocation } from "../invocation.js";
import { type OutputOptions, preparePrinter } from "../output/prepare.js";
import { writeStdout } from "../output/write.js";
import { prepareReproductionOutput } from "../present-reproduction.js";
import { isShard, type RunFlags, runSession } from "../session.js";
import { Notes } from "../stderr.js";

type ReproduceOptions = Overrides & RunFlags & OutputOptions & { only?: string };

function choosePaths(files: string[], only: string | undefined): string[] {
  const paths = files.length > 0 ? [...new Set(files.flatMap(experimentsAt))] : shippedExperiments();
  const names = paths.map(experimentName);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new UsageError(`two experiment files are named ${twice}, and would share their results; rename one`);
  const wanted = only === undefined ? names : splitList(only).map(experimentName);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined) refuse("--only", unknown, `is no experiment; ${suggest(unknown, names)}`);
  return paths.filter((_, index) => wanted.includes(names[index]));
}

/** After an interruption, this prints a table for each experiment that has finished configurations. */
async function printFinished(
  { experiments }: ReproduceCall,
  ledger: Ledger,
  format: string | undefined,
): Promise<void> {
  for (const { command, goals } of experiments) {
    const finished = ledger.talliesOf(goals).filter(({ complete }) => complete);
    if (finished.length === 0) continue;
    await preparePrinter({ format }, {}, new Notes(true))((await loadStudy(command)).summarize(finished));
    await writeStdout(["\n"]);
  }
}

export async function run({ options, files, notes }: Invocation<ReproduceOptions>): Promise<void> {
  const { only, quick, trials, seed, format } = options;
  if (quick && trials !== undefined) throw new UsageError("--quick and --trials both set the trials; give only one");
  const experiments: Experiment[] = [];
  for (const path of choosePaths(files, only)) experiments.push(await loadExperiment(path, options, notes.add));
  const words = [
    "reproduce",
    ...files,
    ...(only === undefined ? [] : ["--only", only]),
    ...(quick ? ["--quick"] : []),
    ...(options.allowCode ? ["--allow-code"] : []),
    ...flagWords(toFlags({ trials, seed })),
  ];
  const call: ReproduceCall = { command: "reproduce", experiments, words, format: format ?? null };

  // One shard can judge nothing, so its output is left to merge.
  const present = isShard(options) ? undefined : prepareReproductionOutput(call, options, notes);
  const reproduction = await ReproductionRun.of(call);
  const { ledger } = reproduction;
  const steps = { wantsSummary: present !== undefined };
  const isFinished = await runSession({ call, ledger }, options, notes, (runner) => reproduction.run(runner, steps));
  if (isFinished) await present?.(reproduction);
  else if (reproduction.isPrepared) await printFinished(call, ledger, format);
}
