/** A search of all page profiles that shares no code or parametrisation with the solver. */
export interface Problem {
  d: number;
  k: number;
  t: number;
  /** Where the sum in p1 starts: k as printed, k − 1 for the tight bound. */
  firstCounted: number;
}

/** Σ â_i·ln(C(t,i)/â_i)/t, then x, then the sums inside p_hit and p1. */
type Sums = [number, number, number, number];

export function choose(n: number, r: number): number {
  return r < 0 || r > n ? 0 : r === 0 ? 1 : (choose(n - 1, r - 1) * n) / r;
}

/** The largest ln c9 that random transfers of mass between page kinds reach, from sparse, full and mixed starts. */
export function searchSimplex({ d, k, t, firstCounted }: Problem, load: number, moves: number): number {
  const x1 = Math.exp(-(k + 1) / (d * k - k - 1));
  const kinds = Array.from({ length: t + 1 }, (_, i) => ({
    logWays: Math.log(choose(t, i)),
    inside: choose(i, k) / choose(t, k),
    oneOutside: i < firstCounted ? 0 : ((t - i) * choose(i, k - 1)) / choose(t, k),
  }));
  const add = (sums: Sums, i: number, share: number, sign: number): void => {
    if (share > 0) sums[0] += (sign * share * (kinds[i].logWays - Math.log(share))) / t;
    sums[1] += (sign * share * i) / t;
    sums[2] += sign * share * kinds[i].inside;
    sums[3] += sign * share * kinds[i].oneOutside;
  };
  const logC9 = ([entropy, x, inside, oneOutside]: Sums): number => {
    if (x < x1 || x >= load) return -Infinity;
    const hit = inside ** d;
    const p1 = d * oneOutside * inside ** (d - 1);
    return entropy + (load - x) * Math.log((load / (load - x)) * (1 - p1 - hit)) + x * Math.log((load / x) * hit);
  };

  const random = uniformStream();
  const anyKind = (): number => Math.floor(random() * (t + 1));
  const climb = (shares: number[]): number => {
    let sums: Sums = [0, 0, 0, 0];
    for (const [i, share] of shares.entries()) add(sums, i, share, 1);
    let best = logC9(sums);
    for (let move = 0; move < moves; move++) {
      const [a, b, c] = [anyKind(), anyKind(), anyKind()];
      if (a === b || b === c || a === c) continue;
      // Half of the moves keep x, which lets the search slide along the edges x = x1 and x = load.
      const weights = move % 2 === 0 ? [1, -1, 0] : [1, (c - a) / (b - c), (a - b) / (b - c)];
      const amount = (random() - 0.5) * (shares[a] + 1e-3 * shares[b]) * 4 * 1e-4 ** random();
      const next = [a, b, c].map((i, j) => shares[i] + amount * weights[j]);
      if (next.some((share) => share < 0)) continue;
      const trial: Sums = [...sums];
      for (const [j, i] of [a, b, c].entries()) {
        add(trial, i, shares[i], -1);
        add(trial, i, next[j], 1);
      }
      const value = logC9(trial);
      if (value > best) [best, sums, shares[a], shares[b], shares[c]] = [value, trial, ...next];
    }
    return best;
  };

  let worst = -Infinity;
  for (const position of [0.01, 0.3, 0.7, 0.95]) {
    const x = x1 + position * (load - x1);
    for (const sparse of [0.02 * x, 0.5 * x, x]) {
      const full = (x - sparse) / (1 - sparse);
      const shares = kinds.map((_, i) => (1 - full) * choose(t, i) * sparse ** i * (1 - sparse) ** (t - i));
      shares[t] += full;
      worst = Math.max(worst, climb(shares));
    }
  }
  return worst;
}

/** Lehmer's generator with Park and Miller's constants. */
function uniformStream(): () => number {
  let state = 1;
  return (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}
