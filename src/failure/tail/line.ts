// Extrapolates from the earliest failures of many fills to an upper end at fewer items, where none was seen. Rates are
// kept as −ln(1 − rate), the expected number of failures, which adds up over the parts of a larger table.

import { rateInterval } from "../../math/stats/intervals.js";
import { anchorsOf, fingerprintsOf, isGraph } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { estimateTraits } from "../../model/strategies.js";
import { CALCULATED_MARGIN } from "../methods/parts.js";
import type { Stops } from "./stops.js";

/** The line starts where this many fills had failed. Its slope is read from there to where `SPAN` times as many had. */
const ANCHOR_FAILURES = 50;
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
/**
 * A blind walk's exponent is trusted to the share `trusted`, up to `most`. In tests against weighted walks, a share of
 * 0.85 held up to an exponent of 30, and was up to two bits too low at 56.
 */
const BLIND = { trusted: 0.75, most: 30 };
/** With this many kicks for each candidate, a walk misses a way out of a small trap with a chance of about e^−25. */
const ESCAPING_KICKS = 25;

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

/** Draws the line through a count. A pilot sets `weight` to foresee the line of that many times its own trials. */
export function lineThrough(stops: Stops, counted: Setup, weight = 1): TailLine | undefined {
  const { trials } = stops;
  const first = Math.min(ANCHOR_FAILURES / weight, (MOST_SHARE * trials) / SPAN);
  if (first < FEWEST_FAILURES) return undefined;
  const far = stops.mostItemsFor(SPAN * first - 1) + 1;
  const items = Math.min(stops.mostItemsFor(first - 1) + 1, far - 1);
  const [failures, later] = [stops.failuresWith(items), stops.failuresWith(far)];
  const high = expectedFailures(rateInterval(Math.round(failures * weight), Math.round(trials * weight))[1]);
  // If many fills stop at the same item, the counts at both ends can be extreme, so the rise is deliberately
  // understated.
  const rise =
    expectedFailures(Math.min(later / trials, 0.9)) / (failures < first ? high : expectedFailures(failures / trials));
  // A failure for want of slots says nothing of a slope. In a full table, each item fewer at least halves the rate.
  const steepest = far > counted.n + counted.stash ? items * Math.LN2 : Infinity;
  return { items, rate: failures / trials, high, exponent: Math.min(steepest, Math.log(rise) / Math.log(far / items)) };
}

/** A walk that makes no choices can circle for ever between two full buckets, however many kicks it has. */
function circles(table: Setup): boolean {
  return isGraph(table) || (estimateTraits(table.strategy).circlesInTwoBuckets && table.d === 2);
}

/** The kicks that an insert is sure to be allowed. */
export function kicksOf({ d, k, strategy, maxKicks, maxProbes }: Setup): number {
  const probesPerKick = estimateTraits(strategy).isBlind ? 1 : d * k;
  return Math.max(0, Math.min(maxKicks ?? Infinity, Math.floor((maxProbes ?? Infinity) / probesPerKick) - 1));
}

export function escapingKicks({ d, k }: Setup): number {
  return ESCAPING_KICKS * d * k;
}

/** Whether the table's inserts have kicks enough to find any way out of a small trap. */
export function escapesTraps(table: Setup): boolean {
  return !circles(table) && kicksOf(table) >= escapingKicks(table);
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
 * The factor by which blind walks of three or more items become rarer at `share` of the load. The chance of each
 * further kick follows its tangent as the load falls, but the whole always falls at least as fast as the cube of the
 * load.
 */
function blindShare(counted: Setup, exponent: number, share: number): number {
  const trusted = Math.max(TRUSTED_SHARE.always * exponent, Math.min(BLIND.trusted * exponent, BLIND.most));
  const kicks = Math.max(1, kicksOf(counted)) * (counted.stash + 1);
  const slope = Math.min(1 - 1 / (counted.d * counted.k), Math.max(0, trusted - 2) / kicks);
  const onTangent = Math.max(share, Math.min(1, (1 - slope) / (slope * (kicks - 1))));
  return onTangent ** 2 * (1 - slope * (1 - onTangent)) ** kicks * (share / onTangent) ** 3;
}

/**
 * The calculated number of blind inserts that meet an occupant, after which the two swap in that slot until the limit.
 */
function blindPairs(table: Setup, items: number): number {
  return items ** 2 / (2 * table.n) / (table.d * table.k) ** kicksOf(table);
}

/**
 * The expected failures of `table` at `share` of the line's load, which is below 1. Long walks through a crowded table
 * grow in number with its size, and fall steeply with its load. Traps of a few items do neither.
 */
export function extended(line: TailLine, share: number, table: Setup, counted: Setup): number {
  const { exponent, high } = line;
  const sizeRatio = table.n / counted.n;
  if (estimateTraits(table.strategy).isBlind) {
    const pairs = counted.stash > 0 ? 0 : blindPairs(table, share * line.items * sizeRatio);
    return high * sizeRatio * blindShare(counted, exponent, share) + CALCULATED_MARGIN * pairs;
  }
  const least = Math.min(exponent, smallestTrap(counted));
  const half = Math.max(least, TRUSTED_SHARE.always * exponent);
  // Only witnesses trap an insert with many kicks, and those are added apart.
  if (escapesTraps(table)) return high * sizeRatio * share ** half;
  const longWalks = sizeRatio * share ** Math.max(half, Math.min(TRUSTED_SHARE.most * exponent, shortestWalk(table)));
  // A circle has the least exponent at any load. Other traps approach it as the load falls and smaller ones take over.
  const larger = circles(table) ? 1 : Math.exp((least - half) * (1 - share ** 2));
  return high * Math.max(longWalks, (trapWeight(table) / trapWeight(counted)) * share ** least * larger);
}
