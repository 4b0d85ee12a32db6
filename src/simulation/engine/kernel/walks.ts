// The bulk of a fill: Khosla's label-guided walks, many at once. Labels only steer. Whatever they say, every
// item that was started is either in one of its own candidates or in HOMELESS, and exactness needs no more.
import { hashBatch } from "./hash";
import { BEST, clearOccupants, clearSeen, get, HOMELESS, occupants, SECOND, set, slotCount } from "./memory";
import { rankCandidates } from "./rank";

/** Four bits of label do as well as more, except with two candidates. Items that would need them are left to the searches. */
const MOST_ITEM_BITS: i32 = 28;

/** A slot's word has its item in these bits and its label in those above, so that one cache miss fetches both. */
let itemMask: i32 = 0;
/** Items 0 to started − 1 have entered the table. */
export let started: i32 = 0;
/** How many of them are in HOMELESS. */
export let homeless: i32 = 0;

/** Each walker takes its best candidate, and whoever was there walks on. Returns how many still walk. */
export function stepWalkers(count: i32): i32 {
  hashBatch(HOMELESS, count);
  const items = itemMask;
  rankCandidates(count, ~items);
  const table = occupants;
  for (let lane = 0; lane < count; lane++) {
    const slot = get(BEST, lane);
    const evicted = get(table, slot) & items;
    // The second lowest label plus one, or the highest that there is.
    const label = <i32>min<u32>(get(SECOND, lane), ~items << 1) + items + 1;
    set(table, slot, label | get(HOMELESS, lane));
    set(HOMELESS, lane, evicted);
  }
  // This is a loop of its own, so that no address in the loop above waits for a cache miss.
  let walking = 0;
  for (let lane = 0; lane < count; lane++) {
    const item = get(HOMELESS, lane);
    set(HOMELESS, walking, item);
    walking += i32(item !== 0);
  }
  return walking;
}

/** Readies an empty table for up to `limit` items. */
export function beginWalks(limit: i32): void {
  itemMask = (1 << min(MOST_ITEM_BITS, 32 - clz(limit | 1))) - 1;
  clearOccupants();
  clearSeen();
  started = 0;
  homeless = 0;
}

/**
 * Walks further items into the table, with up to `lanes` in flight, until `limit` are in or `patience` rounds have
 * passed in which no item found a vacancy.
 */
export function walk(limit: i32, lanes: i32, patience: i32): void {
  const end = min(limit, itemMask);
  for (let fruitless = 0; fruitless < patience && (homeless > 0 || started < end); ) {
    while (homeless < lanes && started < end) set(HOMELESS, homeless++, ++started);
    const count = homeless;
    homeless = stepWalkers(count);
    fruitless = homeless < count ? 0 : fruitless + 1;
  }
}

/** Leaves the plain occupants that everything but the walks reads. */
export function dropLabels(): void {
  const mask = i32x4.splat(itemMask);
  for (let at = occupants, end = at + ((<usize>slotCount) << 2); at < end; at += 16)
    v128.store(at, v128.and(v128.load(at), mask));
}

/** Takes every item but the first `retained` out of the table again. */
export function retract(retained: i32): void {
  const table = occupants;
  for (let slot = 0; slot < slotCount; slot++) {
    if (get(table, slot) > retained) set(table, slot, 0);
  }
}
