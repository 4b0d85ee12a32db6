// Fills a filter that grows. If it is too large to simulate, a stand-in is filled, in which each bucket and item stands
// for many. The real sub-filter would give up that many times as often, so the missing give-ups are drawn from their
// hazard.

import { Random } from "../../failure/witnesses/random.js";
import { memoise } from "../../math/theory/memoise.js";
import { type Key, trialKey } from "../../model/keys.js";
import { sum } from "../../support/collections.js";
import { GrowingFilter, type GrowingShape, type SubFilter } from "./growing-filter.js";

/** Once a filter has this many sub-filters, Redis refuses every add. */
export const MOST_SUB_FILTERS = 32;
/** The slots of a stand-in's newest sub-filter. */
export const STAND_IN_SLOTS = 2 ** 16;
/** The hazard is added up after each batch of inserts, which is this share of the stand-in's slots. */
const STEP = 1 / 64;
/**
 * The chance of giving up is counted in `fills` fills, at `loads` levels of load. A fill ends after `each` give-ups,
 * but the first goes on to `first` of them, to reach high loads. A point of the curve needs `perPoint` give-ups.
 */
const COUNTED = { fills: 150, each: 8, first: 2000, loads: 128, perPoint: 40 };
/**
 * At a low load, a walk gives up only if it circles. With k=2, counts were this many times the rate of circles between
 * just two buckets.
 */
const LONGER_CIRCLES = 1.7;

export interface Growth extends GrowingShape {
  /** The buckets of the first sub-filter. */
  buckets: number;
  /** Each new sub-filter is this many times as large as the last. It is a power of two, or 0 for no growth. */
  expansion: number;
  items: number;
  /** A sub-filter with more buckets than this is simulated by a stand-in of this many. */
  mostBuckets: number;
}

/** How one fill ended. */
export interface Grown {
  subFilters: number;
  slots: number;
  stored: number;
  /** The number of items that would give as many false positives in the first sub-filter alone. */
  equivalent: number;
  isScaled: boolean;
}

export function bucketsFor(slots: number, k: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(Math.floor(slots / k))));
}

/** Returns rising loads, each with the share of the walks that gave up at that load. */
const countGiveUps = memoise((k: number, maxKicks: number, fingerprints: number): [load: number, chance: number][] => {
  const buckets = bucketsFor(STAND_IN_SLOTS, k);
  const counts = Array.from({ length: COUNTED.loads + 1 }, () => ({ walks: 0, giveUps: 0 }));
  for (let fill = 0; fill < COUNTED.fills; fill++) {
    const filter = new GrowingFilter({ k, maxKicks, fingerprints }, trialKey(Int32Array.of(1, 2, 3, 4), fill), buckets);
    const [subFilter] = filter.subFilters;
    for (let left = fill === 0 ? COUNTED.first : COUNTED.each; left > 0; ) {
      const [count, before] = [counts[Math.floor((COUNTED.loads * subFilter.items) / (buckets * k))], filter.walks];
      if (!filter.insert()) {
        filter.skip();
        count.giveUps++;
        left--;
      }
      count.walks += filter.walks - before;
    }
  }
  // Neighbouring loads are pooled until they have enough give-ups. A pool's load is the mean load of its give-ups.
  const points: [number, number][] = [];
  let pool = { walks: 0, giveUps: 0, loads: 0 };
  for (const [index, { walks, giveUps }] of counts.entries()) {
    if (pool.giveUps + giveUps === 0) continue;
    pool = { walks: pool.walks + walks, giveUps: pool.giveUps + giveUps, loads: pool.loads + giveUps * (index + 0.5) };
    if (pool.giveUps < COUNTED.perPoint * 2 ** Math.min(2, points.length)) continue;
    points.push([pool.loads / pool.giveUps / COUNTED.loads, pool.giveUps / pool.walks]);
    pool = { walks: 0, giveUps: 0, loads: 0 };
  }
  return points;
});

