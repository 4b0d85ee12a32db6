// Finds what repeats among millions of keys or rows, by a digest of each.
import { mix } from "../../../model/draw.js";

const RANGES_PER_DIGEST = 8;

export interface Duplicates {
  /** The digest that occurs most often, and how many times it does. */
  digest: number;
  times: number;
  /** How many items repeat an earlier one. */
  extra: number;
}

/** A 53-bit digest of the numbers from `start` up to `end`. */
export function digestOf(numbers: Int32Array | Uint16Array, start: number, end: number): number {
  let low = end - start;
  let high = 0;
  for (let index = start; index < end; index++) {
    low = mix(low ^ numbers[index], 0x243f6a88);
    high = (Math.imul(high ^ (high >>> 15), 0x2c1b3c6d) + low) | 0;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/**
 * Moves to the front, and returns, the digests that fall in the same small range as another. These are all that repeat,
 * and about one in eight of the others, so far fewer need sorting.
 */
function suspectsAmong(digests: Float64Array): Float64Array {
  // Each range has two bits, which say that it was met once, and that it was met again.
  const marks = new Uint8Array(Math.ceil((RANGES_PER_DIGEST * digests.length) / 4));
  const scale = (4 * marks.length - 1) / 2 ** 53;
  for (let index = 0; index < digests.length; index++) {
    const range = (Math.abs(digests[index]) * scale) >>> 0;
    const met = 1 << (2 * (range & 3));
    marks[range >>> 2] |= met | ((marks[range >>> 2] & met) << 1);
  }
  let suspects = 0;
  for (let index = 0; index < digests.length; index++) {
    const range = (Math.abs(digests[index]) * scale) >>> 0;
    if (marks[range >>> 2] & (2 << (2 * (range & 3)))) digests[suspects++] = digests[index];
  }
  return digests.subarray(0, suspects);
}

/** This overwrites the array of digests. */
export function repeatsAmong(all: Float64Array): Duplicates {
  const found = { digest: all[0], times: 1, extra: 0 };
  const digests = suspectsAmong(all).sort();
  for (let index = 1, times = 1; index < digests.length; index++) {
    times = digests[index] === digests[index - 1] ? times + 1 : 1;
    if (times > 1) found.extra++;
    if (times > found.times) Object.assign(found, { digest: digests[index], times });
  }
  return found;
}

/** The first three items that have `digest`, or all of them if it occurs fewer `times` than that. */
export function firstWith(digest: number, times: number, digestOfItem: (item: number) => number): number[] {
  const first: number[] = [];
  for (let item = 0; times > 1 && first.length < Math.min(3, times); item++)
    if (digestOfItem(item) === digest) first.push(item);
  return first;
}

/**
 * For each entry, the latest earlier one with the same two whole numbers, or −1. A Map would stop at 2^24 entries, so
 * this is an open-addressed table of entries, at most two thirds full.
 */
export function earlierAlike(
  entries: number,
  firstOf: (entry: number) => number,
  secondOf: (entry: number) => number,
): Int32Array {
  const cells = new Int32Array(Math.ceil(1.5 * entries) + 1).fill(-1);
  const earlier = new Int32Array(entries);
  for (let entry = 0; entry < entries; entry++) {
    const first = firstOf(entry);
    const second = secondOf(entry);
    let cell = (mix(mix(first) ^ second, 0x243f6a88) >>> 0) % cells.length;
    while (cells[cell] >= 0 && (firstOf(cells[cell]) !== first || secondOf(cells[cell]) !== second))
      cell = (cell + 1) % cells.length;
    earlier[entry] = cells[cell];
    cells[cell] = entry;
  }
  return earlier;
}
