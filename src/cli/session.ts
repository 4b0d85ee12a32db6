// The part of a command between its checks and its output: workers, journal, progress and Ctrl-C.

import { commandLine } from "../request/shell.js";
import { parseJobs, parseShard } from "../request/workers.js";
import { Journal } from "../simulation/run/journal/journal.js";
import type { Ledger } from "../simulation/run/ledger.js";
import { jobsFor, Runner } from "../simulation/run/runner.js";
import { WHOLE } from "../simulation/run/shard.js";
import { UsageError } from "../support/errors.js";
import { checkNotStdin } from "./output/checks.js";
import { interruptibly } from "./signals.js";
import { type Notes, printError } from "./stderr.js";

const PATIENCE_MS = 1500;

export interface RunFlags {
  jobs?: string;
  journal?: string;
  shard?: string;
}

export interface Session {
  /** The call that the journal records for merge. */
  call?: object;
  /** The trials that are known from the start. */
  ledger?: Ledger;
  /**
   * If the command reads files, its notes are held back for PATIENCE_MS, so that a bad file gets only its one error.
   */
  readsFiles?: boolean;
  /** Tells whether an interruption leaves anything to print, for a command that has no ledger. */
  hasRows?(): boolean;
}

export function isShard({ shard }: RunFlags): boolean {
  return shard !== undefined && parseShard(shard).count > 1;
}

function describeInterruption(journal: string | undefined, { ledger, hasRows }: Session): string {
  const again = commandLine(process.argv.slice(2));
  if (journal !== undefined) return `interrupted; ${journal} has the finished trials. To resume, run: ${again}`;
  if (!ledger && !hasRows?.()) return "interrupted before there was a result";
  const rows = ledger ? "only finished configurations follow" : "the best that was found so far follows";
  return `interrupted; ${rows}, on stdout. With --journal FILE a run can be resumed`;
}

/** Returns false if the work was interrupted. */
export async function runSession(
  session: Session,
  options: RunFlags,
  notes: Notes,
  work: (runner: Runner) => Promise<void>,
): Promise<boolean> {
  const { call = {}, ledger, readsFiles } = session;
  const shard = options.shard === undefined ? WHOLE : parseShard(options.shard);
  if (shard.count > 1 && options.journal === undefined && !ledger?.keepsValues) {
    throw new UsageError(
      "--shard without --journal would leave nothing to merge; add --journal with a file for this shard",
    );
  }
  const jobs = parseJobs(options.jobs);
  if (ledger) jobsFor(ledger, jobs);
  if (options.journal !== undefined) checkNotStdin("--journal", options.journal);
  const journal =
    options.journal === undefined
      ? undefined
      : await Journal.open(options.journal, { call, shard }, ledger, notes.add, notes);
  const releasing = setTimeout(() => notes.release(), PATIENCE_MS);
  if (!readsFiles) notes.release();

  const isFinished = await interruptibly(async (signal) => {
    const runner = new Runner({ jobs, shard, signal, store: journal, onStatus: notes.onStatus });
    try {
      await work(runner);
    } catch (error) {
      if (error !== signal.reason) throw error;
    } finally {
      await runner.close();
      clearTimeout(releasing);
      notes.hideStatus();
      journal?.close();
    }
    return !signal.aborted;
  });
  notes.release();
  if (!isFinished) printError(describeInterruption(options.journal, session));
  else if (shard.count > 1) notes.add(`shard ${options.shard} is done; merge joins it with the others`);
  return isFinished;
}
