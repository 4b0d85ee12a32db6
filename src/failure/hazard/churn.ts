// The hazard under churn. Deletes open vacancies that are easy to reach, so it falls at first, and within a turnover or
// two it has settled. A reading after that stands for the rest of the life, however long.
import { poissonTail } from "../../math/theory/poisson.js";
import { type HazardReading, joinedHazard } from "./sum.js";

/**
 * The hazard is read after these numbers of turnovers. Its logarithm is convex, so the lines between them lie above it.
 */
const TIMES = [0, 0.008, 0.06, 0.5, 3];
/** A sum counts as seen if no more than this share of it is only an upper end. */
const MOST_UNSEEN = 0.05;

/** The steps, in rising order, at which to read the hazard in a churn of `steps` steps. */
export function churnPoints(items: number, steps: number): number[] {
  return [...new Set(TIMES.map((time) => Math.min(steps - 1, Math.round(time * items))))];
}

/** Sums the hazard over the steps up to `end`. The last reading holds for all steps after it. */
function sumUpTo(readings: HazardReading[], end: number): number {
  const last = readings[readings.length - 1];
  return readings[0].hazard + joinedHazard(readings) + last.hazard * Math.max(0, end - 1 - last.items);
}

/**
 * Adds the hazards of `steps` steps of churn to the sum `before`. In both, a negative value is no estimate but only an
 * upper end. A reading between the ends that saw nothing is passed over, which can only overstate.
 */
export function withChurn(before: number, readings: HazardReading[], steps: number): number {
  const usable = readings.filter(({ hazard }, index) => hazard > 0 || index === 0 || index === readings.length - 1);
  const isLastSeen = usable[usable.length - 1].hazard > 0;
  const seen = usable.filter(({ hazard }) => hazard > 0);
  const known = Math.max(0, before) + (seen.length > 0 ? sumUpTo(seen, isLastSeen ? steps : 0) : 0);
  const upper = usable.map(({ items, hazard }) => ({ items, hazard: Math.abs(hazard) }));
  const whole = Math.abs(before) + sumUpTo(upper, steps);
  return whole - known <= MOST_UNSEEN * whole ? whole : -whole;
}

/** The readings within the first turnover, and one at its end that is no lower than the hazard there. */
export function firstTurnover(readings: HazardReading[], items: number): HazardReading[] {
  const [within, last] = [readings.filter((reading) => reading.items < items), readings[readings.length - 1]];
  const higher = Math.abs(last.hazard) > Math.abs(within[within.length - 1].hazard) ? last : within[within.length - 1];
  return last.items < items ? readings : [...within, { items, hazard: higher.hazard }];
}

/**
 * An item leaves the stash within a turnover, so it overflows only if an insert gives up after `stash` others did within
 * one. `life` is the sum of all hazards, and `busiest` that of the fill and its first turnover. Returns the sum of a
 * fill with no churn that would overflow at least as often.
 */
export function equivalentSum(life: number, busiest: number, stash: number): number {
  const chance = life * poissonTail(busiest, stash);
  let [low, high] = [Math.min(busiest, life), life];
  for (let halvings = 0; halvings < 40; halvings++) {
    const middle = Math.sqrt(low * high);
    if (poissonTail(middle, stash + 1) < chance || chance >= 1) low = middle;
    else high = middle;
  }
  return high;
}
