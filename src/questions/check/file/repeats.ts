// Finds what repeats among millions of keys or rows, by sorting a digest of each.
import { mix } from "../../../model/draw.js";

export interface Duplicates {
  /** The digest that comes most often, and how often. */
  digest: number;
  times: number;
  /** How many items repeat an earlier one. */
  extra: number;
}

/** 53 bits. */
export function digestOf(numbers: Int32Array | Uint16Array, start: number, end: number): number {
  let low = end - start;
  let high = 0;
  for (let index = start; index < end; index++) {
    low = mix(low ^ numbers[index], 0x243f6a88);
    high = (Math.imul(high ^ (high >>> 15), 0x2c1b3c6d) + low) | 0;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Sorts the digests. */
export function repeatsAmong(digests: Float64Array): Duplicates {
  digests.sort();
  const found = { digest: digests[0], times: 1, extra: 0 };
  for (let index = 1, times = 1; index < digests.length; index++) {
    times = digests[index] === digests[index - 1] ? times + 1 : 1;
    if (times > 1) found.extra++;
    if (times > found.times) Object.assign(found, { digest: digests[index], times });
  }
  return found;
}

/** The first three of the items that have a digest, or all if it comes fewer `times`. */
export function firstWith(digest: number, times: number, digestOfItem: (item: number) => number): number[] {
  const first: number[] = [];
  for (let item = 0; times > 1 && first.length < Math.min(3, times); item++)
    if (digestOfItem(item) === digest) first.push(item);
  return first;
}
