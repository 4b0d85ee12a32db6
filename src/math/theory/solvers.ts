const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The largest value of a function with one peak in [low, high], by golden-section search to `width`. */
export function peakValue(f: (x: number) => number, low: number, high: number, width: number): number {
  let [near, far] = [low, high];
  let best = near + GOLDEN * (far - near);
  let bestValue = f(best);
  // Invariant: `best` is the golden point of the interval that is closer to `far`.
  while (Math.abs(far - near) > width) {
    const probe = near + GOLDEN * (best - near);
    const value = f(probe);
    if (value > bestValue) [far, best, bestValue] = [best, probe, value];
    else [near, far] = [far, probe];
  }
  return bestValue;
}

export interface Sample {
  at: number;
  value: number;
}

/**
 * Narrows a sign change of f to the width that `widthAt` asks for, and returns the end at which f is negative.
 * Chandrupatla's method: inverse quadratic interpolation where the last three samples allow it, else bisection.
 */
export function negativeEnd(
  f: (x: number) => number,
  ends: readonly [Sample, Sample],
  widthAt: (x: number) => number,
): number {
  let [newest, opposite] = ends;
  let fraction = 0.5;
  for (;;) {
    const margin = widthAt(newest.at) / Math.abs(opposite.at - newest.at) / 2;
    if (!(margin < 0.5)) return newest.value < 0 ? newest.at : opposite.at;
    const at = newest.at + Math.min(1 - margin, Math.max(margin, fraction)) * (opposite.at - newest.at);
    const sample = { at, value: f(at) };
    const sameSide = sample.value < 0 === newest.value < 0;
    const dropped = sameSide ? newest : opposite;
    if (!sameSide) opposite = newest;
    newest = sample;
    fraction = nextFraction(newest, opposite, dropped);
  }
}

function nextFraction(a: Sample, b: Sample, c: Sample): number {
  const position = (a.at - b.at) / (c.at - b.at);
  const height = (a.value - b.value) / (c.value - b.value);
  if (!(height ** 2 < position && (1 - height) ** 2 < 1 - position)) return 0.5;
  const towardsB = (a.value / (b.value - a.value)) * (c.value / (b.value - c.value));
  const towardsC = (a.value / (c.value - a.value)) * (b.value / (c.value - b.value));
  return towardsB + (towardsC * (c.at - a.at)) / (b.at - a.at);
}
