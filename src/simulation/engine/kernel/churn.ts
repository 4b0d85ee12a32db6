// Churn: once `live` items are in, each new one follows the deletion of the oldest. Items enter in the order of their
// numbers, so the oldest is the new one's number less `live`, and one that is in none of its slots is in the stash.
import { beginPairs, churnPairs, endPairs, MOST_PAIRED, nextItem } from "./churn-pairs";
import { d, k, width } from "./hash";
import { candidate, forgetAhead, hashOld } from "./hashed-item";
import { hintVacancies } from "./hints";
import { failsToInsert, kickLimit, noteVacancy, walksAligned } from "./inserts";
import { clearSeen, get, hinted, occupants, rejected, set, setBit, slotCount } from "./memory";
import { settle } from "./paths";
import { search, setProbeLimit } from "./search";

/** Returns false if the item is in no slot. */
export function remove(item: i32): bool {
  hashOld(item + 1);
  for (let index = 0; index < width; index++) {
    const slot = candidate(index);
    if (get(occupants, slot) !== item + 1) continue;
    set(occupants, slot, 0);
    setBit(hinted, slot);
    noteVacancy(slot);
    return true;
  }
  return false;
}

export function canPair(): bool {
  return d === 2 && k <= MOST_PAIRED && walksAligned();
}

/**
 * Grows an empty table that `canPair` by one item in every `period`, until its stash overflows. The others replace the
 * oldest. Leaves in `rejected` the items that took the stash to 1, 2, 3, … items for the first time.
 */
export function rampPaired(period: i32, stash: i32): void {
  beginPairs(0, 0, period);
  for (let stashed = 0, highest = 0; highest <= stash; ) {
    stashed = churnPairs(i32.MAX_VALUE, kickLimit(), stashed, highest);
    if (stashed > highest) set(rejected, highest++, nextItem - 1);
  }
}

function churnPaired(first: i32, end: i32, live: i32, earlier: i32, stash: i32): i32 {
  beginPairs(first, live, 0);
  let stashed = earlier;
  while (nextItem < end && stashed <= stash) stashed = churnPairs(end, kickLimit(), stashed, stash);
  endPairs();
  // `churnPairs` has written over the lanes of the items that were hashed ahead.
  forgetAhead();
  return stashed;
}

/** Inserts items `first` to `end` − 1. Returns how many are then in the stash, and stops if that is over `stash`. */
export function churnRange(first: i32, end: i32, live: i32, earlier: i32, stash: i32): i32 {
  if (canPair() && end - first > slotCount >> 2) return churnPaired(first, end, live, earlier, stash);
  let stashed = earlier;
  for (let item = first; item < end && stashed <= stash; item++) {
    if (item >= live && !remove(item - live)) stashed--;
    stashed += i32(failsToInsert(item, stashed === stash));
  }
  return stashed;
}

/** A failed search leaves its slots marked, since they lead to no vacancy, and the next need not visit them. */
function placeExactly(item: i32): bool {
  return search(item + 1) && settle(item + 1);
}

/** Takes the item at this index out of the `count` in `rejected`, and returns how many are left. */
function unstash(index: i32, count: i32): i32 {
  set(rejected, index, get(rejected, count - 1));
  return count - 1;
}

/**
 * Goes on from an exact fill of `live` items, which left `earlier` of them in `rejected`. The exact filler may move any
 * item, so before it fails it tries those in the stash again. If none has a way in, no placement leaves out fewer.
 */
export function liveExactly(live: i32, end: i32, earlier: i32, stash: i32): bool {
  clearSeen();
  hintVacancies();
  forgetAhead();
  setProbeLimit(f64.POSITIVE_INFINITY);
  let stashed = earlier;
  for (let item = live; item < end && stashed <= stash; item++) {
    if (!remove(item - live)) {
      let index = 0;
      while (get(rejected, index) !== item - live) index++;
      stashed = unstash(index, stashed);
    }
    if (placeExactly(item)) continue;
    set(rejected, stashed++, item);
    for (let index = 0; stashed > stash && index < stash; index++)
      if (placeExactly(get(rejected, index))) stashed = unstash(index, stashed);
    clearSeen();
  }
  return stashed <= stash;
}
