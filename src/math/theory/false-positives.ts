// A filter takes a new key for one that it holds if they have the same fingerprint and the same pair of anchors.
import { anchorsOf, fingerprintsOf, type Geometry } from "../../model/geometry.js";

type LoadedFilter = Geometry & { items: number };

/** Below this many expected matches, a sum of small differences is taken from its series. */
const FEW_MATCHES = 1e-4;

/**
 * Averages `valueAt` over new keys, by their chance to match one item. That chance is half for a key whose anchors
 * coincide.
 */
function overKeys(filter: Geometry, valueAt: (chance: number) => number): number {
  const anchors = anchorsOf(filter);
  const single = 1 / (anchors * fingerprintsOf(filter));
  return (1 - 1 / anchors) * valueAt(Math.min(1, 2 * single)) + valueAt(single) / anchors;
}

function anyMatch(chance: number, items: number): number {
  return -Math.expm1(items * Math.log1p(-chance));
}

export function falsePositiveRate(filter: LoadedFilter): number {
  return overKeys(filter, (chance) => anyMatch(chance, filter.items));
}

/** How many of the items, all different, would be turned away by a filter that inserts only what it does not find. */
export function falseDuplicates(filter: LoadedFilter): number {
  const { items } = filter;
  return overKeys(filter, (chance) =>
    chance * items < FEW_MATCHES
      ? ((chance * items * (items - 1)) / 2) * (1 - (chance * (items - 2)) / 3)
      : Math.max(0, items - anyMatch(chance, items) / chance),
  );
}

/** The bits per item of a Bloom filter with the best number of hash functions, which need not be whole. */
export function bloomBitsPerItem(rate: number): number {
  return -Math.log2(rate) / Math.LN2;
}
