// Measures ideal hashing in the same table, and tells whether a file fails too early to come from such a hash.

import { COUNTING } from "../../../failure/methods/counting.js";
import { tallyOf } from "../../../failure/methods/method.js";
import type { Setup } from "../../../model/settings.js";
import { fillingWork } from "../../../simulation/engine/work.js";
import type { Runner } from "../../../simulation/run/runner.js";
import { CountTally, type Measure } from "../../../simulation/run/tally.js";
import { FILL } from "../../fills.js";

/**
 * A file is too early if, among itself and the ideal trials, it ranks in the first 1/ODDS. An ideal hash is as likely
 * to take any rank, so it is accused once in ODDS files at most, whatever the table.
 */
const ODDS = 400;
/** This many trials are enough for `ideal_failure_rate` to show a rate of one in 10,000. */
const MOST_TRIALS = 10_000;
/** Trials count as cheap if together they take no more work than this, which is about a second. */
const CHEAP_WORK = 4e6;
/** Costly trials run in batches that grow by this factor, so that a file which is not early is cleared after a few. */
const BATCH_GROWTH = 5;

export interface Ideal {
  load: number;
  /** The number of ideal trials that failed no later than the file did. */
  failures: number;
  trials: number;
  isTooEarly: boolean;
}

/** `items` is how many the file had inserted when it failed, or all its items if it did not. */
export async function compareWithIdeal(
  setup: Setup,
  items: number,
  hasFailed: boolean,
  loadTrials: number,
  runner: Runner,
): Promise<Ideal> {
  const fills: Measure = { ...FILL, tally: (goal) => Object.assign(new CountTally(goal), { values: [] }) };
  const [filled] = await runner.tallies<CountTally>(
    [{ ...setup, kind: "fill", trials: loadTrials }],
    fills,
    "ideal tables",
  );
  const load = filled.moments.mean / setup.n;
  let trials = loadTrials;
  let failures = (filled.values ?? []).filter((stored) => stored + setup.stash < items).length;

  // The number of trials is fixed before any is seen, and with the file it is a multiple of ODDS. They stop early only
  // once too many have failed for the file to be accused, so stopping can never turn a verdict into bad-hash.
  const affordable = Math.min(MOST_TRIALS, CHEAP_WORK / fillingWork(setup, items));
  const areCheap = affordable >= ODDS;
  const ranks = ODDS * Math.max(1, Math.floor(affordable / ODDS));
  const planned = Math.max(loadTrials, hasFailed || areCheap ? ranks - 1 : 0);
  const isEarly = (): boolean => (failures + 1) * ODDS <= planned + 1;
  while (trials < planned && (isEarly() || areCheap)) {
    const until = areCheap ? planned : Math.min(planned, BATCH_GROWTH * trials);
    const tally = await tallyOf(COUNTING, { ...setup, items }, until, runner, "ideal tables to compare", trials);
    failures += Number(tally.rate.failures);
    trials = until;
  }
  return { load, failures, trials, isTooEarly: hasFailed && isEarly() };
}
