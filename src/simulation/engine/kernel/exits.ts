// The exits of a table with two aligned buckets for each item. A slot's exit is the other bucket of its occupant. With
// these, a kick needs no hash, and reads just one word. They take the memory of the queue.
import { IN_USE } from "./aligned";
import { hashBuckets, k } from "./hash";
import { holdsLinks } from "./inserts";
import { get, hasBit, hinted, ITEMS, occupants, queue, set, setBit, slotCount } from "./memory";

/** This stands for an exit to a bucket that has a vacancy. */
export const WAY_OUT: i32 = -1;

/** Sets a bit in `hinted` for each bucket with a vacancy. That bitmap is free here, since a walk's search rebuilds it. */
function hintOpenBuckets(): void {
  memory.fill(hinted, 0, occupants - hinted);
  for (let first = 0; first < slotCount; first += 4) {
    let vacant = i32x4.bitmask(i32x4.eq(v128.load(occupants + ((<usize>first) << 2)), i32x4.splat(0)));
    for (; vacant !== 0; vacant &= vacant - 1) setBit(hinted, (first + ctz(vacant)) / k);
  }
}

/** Writes each slot's link, which is the xor of its occupant's buckets, where its exit will be. */
function noteLinks(): void {
  for (let at: usize = 0; at < (<usize>slotCount) << 2; at += 16) {
    const held = v128.load(occupants + at);
    if (holdsLinks) v128.store(queue + at, v128.andnot(held, i32x4.splat(IN_USE)));
    else {
      hashBuckets(held, ITEMS);
      v128.store(queue + at, v128.xor(v128.load(ITEMS), v128.load(ITEMS, 16)));
    }
  }
}

export function noteExits(): void {
  hintOpenBuckets();
  noteLinks();
  const exits = queue;
  const open = hinted;
  for (let slot = 0, bucket = 0; slot < slotCount; bucket++) {
    for (const end = slot + k; slot < end; slot++) {
      // A vacant slot's exit is never taken, but it is read here and so must lie within the hints.
      const exit = min(get(exits, slot) ^ bucket, slotCount);
      set(exits, slot, select(WAY_OUT, exit, hasBit(open, exit)));
    }
  }
}
