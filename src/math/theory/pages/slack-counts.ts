import { binomialRow } from "../combinatorics.js";

/**
 * Take u slots, s of them marked, and r random k-slot buckets that lie within the u but not within the marked ones.
 * The buckets are slack if they cannot fill any nonempty set of unmarked slots using only buckets whose unmarked
 * slots all lie in that set. Entry [s][u − s][r] is the chance of that, for s ≤ u ≤ t. It is 0 from r = u − s on,
 * where the lists end, except that no buckets on no slots are slack.
 */
export function slackChances(k: number, t: number): number[][][] {
  const pascal = Array.from({ length: t + 1 }, (_, n) => binomialRow(n));
  const buckets = pascal.map((row) => row[k] ?? 0n);
  return buckets.map((marked, s) => {
    const choices = buckets.slice(s).map((within) => within - marked);
    return slackCounts(choices, pascal).map((counts, unmarked) =>
      counts.map((count, r) => (count === 0n ? 0 : Number(count) / Number(choices[unmarked] ** BigInt(r)))),
    );
  });
}

/**
 * Counts slack sequences B(m, r) of r buckets on m unmarked slots, where there are `choices[m]` different buckets.
 *
 * Every sequence splits uniquely into a part that fills a set and a part that is slack on the rest. Möbius inversion
 * of that split leaves only filling parts on one side, and those need m buckets, so for r < m
 *
 *     Σ_v (−1)^(m−v) C(m, v) Σ_j C(r, j) B(v, j) (choices[m] − choices[v])^(r−j) = 0.
 *
 * The terms cancel almost entirely, hence the exact integers.
 */
function slackCounts(choices: readonly bigint[], pascal: readonly bigint[][]): bigint[][] {
  const counts: bigint[][] = [[1n]];
  for (let m = 1; m < choices.length; m++) {
    const row = new Array<bigint>(m).fill(0n);
    for (let v = 0; v < m; v++) {
      const weight = (m - v) % 2 === 1 ? pascal[m][v] : -pascal[m][v];
      const others = choices[m] - choices[v];
      // Pascal's rule on `terms` yields the inner sum for r = 0, 1, … in its first entry.
      const terms = counts[v].map((count) => count * weight);
      for (let r = 0; r < m; r++) {
        row[r] += terms[0];
        const needed = Math.min(terms.length, m - r - 1);
        for (let j = 0; j < needed; j++) terms[j] = terms[j] * others + (j + 1 < terms.length ? terms[j + 1] : 0n);
      }
    }
    counts.push(row);
  }
  return counts;
}
