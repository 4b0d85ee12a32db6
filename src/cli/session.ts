// The part of a command between its checks and its output: workers, journal, progress and Ctrl-C.
import { UsageError } from "../model/errors.js";
import { commandLine } from "../request/shell.js";
import { parseJobs } from "../run/jobs.js";
import { Journal } from "../run/journal/journal.js";
import type { Ledger } from "../run/ledger.js";
import { jobsFor, Runner } from "../run/runner.js";
import { parseShard, WHOLE } from "../run/shard.js";
import { startProgress } from "./progress.js";
import { interruptibly } from "./signals.js";
import { type Notes, printError } from "./stderr.js";

export interface RunOptions {
  jobs?: string;
  journal?: string;
  shard?: string;
}

export interface Session {
  /** What the journal records for merge. */
  call?: object;
  /** The trials that are known from the start. */
  ledger?: Ledger;
}

export function isShard({ shard }: RunOptions): boolean {
  return shard !== undefined && parseShard(shard).count > 1;
}

function reportInterruption(journal: string | undefined): void {
  const again = commandLine(process.argv.slice(2));
  printError(
    journal === undefined
      ? "interrupted; only finished configurations follow, on stdout. With --journal FILE a run can be resumed"
      : `interrupted; ${journal} has the finished trials. To resume, run: ${again}`,
  );
}

/** Returns false if the work was interrupted. */
export async function runSession(
  { call = {}, ledger }: Session,
  options: RunOptions,
  notes: Notes,
  work: (runner: Runner) => Promise<void>,
): Promise<boolean> {
  const shard = options.shard === undefined ? WHOLE : parseShard(options.shard);
  if (shard.count > 1 && options.journal === undefined && !ledger?.keepsValues) {
    throw new UsageError(
      "--shard without --journal would leave nothing to merge; add --journal with a file for this shard",
    );
  }
  const jobs = parseJobs(options.jobs);
  if (ledger) jobsFor(ledger, jobs);
  const journal =
    options.journal === undefined ? undefined : await Journal.open(options.journal, { call, shard }, ledger, notes.add);
  notes.release();

  const progress = notes.quiet ? undefined : startProgress();
  const isFinished = await interruptibly(async (signal) => {
    const runner = new Runner({ jobs, shard, signal, store: journal, onStatus: progress?.update });
    try {
      await work(runner);
    } catch (error) {
      if (error !== signal.reason) throw error;
    } finally {
      await runner.close();
      progress?.stop();
      journal?.close();
    }
    return !signal.aborted;
  });
  if (!isFinished) reportInterruption(options.journal);
  else if (shard.count > 1) notes.add(`shard ${options.shard} is done; merge joins it with the others`);
  return isFinished;
}
