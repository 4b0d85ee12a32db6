// Where K has no saddle, no one size of large witness stands out. Each size then gets Chernoff's bound at a tilt of its
// own, and the worst is taken. That errs high by some bits, and is mostly far below the small witnesses.
import { negativeEnd, type Sample } from "../solvers.js";
import { exponentAt, itemWeights, type PagedItems, type TiltedShare, type ValueAndSlope } from "./exponent.js";
import { GREATEST_TILT, NEGLIGIBLE_LOG } from "./tail.js";

/** The step between the sizes that are tried, in ln(p / (1 − p)), where p is the witness's share of the buckets. */
const SIZE_STEP = 0.25;
/**
 * No smaller share is tried. Each bucket of such a witness costs nine bits or more, and a large witness has over a
 * dozen.
 */
const LEAST_SHARE = 1e-4;
const TILT_STEP = 1;
/** Both the demand and the tilt minimise the bound, so an error in either only loosens it, and by its square. */
const PRECISION = 1e-4;
const DEMANDS = { least: 1e-3, most: 300 };

function sampleOf(f: (x: number) => number, at: number): Sample {
  return { at, value: f(at) };
}

/** The exponent at the demand under which the pages leave the share `point.outside` of their buckets outside. */
function exponentOf(items: PagedItems, point: TiltedShare): ValueAndSlope {
  const shortfall = (logDemand: number): number => point.outside - items.page(Math.exp(logDemand), point.tilt).served;
  const ends = [sampleOf(shortfall, Math.log(DEMANDS.least)), sampleOf(shortfall, Math.log(DEMANDS.most))] as const;
  const isBetween = ends[0].value < 0 && ends[1].value >= 0;
  const demand = Math.exp(isBetween ? negativeEnd(shortfall, ends, () => PRECISION) : ends[+(ends[0].value < 0)].at);
  return exponentAt(items, point, demand, items.page(demand, point.tilt));
}

/** The least bound for one size, as a logarithm, and the items that such a witness holds. */
function boundFor(items: PagedItems, outside: number, least: number): { log: number; confined: number } {
  let best = { log: 0, tilt: 0 };
  const overshoot = (tilt: number): number => {
    const { value, slope } = exponentOf(items, { outside, tilt });
    if (value - tilt * least < best.log) best = { log: value - tilt * least, tilt };
    return slope - least;
  };
  let last = { at: 0, value: -Infinity };
  while (last.value < 0 && last.at < GREATEST_TILT && best.log > 2 * NEGLIGIBLE_LOG) {
    const next = sampleOf(overshoot, last.at + TILT_STEP);
    if (next.value >= 0) negativeEnd(overshoot, [last, next], () => PRECISION);
    last = next;
  }
  const { escaping, z } = itemWeights(items.d, { outside, tilt: best.tilt });
  return { log: best.log, confined: last.value < 0 ? Infinity : (items.m * (1 - escaping)) / z };
}

/** The chance of a surplus of `least` or more, in a witness that holds at least `fewestItems`. */
export function tailBySize(items: PagedItems, least: number, fewestItems: number): number {
  const { n, m } = items;
  // A witness has fewer slots than the table has items, and no greater share of the buckets than of the slots.
  const slots = Math.min(m - least, n - 0.5);
  let worst = -Infinity;
  let larger: { log: number; confined: number } | undefined;
  for (let odds = slots / (n - slots); odds > LEAST_SHARE; odds *= Math.exp(-SIZE_STEP)) {
    const bound = boundFor(items, 1 / (1 + odds), least);
    if (bound.confined < fewestItems) {
      const share = larger ? (fewestItems - bound.confined) / (larger.confined - bound.confined) : 0;
      return Math.exp(Math.max(worst, bound.log + share * ((larger?.log ?? 0) - bound.log)));
    }
    worst = Math.max(worst, bound.log);
    larger = bound;
  }
  return Math.exp(worst);
}
