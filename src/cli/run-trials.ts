// The part of a simulating command between its checks and its output: journal, progress and Ctrl-C.
import { UsageError } from "../model/errors.js";
import { MAX_JOBS } from "../request/limits.js";
import { parseInteger } from "../request/numbers.js";
import { commandLine } from "../request/shell.js";
import { execute, jobsFor } from "../run/execute.js";
import { Journal } from "../run/journal/journal.js";
import { Ledger } from "../run/ledger.js";
import { parseShard, WHOLE } from "../run/shard.js";
import { type Call, goalsOf } from "./call.js";
import { startProgress } from "./progress.js";
import { interruptibly } from "./signals.js";
import { type Notes, printError } from "./stderr.js";

export interface RunOptions {
  jobs?: string;
  journal?: string;
  shard?: string;
}

export interface Run {
  ledger: Ledger;
  interrupted: boolean;
}

function reportInterruption(journal: string | undefined): void {
  const again = commandLine(process.argv.slice(2));
  printError(
    journal === undefined
      ? "interrupted; only finished configurations follow, on stdout. With --journal FILE a run can be resumed"
      : `interrupted; ${journal} has the finished trials. To resume, run: ${again}`,
  );
}

export async function runTrials(call: Call, options: RunOptions, notes: Notes): Promise<Run> {
  const perTrial = call.command !== "reproduce" && call.perTrial;
  const shard = options.shard === undefined ? WHOLE : parseShard(options.shard);
  if (shard.count > 1 && options.journal === undefined && !perTrial) {
    throw new UsageError(
      "--shard without --journal would leave nothing to merge; add --journal with a file for this shard",
    );
  }
  const ledger = new Ledger(goalsOf(call), perTrial);
  const jobs = jobsFor(
    ledger,
    options.jobs === undefined ? undefined : parseInteger("--jobs", options.jobs, 1, MAX_JOBS),
  );
  const journal =
    options.journal === undefined ? undefined : await Journal.open(options.journal, { call, shard }, ledger, notes.add);
  notes.release();

  const progress = notes.quiet ? undefined : startProgress();
  const interrupted = await interruptibly(async (signal) => {
    try {
      await execute(ledger, {
        jobs,
        shard,
        signal,
        onBlock: journal?.append.bind(journal),
        onProgress: progress?.update,
      });
    } finally {
      progress?.stop();
      journal?.close();
    }
    return signal.aborted;
  });
  if (interrupted) reportInterruption(options.journal);
  else if (shard.count > 1) notes.add(`shard ${options.shard} is done; merge joins it with the others`);
  return { ledger, interrupted };
}
