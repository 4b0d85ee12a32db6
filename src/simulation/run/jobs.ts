import { UsageError } from "../../support/errors.js";
import { type Machine, thisMachine } from "./machine.js";

/** The memory that a thread needs, apart from its table. */
const WORKER_BYTES = 16 * 2 ** 20;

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
  machine: Machine = thisMachine(),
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
