import { negativeEnd, peakValue, type Sample } from "../solvers.js";
import type { Exponent } from "./exponent.js";

/** Bounds are rounded down to a multiple of 1/STEPS, so that the solver's own error does not raise them. */
const STEPS = 1e8;
const LOAD_TOLERANCE = 1e-11;

/** Sets closer than this to the load change the exponent by less than the tolerance. */
const SMALLEST_SPARE = 1e-13;
/** Below this multiple of 1 − load the set hardly changes, and the exponent is concave in load − x: one peak at most. */
const CONCAVE_SPARE = 0.01;
const LINEAR_STEP = 0.04;
const GEOMETRIC_STEP = 3;
const PEAK_WIDTH = 1e-4;

/** The largest load at which the exponent is negative for every share x of the slots with smallest ≤ x < load. */
export function safeLoad(exponent: Exponent, smallest: number): number {
  // In ln(1 − load), and relative to 1 − load, the worst exponent is nearly linear however close to 1 the bound is.
  const worstAt = (logRoom: number): number =>
    worstExponent(exponent, smallest, -Math.expm1(logRoom)) / Math.exp(logRoom);
  const sample = (load: number): Sample => ({ at: Math.log1p(-load), value: worstAt(Math.log1p(-load)) });

  const highest = 1 - 1 / STEPS;
  const high = sample(highest);
  if (high.value < 0) return highest;
  const low = sample(smallest + 1 / STEPS);
  const load =
    low.value < 0
      ? -Math.expm1(negativeEnd(worstAt, [low, high], (logRoom) => LOAD_TOLERANCE / Math.exp(logRoom)))
      : smallest;
  return Math.floor(load * STEPS) / STEPS;
}

/**
 * The exponent can peak at the smallest sets, in the middle and within a hair of the load, all at once. So scan
 * load − x, evenly at first and then geometrically, and climb every peak that the scan shows.
 */
function worstExponent(exponent: Exponent, smallest: number, load: number): number {
  const at = (logSpare: number): number => exponent(load - Math.exp(logSpare), load);
  const logSpares: number[] = [];
  const values: number[] = [];
  for (let spare = load - smallest, previous = -Infinity; spare > SMALLEST_SPARE; ) {
    const value = at(Math.log(spare));
    logSpares.push(Math.log(spare));
    values.push(value);
    if (value < previous && spare < CONCAVE_SPARE * (1 - load)) break;
    previous = value;
    spare = Math.max(spare - LINEAR_STEP, spare / GEOMETRIC_STEP);
  }

  let worst = Math.max(...values);
  for (const [i, value] of values.entries()) {
    const before = Math.max(i - 1, 0);
    const after = Math.min(i + 1, values.length - 1);
    if (value >= values[before] && value >= values[after]) {
      worst = Math.max(worst, peakValue(at, logSpares[after], logSpares[before], PEAK_WIDTH));
    }
  }
  return worst;
}
