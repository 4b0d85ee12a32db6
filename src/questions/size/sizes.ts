import { UsageError } from "../../model/errors.js";
import { type Geometry, sizeStep } from "../../model/geometry.js";

/** The sizes that a table may have, numbered upwards from `first`. */
export interface Sizes {
  slotsAt(rank: number): number;
  /** It need not be whole. */
  rankAt(slots: number): number;
  first: number;
}

/** n is Infinity where it is sought. */
export function sizesFor(geometry: Geometry, isPowerOfTwo: boolean): Sizes {
  const { variant, d, k, t, n, hashing, fingerprint } = geometry;
  const isOnePage = t === n;
  const step = !isOnePage || hashing === "split" ? sizeStep(geometry) : variant === "disjoint" ? k : 1;
  if (!isPowerOfTwo) return { slotsAt: (rank) => rank * step, rankAt: (slots) => slots / step, first: 1 };
  // In a split table it is each part that has a power of two.
  const unit = (variant === "disjoint" ? k : isOnePage ? 1 : t) * (hashing === "split" ? d : 1);
  // A filter finds its second run by xor only if the runs number a power of two, and the last k − 1 slots start none.
  const spare = fingerprint !== undefined && variant === "overlap" && isOnePage ? k - 1 : 0;
  const rankAt = (slots: number): number => Math.log2(Math.max(0, slots - spare) / unit);
  const what = variant === "disjoint" || isOnePage ? "buckets" : "pages";
  if (n < Infinity && rankAt(n) % 1 !== 0)
    throw new UsageError(`--n ${n} has a number of ${what} that is no power of two; change it, or drop --power-of-two`);
  if (rankAt(step + spare) % 1 !== 0)
    throw new UsageError(`--t ${t} holds a number of buckets that is no power of two; use --t ${k}`);
  return { slotsAt: (rank) => unit * 2 ** rank + spare, rankAt, first: rankAt(step + spare) };
}
