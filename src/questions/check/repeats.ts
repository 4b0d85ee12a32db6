// Finds what repeats among millions of keys or rows, by sorting a digest of each.
import { mix } from "../../model/draw.js";

export interface Repeats {
  /** The digest that comes most often, and how often. */
  digest: number;
  times: number;
  /** How many items repeat an earlier one. */
  extra: number;
}

/** 53 bits, of `length` numbers. */
export function digestOf(length: number, numberAt: (index: number) => number): number {
  let [low, high] = [length, ~length];
  for (let index = 0; index < length; index++) {
    low = mix(low ^ numberAt(index), 0x243f6a88);
    high = mix((high + low) | 0, 0x13198a2e);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Sorts the digests. */
export function repeatsAmong(digests: Float64Array): Repeats {
  digests.sort();
  const found = { digest: digests[0], times: 1, extra: 0 };
  for (let index = 1, times = 1; index < digests.length; index++) {
    times = digests[index] === digests[index - 1] ? times + 1 : 1;
    if (times > 1) found.extra++;
    if (times > found.times) Object.assign(found, { digest: digests[index], times });
  }
  return found;
}
