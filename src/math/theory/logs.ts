// Counts and chances as natural logarithms, for those that no double holds.

const TABULATED = 64;
const SMALL_FACTORIALS = [0];
for (let n = 1; n < TABULATED; n++) SMALL_FACTORIALS.push(SMALL_FACTORIALS[n - 1] + Math.log(n));

/** Stirling's series, whose next term is below 1e-15 from 64 on. */
export function logFactorial(n: number): number {
  if (n < TABULATED) return SMALL_FACTORIALS[n];
  const series = (1 / 12 - (1 / 360 - 1 / (1260 * n * n)) / (n * n)) / n;
  return n * Math.log(n) - n + 0.5 * Math.log(2 * Math.PI * n) + series;
}

/** n·(n − 1)·…, with r factors. A few factors of a huge n are multiplied out, since the factorials would cancel. */
export function logFalling(n: number, r: number): number {
  if (r > n) return -Infinity;
  if (r > 256) return logFactorial(n) - logFactorial(n - r);
  let total = 0;
  for (let i = 0; i < r; i++) total += Math.log(n - i);
  return total;
}

export function logBinomial(n: number, r: number): number {
  if (r < 0 || r > n) return -Infinity;
  const fewer = Math.min(r, n - r);
  return logFalling(n, fewer) - logFactorial(fewer);
}

export function logAdd(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}

export function logSum(logs: number[]): number {
  return logs.reduce(logAdd, -Infinity);
}
