// The inserts of real tables, which kick one item at a time. docs/method.md defines them.
import { below, nextWord } from "./choices";
import { d, hashBatch, k, width } from "./hash";
import { hintVacancies } from "./hints";
import { CANDIDATES, get, ITEMS, labelOf, occupants, set, setLabel, slotCount } from "./memory";
import { lookAt } from "./pages";
import { forgetSearch, search, setLimits } from "./search";

// In the order of the choices of --strategy.
export const RANDOM_WALK: i32 = 2;
const ROUND_ROBIN: i32 = 3;

/** A walk that has had this many kicks, and one for each slot, is checked for a way out. */
export const LONG_WALK: i32 = 4096;

/** Of the last walk. */
export let kicks: i32 = 0;
export let looks: i64 = 0;

function candidate(index: i32): i32 {
  return get(CANDIDATES, index << 2);
}

/** Any candidate but those of the bucket that the item was just put out of. */
function randomVictim(evictedFrom: i32): i32 {
  let position = 0;
  while (position < width && candidate(position) !== evictedFrom) position++;
  if (position === width) return below(nextWord(), width);
  const pick = below(nextWord(), width - k);
  return pick < position - (position % k) ? pick : pick + k;
}

function canReachVacancy(item: i32): bool {
  hintVacancies();
  setLimits(f64.POSITIVE_INFINITY, f64.POSITIVE_INFINITY);
  const found = search(item);
  forgetSearch();
  return found;
}

/**
 * Returns 0, or the stored item that is left without a slot. If `isLast`, nothing will be read from the table after a
 * failure, so a walk that provably has no way out need not use up its kicks. The label of a slot is the number of the
 * occupant's bucket that it is in, as two of an item's buckets may coincide.
 */
export function walkIn(item: i32, strategy: i32, maxKicks: i32, maxProbes: i64, countsPages: bool, isLast: bool): i32 {
  const isRandom = strategy === RANDOM_WALK;
  let nextCheck = isLast ? LONG_WALK + slotCount : -1;
  let homeless = item;
  let evictedFrom = -1;
  let bucket = 0;
  looks = 0;
  for (kicks = 0; ; kicks++) {
    if (kicks === nextCheck) {
      if (!canReachVacancy(homeless)) break;
      nextCheck *= 2;
    }
    v128.store(ITEMS, i32x4.splat(homeless));
    hashBatch(ITEMS, 1);
    const seesAll = isRandom || (strategy === ROUND_ROBIN && kicks === 0);
    const first = seesAll ? 0 : bucket * k;
    for (let index = first, end = seesAll ? width : first + k; index < end && looks < maxProbes; index++) {
      const slot = candidate(index);
      looks++;
      if (countsPages) lookAt(slot);
      if (get(occupants, slot) !== 0) continue;
      set(occupants, slot, homeless);
      if (!isRandom) setLabel(slot, index / k);
      return 0;
    }
    if (kicks === maxKicks || looks === maxProbes) break;

    if (isRandom) {
      evictedFrom = candidate(randomVictim(evictedFrom));
    } else {
      evictedFrom = candidate(bucket * k + (strategy === ROUND_ROBIN ? kicks % k : below(nextWord(), k)));
      const next = labelOf(evictedFrom) + 1;
      setLabel(evictedFrom, bucket);
      bucket = next === d ? 0 : next;
    }
    const evicted = get(occupants, evictedFrom);
    set(occupants, evictedFrom, homeless);
    homeless = evicted;
  }
  return homeless;
}
