// The terms of the union bound over witnesses, as logarithms.
// docs/appendix/derivations.md has the argument, and these symbols.
import { logBinomial, logFactorial, logFalling } from "../logs.js";
import { memoise } from "../memoise.js";

/** m items, each with d of N aligned buckets of k slots, and a stash of s. */
export interface AlignedTable {
  d: number;
  k: number;
  N: number;
  m: number;
  s: number;
  isDistinct: boolean;
}

/** Where the two generating series of the argument are evaluated. Any positive values give a true bound. */
export interface Tilts {
  a: number;
  z: number;
}

/** Up to these numbers of buckets and draws, `inside` is exact. */
const EXACT = { buckets: 24, draws: 160 };
/** A generous bound on the relative rounding error of a sum of these logarithms. */
const ROUNDING = 1e-14;

/** ln Σ_{i≤k} y^i/i!, and the share of its last term. */
function head(k: number, y: number): { log: number; lastShare: number } {
  let [log, lastShare] = [0, 1];
  for (let i = 1; i <= k; i++) {
    const growth = (lastShare * y) / i;
    log += Math.log1p(growth);
    lastShare = growth / (1 + growth);
  }
  return { log, lastShare };
}

/** ln Σ_{i>k} a^i/i!, and the mean of i under those weights. */
function tail(k: number, a: number): { log: number; mean: number } {
  const logFirst = (k + 1) * Math.log(a) - logFactorial(k + 1);
  let log = a + Math.log1p(-Math.exp(head(k, a).log - a));
  if (a < k + 1) {
    let total = 0;
    for (let i = k + 2, term = 1; term > 1e-18; term *= a / i++) total += term;
    log = logFirst + Math.log(total);
  }
  return { log, mean: a + (k + 1) * Math.exp(logFirst - log) };
}

/** Finds where a rising function passes `target`, by bisection on a log scale. */
function solve(rising: (x: number) => number, target: number, from: number, to: number): number {
  let [low, high] = [from, to];
  while (high > low * (1 + 1e-7)) {
    const middle = Math.sqrt(low * high);
    if (rising(middle) < target) low = middle;
    else high = middle;
  }
  return high;
}

/** Entry [u][draws] is the chance that uniform draws name each of u buckets more than k times. */
const coverChances = memoise((k: number): number[][] => {
  const chances = [Array.from({ length: EXACT.draws + 1 }, (_, draws) => Number(draws === 0))];
  for (let u = 1; u <= EXACT.buckets; u++) {
    chances[u] = chances[0].map((_, draws) => {
      if (u === 1) return Number(draws > k);
      let total = 0;
      for (let own = 0, chance = (1 - 1 / u) ** draws; own <= draws; chance *= (draws - own) / ++own / (u - 1)) {
        if (own > k) total += chance * chances[u - 1][draws - own];
      }
      return total;
    });
  }
  return chances;
});

export class Terms {
  /** The log of the number of different items. */
  private readonly logKinds: number;

  constructor(readonly table: AlignedTable) {
    this.logKinds = this.logKindsOn(table.N);
  }

  /** The tilts that make the term of u buckets and j items smallest. */
  tiltsFor(u: number, j: number): Tilts {
    const { d, k, N, m } = this.table;
    const { p, q } = this.chances(u);
    const r = Math.max(0.5, m - j);
    const others = (z: number): number => z * (1 - p - (N - u) * q * head(k, q * z).lastShare);
    return { a: solve((a) => tail(k, a).mean, (d * j) / u, 1e-6, (d * j) / u), z: solve(others, r, r, 1e4 * r) };
  }

  /** The least of the bounds on one term. */
  single(u: number, j: number, { a, z }: Tilts): number {
    const { d, k, N, m } = this.table;
    const { logP, p, q } = this.chances(u);
    const r = m - j;
    const isSmall = u <= EXACT.buckets && d * j <= EXACT.draws;
    const covering = isSmall
      ? Math.log(coverChances(k)[u][d * j]) + 1e-12
      : logFactorial(d * j) + u * tail(k, a).log - d * j * Math.log(a * u);
    const inside = Math.min(0, covering - j * (this.logKindsOn(u) - d * Math.log(u)));
    const crowding = logFactorial(r) + (N - u) * (head(k, q * z).log - q * z) + z * (1 - p) - r * Math.log(z);
    const outside = r === 0 ? 0 : Math.min(r * Math.log1p(-p), crowding + ROUNDING * (z + N * (k + q * z)));
    return logBinomial(N, u) + logBinomial(m, j) + j * logP + inside + outside + this.rounding(j);
  }

  /**
   * A bound on every term, for fixed tilts, that is convex in u and j together and closest at `centre`. The concave
   * parts are replaced by their lines through `centre` and `centre` + 1, which a single column does not need.
   */
  convexBound({ a, z }: Tilts, centre: number, isColumn: boolean): (u: number, j: number) => number {
    const { d, k, N, m } = this.table;
    const partsAt = (u: number): { concave: number; crowding: number; size: number } => {
      const { p, q } = this.chances(u);
      const size = z + N * (k + 1 + q * z) + logFactorial(N);
      return { concave: logBinomial(N, u) + z * (1 - p), crowding: q * z - head(k, q * z).log, size };
    };
    const here = partsAt(centre);
    const next = isColumn ? here : partsAt(centre + 1);
    const logTail = tail(k, a).log;
    const perItem = Math.log(z) - this.logKinds - d * Math.log(a);
    return (u, j) => {
      const along = (part: "concave" | "crowding"): number => here[part] + (u - centre) * (next[part] - here[part]);
      const ofBuckets = along("concave") - (N - u) * along("crowding") + u * logTail;
      const ofItems = logFactorial(m) - m * Math.log(z) + logFactorial(d * j) - logFactorial(j) + j * perItem;
      return ofBuckets + ofItems + this.rounding(j) + ROUNDING * next.size * (1 + Math.abs(u - centre));
    };
  }

  private logKindsOn(buckets: number): number {
    const { d, isDistinct } = this.table;
    return isDistinct ? logFalling(buckets, d) : d * Math.log(buckets);
  }

  private chances(u: number): { logP: number; p: number; q: number } {
    const { d, isDistinct } = this.table;
    const logP = this.logKindsOn(u) - this.logKinds;
    // q is p(u + 1) − p(u), written so that nothing cancels.
    const growth = isDistinct ? d / (u - d + 1) : Math.expm1(d * Math.log1p(1 / u));
    return { logP, p: Math.exp(logP), q: Math.exp(logP + Math.log(growth)) };
  }

  private rounding(j: number): number {
    const { d, N, m } = this.table;
    return ROUNDING * (100 + 4 * logFactorial(m) + logFactorial(N) + 2 * logFactorial(d * j) + j * this.logKinds);
  }
}
