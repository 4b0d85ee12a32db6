// churn.ts for a random walk on two aligned buckets, where its costs are not wanted. It makes the same choices.
// An item's link is the xor of its two buckets, which gives the other. A bucket holds its k items, and then their links
// if these are stored, which takes the memory of the queue too. The bitmap `seen` marks the full buckets.
import { below, nextWord } from "./choices";
import { hashBucketRange, hashBuckets, hasPaperHashing, k } from "./hash";
import { linkAlone } from "./hash-alone";
import { CANDIDATES, clearBit, clearSeen, get, hasBit, ITEMS, occupants, seen, set, setBit, slotCount } from "./memory";
import { noteKicks } from "./records";

/** This many items are hashed together. */
const BATCH: i32 = 256;
/** A bucket's slots must fit well within the bits of a word. */
export const MOST_PAIRED: i32 = 16;
/** Where the buckets of the items that leave are, past those of the items that come. */
const LEAVING: usize = CANDIDATES + 8192;
/** In a table of more slots than this, storing the links adds cache misses that cost more than a quick hash. */
const MOST_LINKED: i32 = 1 << 19;

/** The words in a bucket: k, or 2·k with the links. */
let bucketWords: i32 = 0;
/** The next item to insert, and the next to delete, which is negative while the table is still filling. */
export let nextItem: i32 = 0;
let oldest: i32 = 0;
/** In a ramp, the next item that comes with no delete, after which every `growthPeriod`th does. That is 0 for no ramp. */
let nextGrowth: i32 = 0;
let growthPeriod: i32 = 0;

function linkOf(stored: i32): i32 {
  const link = inline.always(linkAlone(stored));
  if (link >= 0) return link;
  hashBuckets(i32x4.splat(stored), ITEMS);
  return get(ITEMS, 0) ^ get(ITEMS, 4);
}

/** A bit for each slot of the bucket that holds this value. */
function slotsWith(bucket: usize, size: i32, value: i32): i32 {
  const wanted = i32x4.splat(value);
  let bits = i32x4.bitmask(i32x4.eq(v128.load(bucket), wanted));
  for (let first = 4; first < size; first += 4)
    bits |= i32x4.bitmask(i32x4.eq(v128.load(bucket + <usize>(first << 2)), wanted)) << first;
  return bits & ((1 << size) - 1);
}

/** Reads the buckets of the next sixteen items that leave and that come, so that their cache misses overlap. */
function touchAhead(from: usize): void {
  const table = occupants;
  const words = bucketWords;
  let sum = 0;
  for (let lane = 0; lane < 16; lane++) {
    const at = from + <usize>((lane + (lane & ~3)) << 2);
    sum += get(table, get(CANDIDATES + at, 0) * words) + get(table, get(CANDIDATES + at, 4) * words);
    sum += get(table, get(LEAVING + at, 0) * words) + get(table, get(LEAVING + at, 4) * words);
  }
  // The sum is stored, or the reads would be optimised away.
  set(ITEMS, 0, sum);
}

