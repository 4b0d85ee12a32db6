// A table can fail in several ways: by a small witness, by a large one, or because an insert gives up. Each has its own
// estimate, and they are added here alone.

import type { RateRange } from "../../math/stats/intervals.js";
import { sum } from "../../support/collections.js";
import { FLOOR } from "../witnesses/range.js";

/** An upper end takes so many times a calculated rate, which has not been seen to be too low by half. */
export const CALCULATED_MARGIN = 2;
/** With more than this share of it unknown, a rate is given by its upper end alone. It is then off by under half a bit. */
export const MOST_UNKNOWN = 1 / 4;
/** The repeats behind an estimate, unless the user says. With fewer, Student's interval widens fast. */
export const USUAL_REPEATS = 20;
/** The memory of a repeat: its classes of sets, and its garbage. */
export const REPEAT_BYTES = 2 ** 25;

export function calculatedPart(rate: number): RateRange {
  return { value: rate, low: 0, high: CALCULATED_MARGIN * rate };
}

/** A part with only an upper end takes the value away, unless that end is small beside the others. */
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

/** An estimate as it is reported. Below the floor large witnesses were not followed, so only the upper end is known. */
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
