// The bulk of a fill: Khosla's label-guided walks, many at once. Labels only steer. Whatever they say, every
// item that was started is either in one of its own candidates or in HOMELESS, and exactness needs no more.
import { hashBatch } from "./hash";
import { BEST, clearTable, get, HOMELESS, occupants, SECOND, set, setLabel, slotCount } from "./memory";
import { rankCandidates } from "./rank";

/** Items 0 to started − 1 have entered the table. */
export let started: i32 = 0;
/** How many of them are in HOMELESS. */
export let homeless: i32 = 0;

/** Each walker takes its best candidate, and whoever was there walks on. Returns how many still walk. */
export function stepWalkers(count: i32): i32 {
  hashBatch(HOMELESS, count);
  rankCandidates(count);
  const table = occupants;
  for (let lane = 0; lane < count; lane++) {
    const slot = get(BEST, lane);
    const evicted = get(table, slot);
    set(table, slot, get(HOMELESS, lane));
    set(HOMELESS, lane, evicted);
    setLabel(slot, min(get(SECOND, lane), 254) + 1);
  }
  // A loop of its own, so that no address above waits for a cache miss.
  let walking = 0;
  for (let lane = 0; lane < count; lane++) {
    const item = get(HOMELESS, lane);
    set(HOMELESS, walking, item);
    walking += i32(item !== 0);
  }
  return walking;
}

export function beginWalks(): void {
  clearTable();
  started = 0;
  homeless = 0;
}

/**
 * Walks further items into the table, with up to `lanes` in flight, until `limit` are in or `patience` rounds have
 * passed in which no item found a vacancy.
 */
export function walk(limit: i32, lanes: i32, patience: i32): void {
  for (let fruitless = 0; fruitless < patience && (homeless > 0 || started < limit); ) {
    while (homeless < lanes && started < limit) set(HOMELESS, homeless++, ++started);
    const count = homeless;
    homeless = stepWalkers(count);
    fruitless = homeless < count ? 0 : fruitless + 1;
  }
}

/** Takes every item but the first `kept` out of the table again. */
export function retract(kept: i32): void {
  const table = occupants;
  for (let slot = 0; slot < slotCount; slot++) {
    if (get(table, slot) > kept) set(table, slot, 0);
  }
}
