// Extrapolates from the earliest failures of many fills to an upper end at fewer items, where none was seen. Rates are
// kept as −ln(1 − rate), the expected number of failures, which adds up over the parts of a larger table.

import { rateInterval } from "../../math/stats/intervals.js";
import type { LoadedTable } from "../../model/geometry.js";
import { anchorsOf, fingerprintsOf } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { estimateTraits, isBlind } from "../../model/strategies.js";
import { blindFailures } from "./blind.js";
import { circles, escapesTraps, kicksOf } from "./limits.js";
import type { Stops } from "./stops.js";

/** The line starts where this many fills had failed. Its slope is read from there to where `SPAN` times as many had. */
const FAILURES_AT_START = 50;
const SPAN = 10;
/** With few trials the line starts earlier, so that its slope is read within this share of the fills. */
const MOST_SHARE = 1 / 3;
/** From fewer failures than this, no line is drawn. */
const FEWEST_FAILURES = 5;
/**
 * The share of the measured exponent that is trusted when extrapolating. The true exponent falls at lighter loads, as
 * smaller traps take over, and half of it has stayed above every deep count. Long walks keep their exponent, so for
 * them only the noise of about 6% is allowed for.
 */
const TRUSTED_SHARE = { always: 1 / 2, most: 0.85 };

/** A straight line on log scales: near `items`, the failures rise as the items to the power `exponent`. */
export interface TailLine {
  items: number;
  /** `rate` is what was counted at `items`, and `high` is its upper end, as an expected number of failures. */
  rate: number;
  high: number;
  exponent: number;
}

export function expectedFailures(rate: number): number {
  return -Math.log1p(-rate);
}

/** Draws the line through a count. */
export function lineThrough(stops: Stops, counted: Setup): TailLine | undefined {
  const { trials } = stops;
  const first = Math.min(FAILURES_AT_START, (MOST_SHARE * trials) / SPAN);
  if (first < FEWEST_FAILURES) return undefined;
  const far = stops.mostItemsFor(SPAN * first - 1) + 1;
  const items = Math.min(stops.mostItemsFor(first - 1) + 1, far - 1);
  const [failures, later] = [stops.failuresWith(items), stops.failuresWith(far)];
  const high = expectedFailures(rateInterval(failures, trials)[1]);
  // If many fills stop at the same item, the counts at both ends can be extreme, so the rise is deliberately
  // understated.
  const rise =
    expectedFailures(Math.min(later / trials, 0.9)) / (failures < first ? high : expectedFailures(failures / trials));
  // A failure for want of slots says nothing of a slope. In a full table, each item fewer at least halves the rate.
  const steepest = far > counted.n + counted.stash ? items * Math.LN2 : Infinity;
  return { items, rate: failures / trials, high, exponent: Math.min(steepest, Math.log(rise) / Math.log(far / items)) };
}

/**
 * The fewest items with which an insert can give up if no buckets coincide. It needs a full bucket for each kick,
 * unless it can turn back.
 */
function shortestWalk(table: Setup): number {
  const kicks = estimateTraits(table.strategy).turnsBack ? Math.min(1, kicksOf(table)) : kicksOf(table);
  return (kicks + 1) * table.k + 1;
}

/** The fewest items that can trap an insert: one more than a bucket holds, or than two hold if one cannot trap it. */
function smallestTrap(table: Setup): number {
  return (circles(table) || table.hashing ? 2 : 1) * table.k + 1 + table.stash;
}

/**
 * At a fixed load, the rate of traps is in proportion to this. A trap needs items whose buckets coincide, and a circle
 * needs two such coincidences.
 */
function trapWeight(table: Setup): number {
  const anchors = anchorsOf(table);
  return anchors * (1 / anchors + 1 / fingerprintsOf(table)) ** (circles(table) ? 2 : 1);
}

/**
 * If inserts give up `factor` times as often, a stash overflows at most this many times as often. It overflows after
 * one more of them than it holds, and the factor is greatest if those are independent.
 */
export function timesAsOften(factor: number, { stash }: Setup): number {
  return factor ** (stash + 1);
}

/**
 * The expected failures of `table` at `share` of the line's load, which is below 1. Long walks through a crowded table
 * grow in number with its size, and fall steeply with its load. Traps of a few items do neither.
 */
export function extended(
  line: TailLine,
  share: number,
  table: LoadedTable,
  counted: Setup,
  insertsPerItem = 1,
): number {
  const { exponent, high } = line;
  const sizeRatio = timesAsOften(table.n / counted.n, counted);
  if (isBlind(table.strategy)) return blindFailures(high * sizeRatio, exponent, share, table, insertsPerItem);
  const least = Math.min(exponent, smallestTrap(counted));
  const half = Math.max(least, TRUSTED_SHARE.always * exponent);
  // Only witnesses trap an insert with many kicks, and those are added apart.
  if (escapesTraps(table)) return high * sizeRatio * share ** half;
  const longWalks = sizeRatio * share ** Math.max(half, Math.min(TRUSTED_SHARE.most * exponent, shortestWalk(table)));
  // A circle has the least exponent at any load. Other traps approach it as the load falls and smaller ones take over.
  const larger = circles(table) ? 1 : Math.exp((least - half) * (1 - share ** 2));
  return (
    high * Math.max(longWalks, timesAsOften(trapWeight(table) / trapWeight(counted), counted) * share ** least * larger)
  );
}
