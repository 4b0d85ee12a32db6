// A slot's distance is the kicks that it takes to free it, and a bucket's the least of its slots'. A breadth-first insert
// gives up just when all its buckets are further than its limit. The labels hold the distances for a while.
// Distances are looked up for runs. A run is a bucket whose slots are in a row, or else one slot. Its first slot names it.
import { d, hashBatch, hashRange, hasRuns, k, width } from "./hash";
import {
  CANDIDATES,
  get,
  ITEMS,
  LABELS,
  occupants,
  parents,
  queue,
  rejected,
  set,
  setLabel,
  slotCount,
} from "./memory";
import { FULL, labelOccupied } from "./slot-states";

const LANES: i32 = 64;
/** The distance of a slot that no sweep has reached. */
const FAR: i32 = 255;

let runLength: i32 = 0;

/**
 * After the counts, `rejected` has a byte for each slot, with a floor below which its distance cannot be. Inserts along
 * shortest paths never bring a slot nearer to a vacancy, so one reading's distances are such floors for the next.
 */
function floors(): usize {
  return rejected + ((<usize>d) << 10);
}

/** Gives each run a byte in `parents`, with the least distance that its slots have so far. */
function noteRunDistances(): void {
  for (let first: usize = 0; first < <usize>slotCount; first += 16) {
    let least = v128.load(LABELS + first);
    for (let slot = first + 1; slot < first + <usize>runLength; slot++)
      least = i8x16.min_u(least, v128.load(LABELS + slot));
    v128.store(parents + first, least);
  }
}

/** For each lane of the hashed batch, puts in ITEMS the least distance of its candidates `first` to `end` − 1. */
function findNearest(lanes: i32, first: i32, end: i32): void {
  const distances = parents;
  const stride = (<usize>runLength) << 4;
  for (let lane = 0; lane < lanes; lane += 4) {
    const row = CANDIDATES + <usize>((lane * width) << 2);
    let least = i32x4.splat(FAR);
    let at = row + ((<usize>first) << 4);
    do {
      // Only the lowest byte of each lane is a distance. The minimum with FAR clears the others.
      let four = v128.load32_zero(distances + load<u32>(at));
      four = v128.load8_lane(distances + load<u32>(at, 4), four, 4);
      four = v128.load8_lane(distances + load<u32>(at, 8), four, 8);
      four = v128.load8_lane(distances + load<u32>(at, 12), four, 12);
      least = i8x16.min_u(least, four);
      at += stride;
    } while (at < row + ((<usize>end) << 4));
    v128.store(ITEMS + ((<usize>lane) << 2), least);
  }
}

/** Queues the slots that have not been reached, and may lie at this distance. Returns their count. */
export function queueUnreached(distance: i32): i32 {
  const lowest = floors();
  const slots = queue;
  let count = 0;
  for (let first = 0; first < slotCount; first += 64) {
    let bits: u64 = 0;
    for (let lane = 0; lane < 64; lane += 16) {
      const isFar = i8x16.eq(v128.load(LABELS + <usize>(first + lane)), i8x16.splat(<i8>FAR));
      const isDue = i8x16.le_u(v128.load(lowest + <usize>(first + lane)), i8x16.splat(<i8>distance));
      bits |= (<u64>i8x16.bitmask(v128.and(isFar, isDue))) << lane;
    }
    for (; bits !== 0; bits &= bits - 1) set(slots, count++, first + <i32>ctz(bits));
  }
  return count;
}

/** Labels the queued slots whose occupant can move to a slot that has been reached. Returns how many those are. */
export function labelReached(queued: i32): i32 {
  const table = occupants;
  let reached = 0;
  for (let first = 0; first < queued; first += LANES) {
    const count = min(LANES, queued - first);
    const slots = queue + ((<usize>first) << 2);
    for (let lane = 0; lane < count; lane++) set(ITEMS, lane, get(table, get(slots, lane)));
    hashBatch(ITEMS, count);
    findNearest(count, 0, width);
    for (let lane = 0; lane < count; lane++) {
      const isReached = i32(get(ITEMS, lane) !== FAR);
      setLabel(get(slots, lane), get(ITEMS, lane) + isReached);
      reached += isReached;
    }
  }
  return reached;
}

/** Counts the buckets of a hashed batch by their distance. */
export function countBuckets(lanes: i32): void {
  for (let bucket = 0; bucket < d; bucket++) {
    findNearest(lanes, bucket * k, (bucket + 1) * k);
    const counts = rejected + <usize>(bucket << 10);
    for (let lane = 0; lane < lanes; lane++) set(counts, get(ITEMS, lane), get(counts, get(ITEMS, lane)) + 1);
  }
}

/**
 * Adds the buckets of `items` new items, from `first` on, to `rejected`: 256 counts by distance for the items' first
 * buckets, then for their second, and so on. Distances past `maxKicks`, which is below FAR, count as FAR.
 * `hasOnlyGrown` says that the table was read before, and has had no delete since.
 */
export function countDistances(maxKicks: i32, first: i32, items: i32, hasOnlyGrown: bool): void {
  runLength = hasRuns() ? k : 1;
  if (!hasOnlyGrown) memory.fill(floors(), 0, <usize>slotCount);
  labelOccupied(FAR);
  noteRunDistances();
  for (let distance = 1; distance <= maxKicks && labelReached(queueUnreached(distance)) > 0; distance++)
    noteRunDistances();
  for (let slot: usize = 0; slot < <usize>slotCount; slot += 16)
    v128.store(floors() + slot, i8x16.min_u(v128.load(LABELS + slot), i8x16.splat(<i8>(maxKicks + 1))));
  for (let done = 0; done < items; done += LANES) {
    const count = min(LANES, items - done);
    hashRange(first + done, first + done + count, CANDIDATES);
    countBuckets(count);
  }
  labelOccupied(FULL);
}
