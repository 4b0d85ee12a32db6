import { UsageError } from "../../support/errors.js";
import { type Machine, thisMachine } from "./machine.js";

/** The memory that a thread needs, apart from its table. */
const WORKER_BYTES = 16 * 2 ** 20;

/** Reading the machine's limits opens dozens of files, and a search asks before each of its many short batches. */
const READING_LASTS_MS = 1000;

let reading: { machine: Machine; at: number } | undefined;

function recentMachine(): Machine {
  const now = performance.now();
  if (!reading || now - reading.at > READING_LASTS_MS) reading = { machine: thisMachine(), at: now };
  return reading.machine;
}

/** The size of the largest table of a run. */
export interface Footprint {
  slots: number;
  bytes: number;
}

/**
 * Chooses how many threads to run. The default shrinks to what memory holds, but a number that was asked for and does
 * not fit is refused.
 */
export function chooseJobs(
  asked: number | undefined,
  { slots, bytes: table }: Footprint,
  machine: Machine = recentMachine(),
): number {
  const bytes = table + WORKER_BYTES;
  const most = Math.floor(machine.totalBytes / bytes);
  const gib = (amount: number): string => `${(amount / 2 ** 30).toFixed(1)} GiB`;
  const shortage = `needs ${gib(bytes * (most === 0 ? 1 : (asked ?? 1)))}, but there is ${gib(machine.totalBytes)}`;
  if (most === 0) throw new UsageError(`--n ${slots} ${shortage} of memory; lower --n`);
  if (asked === undefined) return Math.max(1, Math.min(machine.cores, Math.floor(machine.freeBytes / bytes)));
  if (asked > most) throw new UsageError(`--jobs ${asked} at --n ${slots} ${shortage} of memory; use --jobs ${most}`);
  return asked;
}
