// A small table hashes every item's candidates once, and keeps them in a prehashed row. That has the numbers of its
// buckets if these are aligned, and else its slots. A slot then holds the address of its occupant's row.
import { d, hashBucketRange, hashRange, isAligned, width } from "./hash";
import { PREHASHED, PREHASHED_NUMBERS } from "./memory";

export function numbersPerRow(): i32 {
  return isAligned() ? d : width;
}

/** Whether the rows of `items` items fit, in whole groups of four. */
export function canPrehash(items: i32): bool {
  return items + 3 < PREHASHED_NUMBERS / numbersPerRow();
}

/** Four rows are interleaved, so the numbers of one are 16 bytes apart. */
export function prehashedRow(item: i32, numbers: i32): usize {
  return PREHASHED + <usize>(((item & ~3) * numbers + (item & 3)) << 2);
}

/** Hashes items `first` to `end` − 1, which are at most a batch, and start at a multiple of four. */
export function prehash(first: i32, end: i32): void {
  if (isAligned()) hashBucketRange(first, end, prehashedRow(first, d));
  else hashRange(first, end, prehashedRow(first, width));
}
