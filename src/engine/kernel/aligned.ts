// The random walk of kicks.ts on aligned buckets, where only its failures are wanted. It makes the same choices with
// far fewer cache misses: a bucket fills from its first slot and never empties, so its label counts the slots in use,
// and an occupant is read only to evict it.
import { below, nextWord } from "./choices";
import { d, hashBuckets, k } from "./hash";
import { CANDIDATES, get, ITEMS, labelOf, occupants, rejected, set, setLabel, slotCount } from "./memory";

/** The most buckets whose numbers fit in CANDIDATES, beside those of one more group of four items. */
export const KEPT_BUCKETS: i32 = 31 * 1024;

const IN_USE: i32 = 1 << 30;
/** A table of up to so many slots is taken to lie in the cache. */
const CACHED_SLOTS: i32 = 1 << 21;

function groupOf(first: i32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4(1, 2, 3, 4));
}

/** Reads the buckets of the next sixteen items that will need a kick, so that their cache misses overlap. */
function touchAhead(from: usize): void {
  let sum = 0;
  for (let lane = 0; lane < 16; lane++) {
    const at = from + <usize>((lane + (lane & ~3)) << 2);
    const one = get(at, 0);
    const other = get(at, 4);
    const stride = select(k, 0, labelOf(one) + labelOf(other) === 2 * k);
    sum += get(occupants, one * stride) + get(occupants, other * stride);
  }
  // Stored, or the reads would be optimised away.
  set(ITEMS, 0, sum);
}

/**
 * Inserts items `first` to `end` − 1, with two buckets each, and returns the new count of rejections. A slot holds
 * the xor of its occupant's buckets, which gives the other bucket with no hash.
 */
export function walkPairs(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32): i32 {
  for (let item = first; item < end + 16; item += 4)
    hashBuckets(groupOf(item), CANDIDATES + <usize>((item - first) << 3));
  const table = occupants;
  const size = k;
  const isLarge = slotCount > CACHED_SLOTS;
  let rejections = earlier;
  for (let lane = 0; lane < end - first; lane++) {
    const at = CANDIDATES + <usize>((lane + (lane & ~3)) << 2);
    if (isLarge && (lane & 15) === 0) touchAhead(at);
    const one = get(at, 0);
    const other = get(at, 4);
    let link = (one ^ other) | IN_USE;
    let bucket = select(one, other, labelOf(one) < size);
    for (let kicks = 0; kicks < maxKicks; kicks++) {
      // In a large table the label would be a cache miss of its own, while the last slot lies beside the victim.
      if (isLarge && kicks > 0 ? get(table, bucket * size + size - 1) === 0 : labelOf(bucket) < size) break;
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
    const used = labelOf(bucket);
    if (used < size) {
      set(table, bucket * size + used, link);
      setLabel(bucket, used + 1);
    } else {
      set(rejected, rejections++, first + lane);
      if (rejections === wanted) break;
    }
  }
  return rejections;
}

/**
 * The same for any d. The buckets of these items are hashed together and kept, and a slot holds its occupant's number.
 * In a small table that is all the items; an older one has its buckets hashed again.
 */
export function walkMany(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32): i32 {
  const count = d;
  const size = k;
  const table = occupants;
  for (let item = first; item < end; item += 4)
    hashBuckets(groupOf(item), CANDIDATES + <usize>((item - first) * count * 4));
  let rejections = earlier;
  for (let item = first; item < end; item++) {
    let homeless = item;
    let from = -1;
    for (let kicks = 0; ; kicks++) {
      const lane = homeless - first;
      let at = CANDIDATES + <usize>(((lane & ~3) * count + (lane & 3)) << 2);
      if (lane < 0) {
        at = CANDIDATES + <usize>(KEPT_BUCKETS << 2);
        hashBuckets(groupOf(homeless), at);
      }
      // Backwards and with no branch, to find the first bucket with room.
      let open = -1;
      for (let index = count - 1; index >= 0; index--) {
        const bucket = get(at, index << 2);
        open = select(bucket, open, labelOf(bucket) < size);
      }
      if (open >= 0) {
        const used = labelOf(open);
        set(table, open * size + used, homeless);
        setLabel(open, used + 1);
        break;
      }
      if (kicks === maxKicks) {
        set(rejected, rejections++, item);
        if (rejections === wanted) return rejections;
        break;
      }
      let position = count;
      for (let index = count - 1; index >= 0; index--) position = select(index, position, get(at, index << 2) === from);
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
