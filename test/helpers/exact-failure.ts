/**
 * The exact chance that m items do not fit N aligned buckets of k slots and a stash, in big integers.
 *
 * Take u buckets of which s are set aside, and r items that lie within the u but not within the s. They split uniquely
 * into a part that fills some v − s of the other buckets, counted by `filling`, and a rest that can fill none, counted
 * by `slack`. Fewer than k(u − s) items cannot fill all, and that many or more cannot be slack, so at each r one of
 * the two is 0 and the split gives the other.
 */
export function exactFailure({ d, k, n, items: m, stash, hashing }) {
  const N = n / k;
  const pascal = [[1n]];
  for (let row = 1; row <= Math.max(N, m); row++) {
    pascal.push(Array.from({ length: row + 1 }, (_, i) => (pascal[row - 1][i - 1] ?? 0n) + (pascal[row - 1][i] ?? 0n)));
  }
  const kinds = (u) => (hashing === "distinct" ? (pascal[u][d] ?? 0n) : BigInt(u) ** BigInt(d));
  const none = pascal[m].map((_, r) => (r === 0 ? 1n : 0n));
  const memo = new Map();
  const counts = (s, u) => {
    if (s === u) return { filling: none, slack: none };
    if (memo.has(`${s} ${u}`)) return memo.get(`${s} ${u}`);
    const rest = none.map((_, r) => (kinds(u) - kinds(s)) ** BigInt(r));
    for (let v = s + 1; v < u && k * (v - s) <= m; v++) {
      const [{ filling }, { slack }] = [counts(s, v), counts(v, u)];
      for (let r = 0; r <= m; r++) {
        let sum = 0n;
        for (let j = Math.max(k * (v - s), r - k * (u - v) + 1); j <= r; j++)
          sum += pascal[r][j] * filling[j] * slack[r - j];
        rest[r] -= pascal[u - s][v - s] * sum;
      }
    }
    const isSlack = (r) => r < k * (u - s);
    const found = {
      filling: rest.map((count, r) => (isSlack(r) ? 0n : count)),
      slack: rest.map((count, r) => (isSlack(r) ? count : 0n)),
    };
    return memo.set(`${s} ${u}`, found).get(`${s} ${u}`);
  };
  let failing = 0n;
  for (let v = 1; v <= N; v++) {
    for (let j = k * v + stash + 1; j <= m; j++) {
      failing += pascal[N][v] * pascal[m][j] * counts(0, v).filling[j] * counts(v, N).slack[m - j];
    }
  }
  return Number((failing << 400n) / kinds(N) ** BigInt(m)) * 2 ** -400;
}
