import { drawnFingerprintsOf, type LoadedTable } from "../../model/geometry.js";
import { significant } from "../../results/rows/cells.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { bucketsFor, fillGrowing, type Grown, type Growth, MOST_SUB_FILTERS, STAND_IN_SLOTS } from "./growth.js";

/** Here `n` is the number of slots in the first sub-filter. */
export type ChainTable = LoadedTable & { expansion: number };

/** A fill that would take more work than this, which is about one full-size trial, uses a stand-in. */
const MOST_COUNTED_WORK = 1.5e6;
/** A stand-in has at least `fewestBuckets`. It allows at most `mostKicks`, which then stand for any higher limit. */
const STAND_IN = { fewestBuckets: 64, mostKicks: 2000 };
/**
 * The measured work of an insert, of a look at one more sub-filter, of a kick that is undone, and of adding up a
 * stand-in's hazard for one insert.
 */
const WORK = { insert: 0.3, look: 0.03, kick: 0.06, hazard: 1 };
/** A filter that cannot grow is full after about this many inserts for each slot. */
const INSERTS_TO_FILL = 12;

export function chainWork({ k, maxKicks, buckets, expansion, items, mostBuckets }: Growth): number {
  const slots = Math.min(buckets, mostBuckets) * k;
  const fills = items / (buckets * k);
  if (expansion === 0)
    return slots * Math.min(fills, INSERTS_TO_FILL) * (WORK.insert + Number(fills > 0.6) * maxKicks * WORK.kick) + 50;
  const subFilters = Math.min(
    MOST_SUB_FILTERS,
    1 + (expansion === 1 ? fills : Math.log2(1 + fills) / Math.log2(expansion)),
  );
  const inserts = Math.min(
    expansion === 1 ? slots * fills : items,
    subFilters * mostBuckets * k,
    expansion === 1 ? subFilters * slots : Infinity,
  );
  const isScaled = Math.max(buckets, expansion > 1 ? items / k : 0) > mostBuckets;
  return (
    inserts * (WORK.insert + subFilters * WORK.look + Number(isScaled) * WORK.hazard) +
    subFilters * maxKicks * WORK.kick +
    50
  );
}

/**
 * Chooses what to simulate: the real filter if that is quick, and else a stand-in. A sub-filter that could never be a
 * quarter full is scaled down in either case.
 */
export function growthOf(table: ChainTable): Growth {
  const { k, n, items, expansion } = table;
  const fingerprints = drawnFingerprintsOf(table);
  const mostBuckets = bucketsFor(Math.max(STAND_IN_SLOTS, 4 * items), k);
  const counted = { k, maxKicks: Number(table.maxKicks), fingerprints, buckets: n / k, expansion, items, mostBuckets };
  if (chainWork(counted) <= MOST_COUNTED_WORK) return counted;
  const scaled = {
    ...counted,
    maxKicks: Math.min(counted.maxKicks, STAND_IN.mostKicks),
    mostBuckets: bucketsFor(STAND_IN_SLOTS, k),
  };
  while (expansion === 0 && scaled.mostBuckets > STAND_IN.fewestBuckets && chainWork(scaled) > MOST_COUNTED_WORK)
    scaled.mostBuckets /= 2;
  return scaled;
}

export const trialOf: TrialMaker<ChainTable & { kind: string }> = ([table]) => {
  const growth = growthOf(table);
  return (key): Grown[] => {
    const grown = fillGrowing(growth, key);
    return [
      {
        ...grown,
        equivalent: significant(grown.equivalent, 12),
        isScaled: grown.isScaled || growth.maxKicks !== table.maxKicks,
      },
    ];
  };
};