/** It is inlined for each value of `isRamp`, since a ramp's steps would slow plain churn by a tenth. */
function churnBatch(end: i32, maxKicks: i32, earlier: i32, stash: i32, isRamp: bool): i32 {
  const first = nextItem;
  const firstOld = oldest;
  const count = min(BATCH, end - first);
  hashBucketRange(first, first + count + 16, CANDIDATES);
  hashBucketRange(firstOld, firstOld + count + 16, LEAVING);
  const table = occupants;
  const full = seen;
  const size = k;
  const bytes = (<usize>bucketWords) << 2;
  const hasLinks = bucketWords > size;
  let stashed = earlier;
  let lane = 0;
  let grown = 0;
  for (; lane < count && stashed <= stash; lane++) {
    const at = <usize>((lane + (lane & ~3)) << 2);
    if ((lane & 15) === 0) touchAhead(at);
    let item = first + lane + 1;
    const oldLane = lane - grown;
    const leaving = firstOld + oldLane + 1;
    if (isRamp && first + lane === nextGrowth) {
      nextGrowth += growthPeriod;
      grown++;
    } else if (leaving > 0) {
      const one = get(LEAVING, oldLane + (oldLane & ~3));
      const other = get(LEAVING, oldLane + (oldLane & ~3) + 4);
      const inOne = inline.always(slotsWith(table + <usize>one * bytes, size, leaving));
      const found = inOne | inline.always(slotsWith(table + <usize>other * bytes, size, leaving));
      const holder = select(one, other, inOne);
      if (found === 0) stashed--;
      else {
        set(table + <usize>holder * bytes, ctz(found), 0);
        clearBit(full, holder);
      }
    }
    const one = get(CANDIDATES + at, 0);
    const other = get(CANDIDATES + at, 4);
    let link = one ^ other;
    let bucket = select(other, one, hasBit(full, one));
    let kicks = 0;
    for (; hasBit(full, bucket) && kicks < maxKicks; kicks++) {
      const word = nextWord();
      // At the first kick the top bit picks the bucket, and the rest the slot.
      const isFirst = i32(kicks === 0);
      bucket = select(one, bucket, isFirst & i32(word >= 0));
      const slot = table + <usize>bucket * bytes + <usize>(below(word << isFirst, size) << 2);
      const evicted = get(slot, 0);
      set(slot, 0, item);
      item = evicted;
      if (hasLinks) {
        const evictedLink = get(slot, size);
        set(slot, size, link);
        link = evictedLink;
      } else link = inline.always(linkOf(item));
      bucket ^= link;
    }
    if (hasBit(full, bucket)) {
      stashed++;
      continue;
    }
    if (isRamp) inline.always(noteKicks(first + lane, kicks));
    const home = table + <usize>bucket * bytes;
    const vacant = inline.always(slotsWith(home, size, 0));
    set(home, ctz(vacant), item);
    if (hasLinks) set(home, ctz(vacant) + size, link);
    set(full, bucket >> 5, get(full, bucket >> 5) | (i32(popcnt(vacant) === 1) << bucket));
  }
  nextItem = first + lane;
  oldest = firstOld + lane - grown;
  return stashed;
}

/** Goes on for up to a batch of items, and not past `end`. The other arguments and the result are as for `churnRange`. */
export function churnPairs(end: i32, maxKicks: i32, earlier: i32, stash: i32): i32 {
  if (growthPeriod > 0) return inline.always(churnBatch(end, maxKicks, earlier, stash, true));
  return inline.always(churnBatch(end, maxKicks, earlier, stash, false));
}

/**
 * Starts at the item `first`, with `live` items before it once the table has filled. If `period` is above 0, the table
 * grows by one item in so many. `seen` must be clear. The buckets are widened in place, last first, so that
 * none is overwritten.
 */
export function beginPairs(first: i32, live: i32, period: i32): void {
  nextItem = first;
  oldest = first - live;
  nextGrowth = first;
  growthPeriod = period;
  bucketWords = slotCount > MOST_LINKED && hasPaperHashing() ? k : 2 * k;
  for (let bucket = slotCount / k - 1; bucket >= 0; bucket--) {
    const home = occupants + <usize>bucket * <usize>(bucketWords << 2);
    memory.copy(home, occupants + <usize>bucket * <usize>(k << 2), <usize>(k << 2));
    for (let slot = 0; k + slot < bucketWords; slot++) {
      if ((slot & 3) === 0) hashBuckets(v128.load(home + <usize>(slot << 2)), CANDIDATES);
      set(home, k + slot, get(CANDIDATES, slot & 3) ^ get(CANDIDATES, 4 + (slot & 3)));
    }
    if (slotsWith(home, k, 0) === 0) setBit(seen, bucket);
  }
}

export function endPairs(): void {
  const bytes = <usize>(k << 2);
  for (let at: usize = 0; bucketWords > k && at < (<usize>slotCount) << 2; at += bytes)
    memory.copy(occupants + at, occupants + 2 * at, bytes);
  clearSeen();
}
