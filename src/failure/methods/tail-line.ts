// From the earliest failures of many fills to an upper end at fewer items, where none was seen. It is an extrapolation.
// Rates are kept as −ln(1 − rate), the expected number of failures, which adds up over the parts of a larger table.

import { rateInterval } from "../../math/stats/intervals.js";
import { anchorsOf, fingerprintsOf, isGraph } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { estimateTraits } from "../../model/strategies.js";
import { CALCULATED_MARGIN } from "./parts.js";
import type { Stops } from "./stops.js";

/** The line starts where so many fills had failed, and its slope is read up to where `SPAN` times as many had. */
const ANCHOR_FAILURES = 50;
const SPAN = 10;
/** With few trials it starts earlier, so that the slope is read within the first third of the failures. */
const MOST_SHARE = 1 / 3;
/** From fewer failures than this, no line is drawn. */
const FEWEST_FAILURES = 5;
/**
 * Of the exponent. It falls with the load, as smaller traps take over, and half of it has stayed above every deep count.
 * Long walks keep theirs, but for the noise of its reading, which is about 6%.
 */
const TRUSTED_SHARE = { always: 1 / 2, most: 0.85 };
/** For a blind walk. Against weighted walks, 0.85 held to an exponent of 30, and was up to two bits low at 56. */
const BLIND = { trusted: 0.75, most: 30 };
/** With so many kicks for each candidate, a walk finds any way out of a small trap but for a chance of about e^−25. */
const ESCAPING_KICKS = 25;

/** Near `items`, the failures rise as this power of the items. */
export interface TailLine {
  items: number;
  /** At `items`: the rate that was counted, and its upper end as an expected number. */
  rate: number;
  high: number;
  exponent: number;
}

export function expectedFailures(rate: number): number {
  return -Math.log1p(-rate);
}

/** `weight` is how many times these trials the line is meant for, in a pilot. */
export function lineThrough(stops: Stops, counted: Setup, weight = 1): TailLine | undefined {
  const { trials } = stops;
  const first = Math.min(ANCHOR_FAILURES / weight, (MOST_SHARE * trials) / SPAN);
  if (first < FEWEST_FAILURES) return undefined;
  const far = stops.mostItemsFor(SPAN * first - 1) + 1;
  const items = Math.min(stops.mostItemsFor(first - 1) + 1, far - 1);
  const [failures, later] = [stops.failuresWith(items), stops.failuresWith(far)];
  const high = expectedFailures(rateInterval(Math.round(failures * weight), Math.round(trials * weight))[1]);
  // Where failures tie, the counts at both ends can be extreme, and are then taken to be closer than they are.
  const rise =
    expectedFailures(Math.min(later / trials, 0.9)) / (failures < first ? high : expectedFailures(failures / trials));
  // One item too many for the slots says nothing of a slope. Each item fewer at least halves the rate of a full table.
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

/** The fewest items with which an insert can give up where no buckets meet: a full bucket for each kick, unless it can turn back. */
function shortestWalk(table: Setup): number {
  const kicks = estimateTraits(table.strategy).turnsBack ? Math.min(1, kicksOf(table)) : kicksOf(table);
  return (kicks + 1) * table.k + 1;
}

/** The fewest items that can trap an insert: those of one bucket and one more, or of two where one cannot. */
function smallestTrap(table: Setup): number {
  return (circles(table) || table.hashing ? 2 : 1) * table.k + 1 + table.stash;
}

/** At one load, traps are in proportion to this. Each needs some items to meet in the same buckets, and a circle two such. */
function trapWeight(table: Setup): number {
  const anchors = anchorsOf(table);
  return anchors * (1 / anchors + 1 / fingerprintsOf(table)) ** (circles(table) ? 2 : 1);
}

/**
 * Blind walks of three items or more. Their chance of each further kick follows its tangent as the load falls, until
 * the whole would fall more slowly than the cube of the load, which none of them does.
 */
function blindShare(counted: Setup, exponent: number, share: number): number {
  const trusted = Math.max(TRUSTED_SHARE.always * exponent, Math.min(BLIND.trusted * exponent, BLIND.most));
  const kicks = Math.max(1, kicksOf(counted)) * (counted.stash + 1);
  const slope = Math.min(1 - 1 / (counted.d * counted.k), Math.max(0, trusted - 2) / kicks);
  const onTangent = Math.max(share, Math.min(1, (1 - slope) / (slope * (kicks - 1))));
  return onTangent ** 2 * (1 - slope * (1 - onTangent)) ** kicks * (share / onTangent) ** 3;
}

/** Calculated: a blind insert meets an occupant, and the two then swap in that slot until the limit. */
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
  // A circle has the least exponent from the start. Other traps come to it as the load falls, by way of larger ones.
  const larger = circles(table) ? 1 : Math.exp((least - half) * (1 - share ** 2));
  return high * Math.max(longWalks, (trapWeight(table) / trapWeight(counted)) * share ** least * larger);
}
