import { meanHalfWidth } from "../stats/intervals.js";
import { MINOR_SHARE } from "./estimate.js";

/**
 * The 95% interval for the mean of some repeats. Their values are skewed to the right, so Student's interval is laid
 * on a log scale, and is longer above by its own square. The upper end also allows for a minor part that the roulette
 * let no repeat see. NaN for one repeat.
 */
export function estimateInterval({ mean, sd, count }: { mean: number; sd: number; count: number }): [number, number] {
  const relative = meanHalfWidth(sd, count) / (mean || 1) + 1e-6;
  const high = mean * (Math.exp(relative + relative ** 2) + (3 * MINOR_SHARE) / count);
  return [Math.min(1, mean * Math.exp(-relative)), Math.min(1, high)];
}
