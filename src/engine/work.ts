import type { Setup } from "../model/settings.js";
import { isWalk } from "../model/strategies.js";

/** What a unit of work takes on an ordinary core. */
export const SECONDS_PER_WORK = 3e-7;

/** A turnover over a fill: each of its steps deletes too, and inserts at the full load. */
const CHURN_WORK = 2;

/**
 * Roughly how long it takes to insert so many items and to churn them, in the time that the exact filler spends on one slot of a full
 * table. It sizes blocks, weighs the time left, and tells `size` how many trials it can afford.
 */
export function fillingWork(setup: Setup, items = setup.n): number {
  return onceThrough(setup, items) * (1 + CHURN_WORK * (setup.churn ?? 0));
}

function onceThrough({ d, k, n, strategy, maxKicks, maxProbes }: Setup, items: number): number {
  const load = Math.min(1, items / n);
  const width = Math.max(1, Math.sqrt((d * k) / 4));
  // Clearing the table, and the start of a trial, count where the items are few.
  const least = 4 + n / 500;
  if (strategy === "exact" || isWalk(strategy) || d * k === 2)
    return least + n * load * width * (isWalk(strategy) ? 0.25 : 1);
  // Searches grow long only near the threshold, and there a limit cuts them short.
  const longest = Math.min(n, maxProbes ?? n, (d * k) ** ((maxKicks ?? Infinity) + 1), 4 / (1 - load) ** 2);
  return least + n * load * width * Math.max(1, longest ** 0.5 / 12);
}
