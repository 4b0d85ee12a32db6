import { logFactorial } from "./logs.js";

export function poissonChance(mean: number, count: number): number {
  return count === 0 ? Math.exp(-mean) : Math.exp(count * Math.log(mean) - mean - logFactorial(count));
}

/** The chance of `least` or more. The side away from the mean is summed, so a small tail keeps its digits. */
export function poissonTail(mean: number, least: number): number {
  if (least <= 0 || mean === Infinity) return 1;
  const isUpper = mean < least;
  let total = 0;
  let count = isUpper ? least : least - 1;
  for (let term = poissonChance(mean, count); !(term <= 1e-17 * total); ) {
    total += term;
    if (Number.isNaN(term)) break;
    term *= isUpper ? mean / ++count : count-- / mean;
  }
  return isUpper ? total : 1 - total;
}
