// A table can fail in several ways: by a small witness, by a large one, or because an insert gives up. Each has its own
// estimate, and this file adds them up.

import type { RateRange } from "../../math/stats/intervals.js";
import { sum } from "../../support/collections.js";
import { FLOOR } from "../witnesses/range.js";

/** An upper end takes this many times a calculated rate. No count has found such a rate to be too low by half. */
export const CALCULATED_MARGIN = 2;
/**
 * If more than this share of a rate is unknown, only its upper end is given. Below that, its value is off by under half
 * a bit.
 */
export const MOST_UNKNOWN = 1 / 4;
/** The repeats behind an estimate, unless --trials is given. With fewer, Student's interval widens fast. */
export const USUAL_REPEATS = 20;
/** The memory of a repeat, which is mostly its classes of sets and its garbage. */
export const REPEAT_BYTES = 2 ** 25;
/** The note for a stored estimate whose method has since been corrected. */
export const OUTDATED = "an earlier release made this estimate, and it can be too low; run the call with a new journal";

export function calculatedPart(rate: number): RateRange {
  return { value: rate, low: 0, high: CALCULATED_MARGIN * rate };
}

/** Adds up the parts of a rate. If a part has only an upper end, so has the sum, unless that part is small. */
export function sumOfParts(...parts: RateRange[]): RateRange {
  const known = sum(parts.map(({ value }) => value ?? 0));
  const unknown = sum(parts.map(({ value, high }) => (value === undefined ? high : 0)));
  const hasLow = parts.every(({ low }) => low !== undefined);
  return {
    ...(unknown <= MOST_UNKNOWN * known && { value: known }),
    ...(hasLow && { low: sum(parts.map(({ low }) => Number(low))) }),
    high: sum(parts.map(({ high }) => high)),
  };
}

/** Readies an estimate for output. Below FLOOR large witnesses were not followed, so only the upper end is known. */
export function reported({ value, low, high }: RateRange, notes: (string | false)[]): RateRange & { notes: string[] } {
  const isTooLow = value !== undefined && value < FLOOR;
  const all = [
    ...notes,
    isTooLow && `a rate below 2^${Math.log2(FLOOR)} is given only by its upper end`,
    !isTooLow && Number.isNaN(high) && "one repeat gives no interval",
  ];
  const range = isTooLow ? { low: low && 0, high: high || 0 } : { value: value && Math.min(1, value), low, high };
  return { ...range, high: Math.min(1, Math.max(FLOOR, range.high)), notes: all.filter((note) => note !== false) };
}
