// The inserts of real tables, which kick one item at a time. docs/method.md defines them.
// Each returns 0, or the stored item that is left without a slot.
import { below, nextWord } from "./choices";
import { d, hasRuns, k, width } from "./hash";
import { candidate } from "./hashed-item";
import { labelOf, setLabel } from "./memory";
import { isHopeless, kick, kicks, mustGiveUp, takeVacancy } from "./walk-steps";

/**
 * The position among the candidates of the first bucket that has this slot, or `width` if none has. It has no branch on
 * a slot, which would be mispredicted.
 */
function bucketWith(slot: i32): i32 {
  let found = width;
  if (hasRuns()) {
    for (let first = width - k; first >= 0; first -= k)
      found = select(first, found, <u32>(slot - candidate(first)) < <u32>k);
    return found;
  }
  for (let first = width - k; first >= 0; first -= k)
    for (let index = first; index < first + k; index++) found = select(first, found, candidate(index) === slot);
  return found;
}

/** Draws any candidate but those of the bucket that begins at `left`, which is `width` for none. */
export function victimOutside(left: i32): i32 {
  const pick = below(nextWord(), width - select(0, k, left === width));
  return pick + select(0, k, pick < left);
}

/** Draws any candidate but those of the bucket that the item was just evicted from. */
export function randomVictim(evictedFrom: i32): i32 {
  return inline.always(victimOutside(bucketWith(evictedFrom)));
}

export function anyVictim(): i32 {
  return below(nextWord(), width);
}

export function victimIn(bucket: i32): i32 {
  return bucket * k + below(nextWord(), k);
}

/** Takes any vacant candidate, or else evicts at random from another bucket than the one it came from. */
export function randomWalk(item: i32): i32 {
  let homeless = item;
  for (let slot = -1; !inline.always(isHopeless(homeless)); ) {
    if (inline.always(takeVacancy(homeless, 0, width)) >= 0) return 0;
    if (mustGiveUp()) break;
    slot = candidate(randomVictim(slot));
    homeless = inline.always(kick(homeless, slot));
  }
  return homeless;
}

/** Takes any vacant candidate, or else evicts from any at random, even the one it came from. */
export function uniformWalk(item: i32): i32 {
  let homeless = item;
  while (!inline.always(isHopeless(homeless))) {
    if (inline.always(takeVacancy(homeless, 0, width)) >= 0) return 0;
    if (mustGiveUp()) break;
    homeless = inline.always(kick(homeless, candidate(anyVictim())));
  }
  return homeless;
}

/** Looks at just one candidate, at random, and evicts from it even if another is vacant. */
export function blindWalk(item: i32): i32 {
  let homeless = item;
  while (!inline.always(isHopeless(homeless))) {
    const index = anyVictim();
    if (inline.always(takeVacancy(homeless, index, index + 1)) >= 0) return 0;
    if (mustGiveUp()) break;
    homeless = inline.always(kick(homeless, candidate(index)));
  }
  return homeless;
}

// The two cyclic walks send a victim to its next bucket. Two of its buckets may coincide, so a slot's label records
// which of its occupant's buckets it is.

function labelTaken(index: i32): i32 {
  setLabel(candidate(index), index / k);
  return 0;
}

/** Records that a slot is taken as part of `bucket`, and returns the next bucket of the item that loses the slot. */
export function handOver(slot: i32, bucket: i32): i32 {
  const next = labelOf(slot) + 1;
  setLabel(slot, bucket);
  return next === d ? 0 : next;
}

/** A new item looks at all its buckets, and a victim at its next. Kick c takes slot c mod k of the bucket. */
export function roundRobin(item: i32): i32 {
  let homeless = item;
  for (let bucket = 0; !inline.always(isHopeless(homeless)); ) {
    const index = inline.always(takeVacancy(homeless, bucket * k, kicks === 0 ? width : (bucket + 1) * k));
    if (index >= 0) return labelTaken(index);
    if (mustGiveUp()) break;
    const slot = candidate(bucket * k + (kicks % k));
    bucket = inline.always(handOver(slot, bucket));
    homeless = inline.always(kick(homeless, slot));
  }
  return homeless;
}

/** An item looks at one bucket only, and evicts from a random slot of it. */
export function nextBucket(item: i32): i32 {
  let homeless = item;
  for (let bucket = 0; !inline.always(isHopeless(homeless)); ) {
    const index = inline.always(takeVacancy(homeless, bucket * k, (bucket + 1) * k));
    if (index >= 0) return labelTaken(index);
    if (mustGiveUp()) break;
    const slot = candidate(victimIn(bucket));
    bucket = inline.always(handOver(slot, bucket));
    homeless = inline.always(kick(homeless, slot));
  }
  return homeless;
}
