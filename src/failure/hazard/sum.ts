// The hazard rises about exponentially, so a few readings near the end of a fill give its sum over all the inserts.
import { sum } from "../../support/collections.js";

/** The hazard after `items` items were inserted. */
export interface HazardReading {
  items: number;
  hazard: number;
}

/** A hazard below this is negligible even in 2^40 slots, and is not followed further. */
export const LEAST_HAZARD = 1e-33;

/**
 * Readings are taken this far before the last insert, as shares of the distance to the limit. The hazard falls e-fold
 * within 2% to 20% of that distance.
 */
const OFFSETS = [0.4, 0.2, 0.09, 0.03, 0];
/** In a small table, or past the limit, the distance counts as at least this many times √n. */
const LEAST_DISTANCE = 1;

/**
 * How many more items would reach the limit. At a low load a hazard falls as a power of the load, so the distance is at
 * most `items`.
 */
export function distanceToLimit(items: number, n: number, limit: number): number {
  return Math.min(items, Math.max(limit * n - items, LEAST_DISTANCE * Math.sqrt(n)));
}

/** The rising numbers of items at which to read the hazard, for a fill of `items`. */
export function readingPoints(items: number, distance: number): number[] {
  const points = OFFSETS.map(
    (offset, index) => items - 1 - Math.max(Math.round(offset * distance), OFFSETS.length - 1 - index),
  );
  return [...new Set(points)].filter((point) => point >= 0);
}

/** `first` times 1 + ratio + ratio² + …, with `terms` terms. */
function geometricSum(first: number, logRatio: number, terms: number): number {
  return logRatio === 0 ? first * terms : (first * Math.expm1(terms * logRatio)) / Math.expm1(logRatio);
}

function slope(from: HazardReading, to: HazardReading): number {
  return Math.log(to.hazard / from.hazard) / (to.items - from.items);
}

/**
 * Sums the hazard from just after the first reading to the last. The readings are positive, and are joined on a log
 * scale.
 */
export function joinedHazard(readings: HazardReading[]): number {
  return sum(
    readings
      .slice(1)
      .map((to, index) => geometricSum(to.hazard, -slope(readings[index], to), to.items - readings[index].items)),
  );
}

/**
 * Sums the hazard over every insert up to the last reading. Before the first, it is taken to fall as it does on average
 * between them all, though in truth it falls ever faster.
 */
export function summedHazard(readings: HazardReading[]): number {
  const [first, last] = [readings[0], readings[readings.length - 1]];
  return geometricSum(first.hazard, -Math.max(0, slope(first, last) || 0), first.items + 1) + joinedHazard(readings);
}
