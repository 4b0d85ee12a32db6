// The pilot for a method whose trials say nothing about other loads than their own. Each run reads the upper end at one
// load, and the next load is interpolated between the nearest safe one and the nearest unsafe one.

import { highestLoad } from "../../math/theory/limit.js";
import { type LoadedTable, shapeOf } from "../../model/geometry.js";
import { FLOOR } from "../witnesses/range.js";
import { type Pilot, type PilotedMethod, type RateTally, tallyOf } from "./method.js";

/** A run is noisy, so the pilot aims at the target divided by this. */
const AIM = 1.6;
/**
 * When confirming trials miss, the pilot aims `lower` times lower, and forgets its readings within `reach` of them. Once a
 * table is confirmed, another miss loses nothing, so it aims as it did at first.
 */
const AFTER_MISS = { lower: 2, reach: 0.05 };
/** A run can judge a load whose rate is within about this factor of its own. */
const NEAR = 3;
/** While the target is not yet bracketed, the position moves by at most this, which triples the distance to the limit. */
const STRIDE = Math.log(3);
/**
 * Two readings on one side of the target give a slope, which is trusted up to this. A walk of 500 kicks has about 2.5.
 */
const STEEPEST = 4;
/** A bracket narrower than this is not divided further. */
const PRECISION = 0.02;
/**
 * If the rate at an end of the bracket is unknown or far off, a step keeps this share of the bracket away from the
 * ends.
 */
const INSET = 0.1;

/** `position` is ln((limit − load) / load), along which ln(−ln rate) is nearly straight. It rises as tables get safer. */
export interface LoadReading {
  position: number;
  /** The upper end that the confirming trials would give at that position. */
  high: number;
}

function positionOf(table: LoadedTable): number {
  return Math.log(Math.max(1e-6, (highestLoad(shapeOf(table)) * table.n) / table.items - 1));
}

function heightOf(rate: number): number {
  return Math.log(Math.max(0.1, -Math.log(rate)));
}

/** Predicts the position at which the upper end is `target`, and says whether another run could still improve that. */
export function nextPosition(readings: LoadReading[], target: number): { position: number; isSettled: boolean } {
  const sorted = readings.toSorted((a, b) => a.position - b.position);
  const safe = sorted.find(({ high }) => high <= target);
  const unsafe = sorted.findLast(({ position, high }) => high > target && position < (safe?.position ?? Infinity));
  const isNear = [safe, unsafe].some(
    (reading) => reading && Math.abs(Math.log(reading.high / target)) < Math.log(NEAR),
  );
  if (!safe || !unsafe) {
    const [nearest, next] = safe ? sorted : sorted.toReversed();
    const rise = heightOf(target) - heightOf(Math.max(FLOOR, nearest.high));
    const slope = next && (heightOf(next.high) - heightOf(nearest.high)) / (next.position - nearest.position);
    const isSettled = safe !== undefined && isNear && next !== undefined;
    // Where the rate is steep, a step from a reading that is near would gain little, and could miss.
    if (isSettled && slope > 1) return { position: nearest.position, isSettled };
    // A rate that is held up by witnesses falls far more slowly, so its steps grow until they have crossed.
    const share = slope > 1 ? 1 / Math.min(STEEPEST, slope) : isSettled ? 1 : readings.length;
    const step = Math.max(-STRIDE, Math.min(STRIDE, rise)) * share;
    return { position: nearest.position + step + (safe ? 0 : PRECISION), isSettled };
  }
  const width = safe.position - unsafe.position;
  if (width < PRECISION) return { position: safe.position, isSettled: true };
  const isKnown = unsafe.high < 1 && safe.high > FLOOR;
  const share = (heightOf(target) - heightOf(unsafe.high)) / (heightOf(safe.high) - heightOf(unsafe.high));
  const inset = isNear && isKnown ? 0 : INSET;
  const within = isKnown ? Math.max(inset, Math.min(1 - inset, share)) : 1 / 2;
  return { position: unsafe.position + within * width, isSettled: isNear && isKnown };
}

/** `foresee` takes a run of `runTrials` trials, and predicts the upper end that the confirming trials would have. */
export function bracketingPilot(
  method: PilotedMethod,
  target: number,
  { runTrials, mostRuns }: { runTrials: number; mostRuns: number },
  foresee: (run: RateTally) => number,
): Pilot {
  let readings: LoadReading[] = [];
  let margin = AIM;
  const read = (tally: RateTally, high: number): void => {
    readings.push({ position: positionOf(tally.goal), high: Math.min(1, high) });
  };
  return {
    async run(table, runner) {
      const tally = await tallyOf(method, table, runTrials, runner, "trials to search");
      read(tally, foresee(tally));
      return (items) => (items === table.items ? tally.rate : undefined);
    },
    needsRun(table, runs) {
      const wasRead = readings.some(({ position }) => position === positionOf(table));
      return runs < mostRuns && !wasRead && !nextPosition(readings, target / AIM).isSettled;
    },
    learn(confirming) {
      const { high } = confirming.rate;
      if (high > target) {
        margin *= AFTER_MISS.lower;
        readings = readings.filter(
          ({ position }) => Math.abs(position - positionOf(confirming.goal)) > AFTER_MISS.reach,
        );
      } else margin = AIM;
      read(confirming, Math.max(FLOOR, high));
    },
    expectsWithin: async (table, aim) => positionOf(table) >= nextPosition(readings, aim / margin).position,
  };
}
