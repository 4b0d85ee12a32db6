// Breadth-first search of the slots that an item can reach by evictions. It serves the exact filler,
// whose hints change only the order of the visits, never what is visited before it gives up.
import { hashBatch, width } from "./hash";
import { onlyVacanciesHinted } from "./hints";
import {
  CANDIDATES,
  clearBit,
  get,
  hasBit,
  hinted,
  ITEMS,
  LEADS,
  ORIGINS,
  occupants,
  parents,
  queue,
  ROOT,
  seen,
  set,
  setBit,
} from "./memory";

/** This many items are expanded together, which overlaps their cache misses, and wastes little past a vacancy. */
const LOOKAHEAD: i32 = 32;

/** How many slots the last search put in the queue. They are marked as seen until `forgetSearch`. */
export let reached: i32 = 0;
/** The first position in the queue that the last search did not expand in turn. */
export let head: i32 = 0;
/** The last search stopped because it reached its `mostSlots`, and not because it ran out of slots. */
export let isPaused: bool = false;
/** The last search's looks at candidate slots, repeats included. */
let probes: i64 = 0;
/** How many of the slots that the last batch queued were hinted. Their positions in the queue are in LEADS. */
let leads: i32 = 0;
let maxProbes: i64 = 0;

/** Infinity is no limit. */
export function setProbeLimit(probeLimit: f64): void {
  maxProbes = <i64>probeLimit;
}

/** Queues the unseen candidates of the hashed batch. True if it stopped at a vacancy, now last in the queue. */
function visitBatch(count: i32): bool {
  const slots = queue;
  const origins = parents;
  const hints = hinted;
  const marks = seen;
  const allowed = <i32>min(<i64>(count * width), maxProbes - probes);
  let tail = reached;
  let looks = 0;
  leads = 0;
  for (let lane = 0; looks < allowed; lane++) {
    const origin = get(ORIGINS, lane);
    let at = CANDIDATES + <usize>(((lane & ~3) * width + (lane & 3)) << 2);
    for (const end = min(allowed, looks + width); looks < end; at += 16) {
      const slot = load<i32>(at);
      const isNew = hasBit(marks, slot) ^ 1;
      looks++;
      setBit(marks, slot);
      // Written always and kept only if new: a branch on that would be mispredicted half the time.
      set(slots, tail, slot);
      set(origins, tail, origin);
      if (hasBit(hints, slot) & isNew) {
        if (onlyVacanciesHinted || get(occupants, slot) === 0) {
          clearBit(hints, slot);
          reached = tail + 1;
          probes += looks;
          return true;
        }
        if (leads < LOOKAHEAD) set(LEADS, leads++, tail);
      }
      tail += isNew;
    }
  }
  reached = tail;
  probes += looks;
  return false;
}

/**
 * Returns true if it found a vacancy, which is then last in the queue and must be filled. Past `mostSlots` it pauses.
 */
export function search(item: i32, mostSlots: i32 = i32.MAX_VALUE): bool {
  reached = 0;
  probes = 0;
  v128.store(ITEMS, i32x4.splat(item));
  set(ORIGINS, 0, ROOT);
  head = 0;
  isPaused = false;
  let depthEnd = 0;
  for (let count = 1; count > 0 && probes < maxProbes; ) {
    hashBatch(ITEMS, count);
    if (visitBatch(count)) return true;
    isPaused = reached > mostSlots;
    if (isPaused) break;
    // Leads jump the queue, and keep their position in it too.
    for (count = 0; count < leads; count++) set(ORIGINS, count, get(LEADS, count));
    if (leads === 0) {
      if (head === depthEnd) depthEnd = reached;
      for (; count < LOOKAHEAD && head < depthEnd; count++) set(ORIGINS, count, head++);
    }
    for (let lane = 0; lane < count; lane++) set(ITEMS, lane, get(occupants, get(queue, get(ORIGINS, lane))));
  }
  return false;
}

export function forgetSearch(): void {
  for (let index = 0; index < reached; index++) clearBit(seen, get(queue, index));
}
