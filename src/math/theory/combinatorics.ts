/** C(n, 0), …, C(n, n), exactly. */
export function binomialRow(n: number): bigint[] {
  const row = [1n];
  for (let i = 1; i <= n; i++) row.push((row[i - 1] * BigInt(n - i + 1)) / BigInt(i));
  return row;
}

/** C(n, r) in floating point: exact while r·C(n, r) is below 2^53, and 0 where r > n. */
export function binomial(n: number, r: number): number {
  if (r > n) return 0;
  let product = 1;
  for (let i = 1; i <= r; i++) product = (product * (n - r + i)) / i;
  return product;
}

/** The chances that a Poisson variable is 0, 1, …, count − 1. All underflow to 0 once the mean passes 745. */
export function poissonHead(mean: number, count: number): number[] {
  const chances: number[] = [];
  for (let j = 0, chance = Math.exp(-mean); j < count; j++, chance *= mean / j) chances.push(chance);
  return chances;
}
