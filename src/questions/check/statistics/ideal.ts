// What ideal hashing does in the same table, and whether a file fails too early to be such a hash.
import { fillingWork } from "../../../engine/work.js";
import type { Setup } from "../../../model/settings.js";
import type { Runner } from "../../../run/runner.js";
import { CountTally, type Measure } from "../../../run/tally.js";
import { MEASURES } from "../../failure/methods.js";
import { FILL } from "../../load/study.js";

/**
 * A file is too early if, among itself and the ideal trials, it ranks in the first 1/ODDS. An ideal hash is as likely
 * to take any rank, so it is accused once in ODDS files at most, whatever the table.
 */
const ODDS = 400;
const MOST_TRIALS = 10_000;
/** About a second. */
const CHEAP_WORK = 4e6;

export interface Ideal {
  load: number;
  /** Of failing within as many items. */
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

  // The number of trials is fixed first. Stopping short of it can only acquit.
  const cheap = Math.min(MOST_TRIALS, CHEAP_WORK / fillingWork(setup, items));
  const planned = Math.max(
    loadTrials,
    hasFailed || cheap >= ODDS ? ODDS * Math.max(1, Math.floor(cheap / ODDS)) - 1 : 0,
  );
  const isEarly = (): boolean => (failures + 1) * ODDS <= planned + 1;
  while (trials < planned && (isEarly() || cheap >= ODDS)) {
    const goal = { ...setup, kind: "failure", items, trials: cheap >= ODDS ? planned : Math.min(planned, 5 * trials) };
    const [tally] = await runner.tallies<CountTally>([goal], MEASURES.failure, "ideal tables to compare", trials);
    failures += tally.moments.sum;
    trials = goal.trials;
  }
  return { load, failures, trials, isTooEarly: hasFailed && isEarly() };
}
