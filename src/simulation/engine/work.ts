import type { Setup } from "../../model/settings.js";
import { fillsInBulk, isWalk, strategyTraits } from "../../model/strategies.js";
import { isAligned, isDrawnByRule, traitsOf } from "../../model/variants.js";
import { runsInKernel } from "./strategies.js";

/** The work of a turnover, in fills. Each of its steps deletes too, and inserts at the full load. */
const CHURN_WORK = 2;
/** A rule in plain JavaScript takes about this many times as long as the kernel does. */
const RULE_WORK = 4;

function slowdown(setup: Setup): number {
  return isDrawnByRule(setup) || !(fillsInBulk(setup.strategy) || runsInKernel(setup)) ? RULE_WORK : 1;
}

/**
 * The rough work of inserting `items` items and churning them. It sizes blocks, weighs the time left, and tells `check`
 * how many trials it can afford.
 */
export function fillingWork(setup: Setup, items = setup.n): number {
  return onceThrough(setup, items) * (1 + CHURN_WORK * (setup.churn ?? 0)) * slowdown(setup);
}

function onceThrough({ d, k, n, strategy, maxKicks, maxProbes }: Setup, items: number): number {
  const load = Math.min(1, items / n);
  const width = Math.max(1, Math.sqrt((d * k) / 4));
  // Clearing the table and starting a trial matter when there are few items.
  const least = 4 + n / 500;
  if (fillsInBulk(strategy) || isWalk(strategy) || d * k === 2)
    return least + n * load * width * (isWalk(strategy) ? 0.25 : 1);
  // Searches grow long only near the threshold, and there a limit cuts them short.
  const longest = Math.min(n, maxProbes ?? n, (d * k) ** ((maxKicks ?? Infinity) + 1), 4 / (1 - load) ** 2);
  return least + n * load * width * Math.max(1, longest ** 0.5 / 12);
}

/** Nanoseconds in a unit of work, on the machine where the figures below were timed: see docs/performance.md. */
const UNIT_NS = 125;

export function secondsOf(work: number): number {
  return (work * UNIT_NS) / 1e9;
}

/**
 * A sharper estimate of that work, which is fitted to timed fills of 64 to 16,384 slots, and is within about a factor
 * of two. Rates budget their trials by it. Neither function may change: the stand-ins of stored `tail` trials depend on
 * this one, and the rows of `check` on the other.
 */
export function timedFillWork(setup: Setup, items = setup.n): number {
  const { d, k, n, strategy, maxProbes, churn = 0 } = setup;
  const kicks = Math.min(setup.maxKicks ?? Infinity, (maxProbes ?? Infinity) / k);
  const width = Math.min(3, Math.sqrt(d * k));
  const isTuned =
    strategyTraits(strategy).kernelRule === "RANDOM_WALK" && isAligned(setup) && maxProbes === null && d <= 4;
  const walking = isTuned
    ? (7 + 0.6 * kicks ** 0.5) * (d > 2 ? 2.5 : 1)
    : (15 + 3.2 * kicks ** 0.5) * (isAligned(setup) ? 1 : width / 2);
  const searching = 30 * width * (fillsInBulk(strategy) ? 1 : Math.max(1, Math.min(kicks ** 0.5 / 1.2, n ** 0.25 / 2)));
  // An evicted item is hashed by the slow, general code in these tables.
  const isGeneral = setup.hashing || traitsOf(setup).own || (setup.fingerprint && !isAligned(setup));
  const hashing = isWalk(strategy) && isGeneral ? 2 : 1;
  // The last walk uses all its kicks. Starting a trial and clearing its table matter when there are few items.
  const fixed = 700 + n / 4 + (isWalk(strategy) ? kicks * (isTuned ? 5 : 25) : 0);
  return (
    ((fixed + items * (isWalk(strategy) ? walking : searching) * hashing * (1 + CHURN_WORK * churn)) / UNIT_NS) *
    slowdown(setup)
  );
}

/** The limits of a walk and of a search for which trials are budgeted. */
const USUAL_KICKS = { walk: 500, search: 16 };

/**
 * The same table with usual limits. A budget that is worked out for it gives the same trials under any limits, so that
 * a higher limit can only make a rate lower.
 */
export function withUsualLimits<Table extends Setup>(table: Table): Table {
  const { kind } = strategyTraits(table.strategy);
  return kind === "bulk" ? table : { ...table, maxKicks: USUAL_KICKS[kind], maxProbes: null };
}
