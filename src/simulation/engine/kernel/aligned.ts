// The random walk of kicks.ts on aligned buckets, where only its failures are wanted. It makes the same choices with
// far fewer cache misses: a bucket fills from its first slot and never empties, so a bit or a byte per bucket tells
// whether it has room.
import { below, nextWord } from "./choices";
import { d, hashBucketRange, hashBuckets, k } from "./hash";
import { CANDIDATES, get, hasBit, ITEMS, labelOf, occupants, rejected, seen, set, setLabel } from "./memory";
import { noteKicks } from "./records";

/** The most buckets whose numbers fit in CANDIDATES, beside those of one more group of four items. */
export const PREHASHED_BUCKETS: i32 = 31 * 1024;

/** A slot's link has this bit too, since the link of an item whose two buckets are one is 0. */
export const IN_USE: i32 = 1 << 30;

/** Reads the buckets that the next sixteen items will write to, so that their cache misses overlap. */
function touchAhead(from: usize): void {
  let sum = 0;
  for (let lane = 0; lane < 16; lane++) {
    const at = from + <usize>((lane + (lane & ~3)) << 2);
    const one = get(at, 0);
    const other = get(at, 4);
    const isOneFull = hasBit(seen, one);
    sum +=
      get(occupants, select(other, one, isOneFull) * k) +
      get(occupants, select(one, 0, isOneFull & hasBit(seen, other)) * k);
  }
  // The sum is stored, or the reads would be optimised away.
  set(ITEMS, 0, sum);
}

/**
 * Inserts items `first` to `end` − 1, with two buckets each, and returns the new count of rejections. A slot holds
 * the xor of its occupant's buckets, which gives the other bucket with no hash. A bucket that is full is seen.
 */
export function walkPairs(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32): i32 {
  hashBucketRange(first, end + 16, CANDIDATES);
  const table = occupants;
  const full = seen;
  const size = k;
  let rejections = earlier;
  for (let lane = 0; lane < end - first; lane++) {
    const at = CANDIDATES + <usize>((lane + (lane & ~3)) << 2);
    if ((lane & 15) === 0) touchAhead(at);
    const one = get(at, 0);
    const other = get(at, 4);
    let link = (one ^ other) | IN_USE;
    let bucket = select(other, one, hasBit(full, one));
    let kicks = 0;
    for (; hasBit(full, bucket) && kicks < maxKicks; kicks++) {
      let word = nextWord();
      if (kicks === 0) {
        // The top bit picks the bucket, and the rest the slot.
        bucket = select(other, one, word < 0);
        word <<= 1;
      }
      const slot = bucket * size + below(word, size);
      const evicted = get(table, slot);
      set(table, slot, link);
      link = evicted;
      bucket ^= link ^ IN_USE;
    }
    if (!hasBit(full, bucket)) {
      inline.always(noteKicks(first + lane, kicks));
      let used = 0;
      for (let slot = bucket * size, last = slot + size - 1; slot < last; slot++) used += i32(get(table, slot) !== 0);
      set(table, bucket * size + used, link);
      set(full, bucket >> 5, get(full, bucket >> 5) | (i32(used + 1 === size) << bucket));
    } else {
      set(rejected, rejections++, first + lane);
      if (rejections === wanted) break;
    }
  }
  return rejections;
}

/**
 * Like `walkPairs`, for three or four buckets. The buckets of these items are hashed together beforehand, and a slot
 * holds its occupant's number. In a small table that is all the items; an older one has its buckets hashed again. A
 * bucket's label counts its slots in use.
 */
export function walkMany(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32): i32 {
  const count = d;
  const last = (count - 1) << 2;
  const size = k;
  const table = occupants;
  hashBucketRange(first, end, CANDIDATES);
  let rejections = earlier;
  for (let item = first; item < end; item++) {
    let homeless = item;
    let from = -1;
    for (let kicks = 0; ; kicks++) {
      const lane = homeless - first;
      let at = CANDIDATES + <usize>(((lane & ~3) * count + (lane & 3)) << 2);
      if (lane < 0) {
        at = CANDIDATES + <usize>(PREHASHED_BUCKETS << 2);
        hashBuckets(i32x4.splat(homeless + 1), at);
      }
      // With three buckets the last stands twice. Written out, and with no branch, since loops would double the time.
      const one = get(at, 0);
      const two = get(at, 4);
      const three = get(at, 8);
      const four = get(at, last);
      let open = select(three, select(four, -1, labelOf(four) < size), labelOf(three) < size);
      open = select(one, select(two, open, labelOf(two) < size), labelOf(one) < size);
      if (open >= 0) {
        const used = labelOf(open);
        set(table, open * size + used, homeless);
        setLabel(open, used + 1);
        inline.always(noteKicks(item, kicks));
        break;
      }
      if (kicks === maxKicks) {
        set(rejected, rejections++, item);
        if (rejections === wanted) return rejections;
        break;
      }
      const position = select(
        0,
        select(1, select(2, select(3, count, four === from), three === from), two === from),
        one === from,
      );
      const word = nextWord();
      const choices = count - i32(position < count);
      const choice = below(word, choices);
      from = get(at, (choice + i32(choice >= position)) << 2);
      const slot = from * size + below(word * choices, size);
      const evicted = get(table, slot);
      set(table, slot, homeless);
      homeless = evicted;
    }
  }
  return rejections;
}
