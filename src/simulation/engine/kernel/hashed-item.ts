// The candidates of the one item that a walk has in hand.
import { hashBatch, hashRange, hasPaperHashing, isHashedFilter, width } from "./hash";
import { hashAlone, hashFilterAlone } from "./hash-alone";
import { CANDIDATES, get, ITEMS, occupants, set } from "./memory";

/** New items, and old ones that are deleted in turn, are hashed this many at a time, into lanes that no search uses. */
const AHEAD: i32 = 32;
const NEW_LANE: i32 = 96;
const OLD_LANE: i32 = 64;

/** The address of the item's first candidate. */
export let row: usize = CANDIDATES;
/** The first of the new items, and of the old ones, that were hashed ahead. */
let firstNew: i32 = 0;
let firstOld: i32 = 0;
let alsoTouched: usize = 0;

/** A new table must call this, since the items that were hashed ahead are another table's. */
export function forgetAhead(): void {
  firstNew = firstOld = -AHEAD;
}

/** Names a second array of a word per slot, whose cache misses should overlap too. 0 is none. */
export function touchAlso(array: usize): void {
  alsoTouched = array;
}

export function rowOf(lane: i32): usize {
  return CANDIDATES + <usize>(((lane & ~3) * width + (lane & 3)) << 2);
}

export function hashOne(item: i32): void {
  row = CANDIDATES;
  if (hasPaperHashing() ? hashAlone(item) : isHashedFilter() && hashFilterAlone(item)) return;
  v128.store(ITEMS, i32x4.splat(item));
  hashBatch(ITEMS, 1);
}

function hashAhead(first: i32, firstLane: i32): i32 {
  hashRange(first - 1, first - 1 + AHEAD, rowOf(firstLane));
  // Two slots of each are read, so that the cache misses overlap. The sum is stored, or the reads would be optimised away.
  let sum = 0;
  for (let lane = firstLane; lane < firstLane + AHEAD; lane++)
    sum += get(occupants, get(rowOf(lane), 0)) + get(occupants, get(rowOf(lane), (width - 1) << 2));
  for (let lane = firstLane; alsoTouched !== 0 && lane < firstLane + AHEAD; lane++)
    sum += get(alsoTouched, get(rowOf(lane), 0)) + get(alsoTouched, get(rowOf(lane), (width - 1) << 2));
  set(ITEMS, 0, sum);
  return first;
}

/** Like `hashOne`, but quicker for a new item that comes in its turn. */
export function hashNew(item: i32): void {
  if (<u32>(item - firstNew) >= <u32>AHEAD) firstNew = hashAhead(item, NEW_LANE);
  row = rowOf(NEW_LANE + item - firstNew);
}

/** Like `hashNew`, for an item that is deleted in its turn. */
export function hashOld(item: i32): void {
  if (<u32>(item - firstOld) >= <u32>AHEAD) firstOld = hashAhead(item, OLD_LANE);
  row = rowOf(OLD_LANE + item - firstOld);
}

/** For the host's rules: hashes item number `item`, and returns the address of its first candidate. */
export function hashForHost(item: i32, isNew: bool): usize {
  if (isNew) inline.always(hashNew(item + 1));
  else inline.always(hashOne(item + 1));
  return row;
}

/** The candidates are numbered bucket by bucket. */
export function candidate(index: i32): i32 {
  return get(row, index << 2);
}
