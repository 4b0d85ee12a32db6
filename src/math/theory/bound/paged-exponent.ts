import { badSetRate, type Exponent, missChance, type Reach } from "./exponent.js";
import { type Profile, ProfileFamily, type Tilt } from "./profile.js";

const MAX_STEPS = 200;
const MAX_HALVINGS = 40;
/** A climb starts from the nearest of this many recent peaks, if their sets differ in size by less than NEARBY. */
const REMEMBERED = 100;
const NEARBY = 0.05;
/** The exponent near full load is about as small as 1 − x, so tolerances on it are relative to that. */
const RELATIVE_TOLERANCE = 1e-12;
const ROUNDING = 1e-15;

/**
 * ln c9 at the worst page profile of each size. `fewestCounted` is where the sum in the paper's p1 starts.
 * The separate peaks of c9 lie at different sizes, so at one size a single climb finds the top.
 */
export function pagedExponent(d: number, k: number, t: number, fewestCounted: number): Exponent {
  const family = new ProfileFamily(k, t, fewestCounted);
  // This tilt favours full pages, so a climb from it never starts where p_hit is 0 and has no gradient.
  const neutral: Tilt = { gap: 0, outside: -d * t, farOutside: 0 };
  // The peaks that were found are kept, since the search comes back to nearly the same sizes at load after load.
  const peaks: { x: number; load: number; tilt: Tilt }[] = [];

  return (x: number, load: number): number => {
    const exponentOf = (profile: Profile): number => profile.entropy + badSetRate(d, x, load, profile);
    const tolerance = RELATIVE_TOLERANCE * (1 - x) + ROUNDING;
    const distanceTo = (top: { x: number; load: number }): number =>
      Math.abs(top.x - x) < NEARBY
        ? Math.abs(top.x - x) / (1 - x) + Math.abs(top.load - top.x - (load - x)) / (load - x)
        : Infinity;
    let start = { distance: Infinity, tilt: neutral };
    for (let index = Math.max(0, peaks.length - REMEMBERED); index < peaks.length; index++) {
      const distance = distanceTo(peaks[index]);
      if (distance <= start.distance && distance < Infinity) start = { distance, tilt: peaks[index].tilt };
    }
    let profile = family.withShare(x, start.tilt);
    let value = exponentOf(profile);

    for (let step = 0; step < MAX_STEPS; step++) {
      const { move, gain } = newtonStep(d, t, x, load, profile);
      const length = Math.max(Math.abs(move.outside), Math.abs(move.farOutside));
      // A long step may bring in a kind of page that is too rare yet to show any gain.
      if (gain < tolerance && length < 1) break;

      let improved = false;
      let scale = Math.min(1, (d * t * 2 ** step) / length);
      for (let halving = 0; halving < MAX_HALVINGS && !improved; halving++, scale /= 2) {
        const trial = family.withShare(x, moved(profile, move, scale));
        const trialValue = exponentOf(trial);
        improved = trialValue > value - tolerance;
        if (improved) [profile, value] = [trial, trialValue];
      }
      if (!improved) break;
    }
    peaks.push({ x, load, tilt: profile.tilt });
    return value;
  };
}

/** The tilt after a step, with the first-order change in `gap` that keeps the set's size. */
function moved({ tilt, perGap }: Profile, move: Reach, scale: number): Tilt {
  return {
    gap: tilt.gap - scale * (move.outside * perGap.outside + move.farOutside * perGap.farOutside),
    outside: tilt.outside + scale * move.outside,
    farOutside: tilt.farOutside + scale * move.farOutside,
  };
}

/**
 * At the top the tilt equals t times the gradient of `badSetRate`. This is a Gauss–Newton step towards that, with
 * its first-order gain. It keeps only the curvature of the two logarithms, which is negative, so it points uphill.
 */
function newtonStep(d: number, t: number, x: number, load: number, profile: Profile): { move: Reach; gain: number } {
  const { outside, farOutside, spread, tilt } = profile;
  const inside = 1 - outside;
  const miss = missChance(d, profile);
  const logMissByOutside = (d * (d - 1) * inside ** (d - 2) * (outside - farOutside)) / miss;
  const logMissByFar = (d * inside ** (d - 1)) / miss;
  const hitWeight = t * x * d;
  const missWeight = t * (load - x);

  const residualOutside = missWeight * logMissByOutside - hitWeight / inside - tilt.outside;
  const residualFar = missWeight * logMissByFar - tilt.farOutside;
  const curveOutside = missWeight * logMissByOutside ** 2 + hitWeight / inside ** 2;
  const curveBoth = missWeight * logMissByOutside * logMissByFar;
  const curveFar = missWeight * logMissByFar ** 2;

  // Solve (I + curve·spread)·move = residual.
  const m11 = 1 + curveOutside * spread.outside + curveBoth * spread.both;
  const m12 = curveOutside * spread.both + curveBoth * spread.farOutside;
  const m21 = curveBoth * spread.outside + curveFar * spread.both;
  const m22 = 1 + curveBoth * spread.both + curveFar * spread.farOutside;
  const determinant = m11 * m22 - m12 * m21;
  const move = {
    outside: (m22 * residualOutside - m12 * residualFar) / determinant,
    farOutside: (m11 * residualFar - m21 * residualOutside) / determinant,
  };
  const gain =
    residualOutside * (spread.outside * move.outside + spread.both * move.farOutside) +
    residualFar * (spread.both * move.outside + spread.farOutside * move.farOutside);
  return { move, gain: gain / t };
}
