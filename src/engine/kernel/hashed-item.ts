// The candidates of the one item that a walk has in hand.
import { hashBatch, hashInto, width } from "./hash";
import { CANDIDATES, get, ITEMS, occupants, set } from "./memory";

/** New items are hashed so many at a time, into lanes of CANDIDATES that no search uses. */
const AHEAD: i32 = 32;
const FIRST_LANE: i32 = 96;

/** Where the item's first candidate is. */
let row: usize = CANDIDATES;
/** The first of the stored items that were hashed ahead. */
let firstAhead: i32 = 0;

/** For a new table. */
export function forgetAhead(): void {
  firstAhead = -AHEAD;
}

export function hashOne(item: i32): void {
  v128.store(ITEMS, i32x4.splat(item));
  hashBatch(ITEMS, 1);
  row = CANDIDATES;
}

function hashAhead(first: i32, into: usize): void {
  firstAhead = first;
  for (let lane = 0; lane < AHEAD; lane++) set(ITEMS, lane, first + lane);
  hashInto(ITEMS, AHEAD, into);
  // Their first slots are read, so that the cache misses overlap. The sum is stored, or the reads would be optimised away.
  let sum = 0;
  for (let lane = 0; lane < AHEAD; lane++) {
    const at = (lane & ~3) * width + (lane & 3);
    sum += get(occupants, get(into, at)) + get(occupants, get(into, at + ((width - 1) << 2)));
  }
  set(ITEMS, 0, sum);
}

/** The same for an item that comes in its turn, which is quicker. */
export function hashNew(item: i32): void {
  const ahead = CANDIDATES + <usize>((FIRST_LANE * width) << 2);
  if (<u32>(item - firstAhead) >= <u32>AHEAD) hashAhead(item, ahead);
  const lane = item - firstAhead;
  row = ahead + <usize>(((lane & ~3) * width + (lane & 3)) << 2);
}

/** Bucket by bucket. */
export function candidate(index: i32): i32 {
  return get(row, index << 2);
}
