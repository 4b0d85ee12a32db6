// A slot's distance is the kicks that it takes to free it, and a bucket's the least of its slots'. A breadth-first insert
// gives up just when all its buckets are further than its limit. The labels hold them for a while.
import { d, hashBatch, k, width } from "./hash";
import { CANDIDATES, get, ITEMS, labelOf, occupants, queue, rejected, set, setLabel, slotCount } from "./memory";
import { restoreStates } from "./slot-states";

const LANES: i32 = 64;
/** The distance of a slot that no sweep has reached. */
const FAR: i32 = 255;

/** The least distance among `count` candidates of one lane of the hashed batch. */
function nearest(lane: i32, first: i32, count: i32): i32 {
  let least = FAR;
  const start = (lane & ~3) * width + (lane & 3);
  for (let index = first; index < first + count; index++)
    least = min(least, labelOf(get(CANDIDATES, start + (index << 2))));
  return least;
}

/** Of the `far` slots in the queue, labels those that lie at this distance. Returns how many are left. */
function sweep(far: i32, distance: i32): i32 {
  let stillFar = 0;
  for (let first = 0; first < far; first += LANES) {
    const count = min(LANES, far - first);
    for (let lane = 0; lane < count; lane++) set(ITEMS, lane, get(occupants, get(queue, first + lane)));
    hashBatch(ITEMS, count);
    for (let lane = 0; lane < count; lane++) {
      const slot = get(queue, first + lane);
      if (nearest(lane, 0, width) < distance) setLabel(slot, distance);
      else set(queue, stillFar++, slot);
    }
  }
  return stillFar;
}

/**
 * Adds the buckets of `items` new items, from `first` on, to `rejected`: 256 counts by distance for the items' first
 * buckets, then for their second, and so on. Distances past `maxKicks`, which is below FAR, count as FAR.
 */
export function countDistances(maxKicks: i32, first: i32, items: i32): void {
  let far = 0;
  for (let slot = 0; slot < slotCount; slot++) {
    const isVacant = get(occupants, slot) === 0;
    setLabel(slot, isVacant ? 0 : FAR);
    if (!isVacant) set(queue, far++, slot);
  }
  for (let distance = 1, before = -1; distance <= maxKicks && far !== before; distance++) {
    before = far;
    far = sweep(far, distance);
  }
  for (let done = 0; done < items; done += LANES) {
    const count = min(LANES, items - done);
    for (let lane = 0; lane < count; lane++) set(ITEMS, lane, first + done + lane + 1);
    hashBatch(ITEMS, count);
    for (let lane = 0; lane < count; lane++) {
      for (let bucket = 0; bucket < d; bucket++) {
        const at = (bucket << 8) + nearest(lane, bucket * k, k);
        set(rejected, at, get(rejected, at) + 1);
      }
    }
  }
  restoreStates();
}