/**
 * The chance that a walk gives up at a load of the newest sub-filter. The counted points are joined, and extended to
 * lower loads, by straight lines on log scales.
 */
function giveUpChance({ k, maxKicks, fingerprints }: GrowingShape, load: number): number {
  const points = countGiveUps(k, maxKicks, fingerprints);
  const above = points.findIndex(([at]) => at > load);
  if (above < 0) return 1;
  if (points.length < 2) return points[0][1] * (load / points[0][0]) ** (2 * k);
  const [[from, low], [to, high]] = points.slice(Math.max(0, above - 1));
  const joined = low * (load / from) ** Math.max(0, Math.log(high / low) / Math.log(to / from));
  // A circle between two buckets takes every second slot if k is even, and else all. Each occupant must share the offset.
  return Math.max(joined, LONGER_CIRCLES * fingerprints ** -(k % 2 === 0 ? k : 2 * k));
}

/** Divides a sub-filter's buckets by `factor`. It keeps the first ones, which are a fair sample. */
function shrink(subFilter: SubFilter, factor: number): void {
  subFilter.used = subFilter.used.subarray(0, Math.max(1, subFilter.used.length / factor));
  subFilter.items = sum(subFilter.used);
}

export function fillGrowing(growth: Growth, key: Key): Grown {
  const { k, items, expansion, mostBuckets } = growth;
  const filter = new GrowingFilter(growth, key, Math.min(growth.buckets, mostBuckets));
  const { subFilters } = filter;
  const random = new Random(key, -1);
  /** The number of buckets that each sub-filter really has, with the newest first. */
  const real = [growth.buckets];
  const scaleOf = (age: number): number => real[age] / subFilters[age].used.length;
  let [offered, stored] = [0, 0];

  /** Fills the newest sub-filter, and returns true if an insert gave up while items were still to come. */
  const fillNewest = (): boolean => {
    const [[newest], scale] = [subFilters, scaleOf(0)];
    const slots = newest.used.length * k;
    let hazardLeft = -Math.log1p(-random.fraction());
    while (offered < items && (expansion > 0 || newest.items < slots)) {
      const inserts = Math.ceil(Math.min(slots * STEP, (items - offered) / scale));
      for (let done = 0; done < inserts; done++) {
        if (filter.insert()) stored += scale;
        else if (expansion > 0) return true;
        else filter.skip();
        offered += scale;
      }
      if (scale === 1 || expansion === 0) continue;
      const load = (newest.items - inserts / 2) / slots;
      hazardLeft -= (scale - 1) * inserts * filter.blockedShare ** 2 * giveUpChance(growth, Math.max(STEP, load));
      if (hazardLeft < 0) return offered < items;
    }
    return false;
  };

  while (subFilters.length < MOST_SUB_FILTERS && fillNewest()) {
    const before = scaleOf(0);
    real.unshift(real[0] * expansion);
    const buckets = Math.min(real[0], mostBuckets);
    if (real[0] / buckets > before) for (const subFilter of subFilters) shrink(subFilter, real[0] / buckets / before);
    filter.grow(buckets);
    // The add that made it grow is stored, even in the last sub-filter that there can be.
    filter.insert();
    [offered, stored] = [offered + 1, stored + 1];
  }
  // A stand-in's counts are whole multiples of its scale, so they are fitted to the items that were really stored.
  const held = subFilters.map((subFilter, age) => subFilter.items * scaleOf(age));
  const reallyStored = stored >= offered ? Math.min(items, stored) : Math.min(stored, (stored * items) / offered);
  const equivalent = (reallyStored * sum(held.map((count, age) => (count * growth.buckets) / real[age]))) / sum(held);
  return {
    subFilters: real.length,
    slots: sum(real) * k,
    stored: Math.round(reallyStored),
    equivalent,
    isScaled: scaleOf(0) > 1,
  };
}
