import { type Geometry, sizeStep } from "../../model/geometry.js";
import { traitsOf } from "../../model/variants.js";
import { UsageError } from "../../support/errors.js";

/** The sizes that a table may have, numbered upwards from `first`. */
export interface Sizes {
  slotsAt(index: number): number;
  /** The index of a size, which is not whole if the size is not allowed. */
  indexAt(slots: number): number;
  first: number;
}

/** The geometry's n is Infinity if the size is sought. */
export function sizesFor(geometry: Geometry, isPowerOfTwo: boolean): Sizes {
  const { d, k, t, n, hashing, fingerprint } = geometry;
  const { isAligned, bucket } = traitsOf(geometry);
  const isOnePage = t === n;
  const step = !isOnePage || hashing === "split" ? sizeStep(geometry) : isAligned ? k : 1;
  if (!isPowerOfTwo) return { slotsAt: (index) => index * step, indexAt: (slots) => slots / step, first: 1 };
  // In a split table, each part has a power of two.
  const unit = (isAligned ? k : isOnePage ? 1 : t) * (hashing === "split" ? d : 1);
  // A filter finds its second run by xor only if the runs number a power of two, and the last k − 1 slots start none.
  const spare = fingerprint !== undefined && bucket === "run" && !isAligned && isOnePage ? k - 1 : 0;
  const indexAt = (slots: number): number => Math.log2(Math.max(0, slots - spare) / unit);
  const what = isAligned || isOnePage ? "buckets" : "pages";
  if (n < Infinity && indexAt(n) % 1 !== 0)
    throw new UsageError(`--n ${n} has a number of ${what} that is no power of two; change it, or drop --power-of-two`);
  if (indexAt(step + spare) % 1 !== 0)
    throw new UsageError(`--t ${t} holds a number of buckets that is no power of two; use --t ${k}`);
  return { slotsAt: (index) => unit * 2 ** index + spare, indexAt, first: indexAt(step + spare) };
}
