// The paper's insert: a breadth-first search for a vacancy, with its costs. The slots in the queue are expanded in batches,
// so that their occupants are fetched together and hashed four at a time. A batch may run past the first vacancy, and the
// costs are then worked out as if it had stopped there. The vacant slots are the hinted ones.
import { hashInto, hashRange, width } from "./hash";
import { forgetAhead, hashNew, row, rowOf } from "./hashed-item";
import {
  BEST,
  CANDIDATES,
  clearBit,
  get,
  hasBit,
  hinted,
  ITEMS,
  occupants,
  parents,
  queue,
  ROOT,
  SECOND,
  seen,
  set,
  slotCount,
} from "./memory";
import { countPagesOf, lookAt } from "./pages";

/** Slots that are expanded together. The lanes past these hold the items that are hashed ahead. */
const LOOKAHEAD: i32 = 64;
const FETCHED_AHEAD: i32 = 256;
/** A table of more slots is too large for the cache. */
const CACHED_SLOTS: i32 = 1 << 17;
const NO_PATH: i32 = -1;

/** Of the last insert: its looks at candidate slots, repeats included, and the items that it moved. */
export let probes: i64 = 0;
export let moved: i32 = 0;
/** The slots that the last search queued, and how many of them it would have without batches. */
export let queued: i32 = 0;
let reached: i32 = 0;
/** The slots that it expanded. For these `parents` holds where their children begin in the queue, and for the next ones their occupants. */
let expanded: i32 = 0;
let maxKicks: i32 = 0;
let maxProbes: i64 = 0;

/** Infinity is no limit. */
export function setSearchLimits(kicks: f64, probeLimit: f64): void {
  maxKicks = <i32>kicks;
  maxProbes = <i64>probeLimit;
}

/** The slot is written always and kept only if it is new: a branch on that would be mispredicted half the time. */
function enqueue(slot: i32, marks: usize, tail: usize): usize {
  const at = marks + ((<usize>(slot >>> 5)) << 2);
  const word = load<i32>(at);
  store<i32>(at, word | (1 << slot));
  store<i32>(tail, slot);
  return tail + <usize>(((~word >>> slot) & 1) << 2);
}

/** Queues the unseen candidates of the hashed batch. */
export function queueChildren(count: i32): void {
  const marks = seen;
  const slots = queue;
  const rowBytes = (<usize>width) << 4;
  let tail = slots + ((<usize>queued) << 2);
  let link = parents + ((<usize>expanded) << 2);
  for (let lane = 0, first = CANDIDATES; lane < count; link += 4) {
    store<i32>(link, <i32>((tail - slots) >> 2));
    let at = first;
    const end = at + rowBytes;
    for (; at + 48 < end; at += 64) {
      tail = inline.always(enqueue(load<i32>(at), marks, tail));
      tail = inline.always(enqueue(load<i32>(at, 16), marks, tail));
      tail = inline.always(enqueue(load<i32>(at, 32), marks, tail));
      tail = inline.always(enqueue(load<i32>(at, 48), marks, tail));
    }
    for (; at < end; at += 16) tail = inline.always(enqueue(load<i32>(at), marks, tail));
    first += select<usize>(4, rowBytes - 12, ++lane & 3);
  }
  queued = <i32>((tail - slots) >> 2);
}

/** The position of the first vacancy in the queue from this one on, or the queue's length. */
function vacancyFrom(position: i32): i32 {
  const vacant = hinted;
  const slots = queue;
  const end = queued;
  let at = position;
  while (at < end && !hasBit(vacant, get(slots, at))) at++;
  return at;
}

/** Fetches the occupants of these positions in the queue, with all their cache misses at once. */
function fetchOccupants(first: i32, end: i32): i32 {
  const table = occupants;
  const slots = queue;
  const items = parents;
  for (let at = first; at < end; at++) set(items, at, get(table, get(slots, at)));
  return end;
}

/** Of a position in the queue, where it is known to be at most `latest`. */
function parentOf(position: i32, latest: i32): i32 {
  let parent = latest;
  for (let stride = 1; parent > ROOT && get(parents, parent) > position; ) {
    // Strides double while they stay past the parent, and then begin again.
    const isFar = parent >= stride && get(parents, parent - stride) > position;
    parent -= select(stride, 1, isFar);
    stride = select(2 * stride, 1, isFar);
  }
  return parent;
}

/** Moves each occupant on the path to the vacancy one step along it, and gives `item` the first slot. */
function shiftTo(vacancy: i32, mover: i32, item: i32): void {
  let hole = vacancy;
  clearBit(hinted, get(queue, hole));
  for (let parent = mover; parent !== ROOT; parent = parentOf(hole, hole - 1)) {
    set(occupants, get(queue, hole), get(occupants, get(queue, parent)));
    hole = parent;
    moved++;
  }
  set(occupants, get(queue, hole), item);
}

/**
 * For an item with the candidates in `row`, of which the first `probes` were found full. Returns the position in the queue of the occupant that can move to a
 * vacancy, which is the last slot reached. The queued slots stay marked as seen.
 */
function search(row: usize): i32 {
  queued = expanded = 0;
  for (let index = 0; index < <i32>probes; index++)
    queued = <i32>((enqueue(get(row, index << 2), seen, queue + ((<usize>queued) << 2)) - queue) >> 2);
  reached = queued;
  for (let kicks = 0, levelEnd = 0, fetched = 0; expanded < queued && probes < maxProbes; ) {
    // With no kick limit, a batch may span levels.
    if (expanded === levelEnd || maxKicks === i32.MAX_VALUE) {
      if (kicks++ === maxKicks) break;
      levelEnd = queued;
    }
    let count = min(LOOKAHEAD, levelEnd - expanded);
    const looks = <i32>min(<i64>(count * width), maxProbes - probes);
    if (fetched < expanded + count) fetched = fetchOccupants(fetched, min(queued, expanded + FETCHED_AHEAD));
    hashInto(parents + ((<usize>expanded) << 2), count, CANDIDATES);
    if (looks < count * width) {
      // The candidates past the probe limit give way to one that is seen.
      count = looks / width + 1;
      for (let index = looks % width; index < width; index++) set(rowOf(count - 1), index << 2, get(queue, 0));
    }
    const first = expanded;
    queueChildren(count);
    expanded += count;
    reached = vacancyFrom(reached);
    if (reached < queued) {
      const mover = parentOf(reached, expanded - 1);
      let index = 0;
      while (get(rowOf(mover - first), index << 2) !== get(queue, reached)) index++;
      probes += (mover - first) * width + index + 1;
      reached++;
      return mover;
    }
    probes += looks;
  }
  return NO_PATH;
}

function forget(from: i32, end: i32): void {
  const slots = queue;
  const marks = seen;
  for (let at = from; at < end; at++) clearBit(marks, get(slots, at));
}

function vacantOr(index: i32, otherwise: i32, row: usize, vacant: usize): i32 {
  return select(index, otherwise, hasBit(vacant, get(row, index << 2)));
}

/** The index of the first vacant one among so many candidates, or `looks`. They are read four at a time, with no branch to mispredict. */
function firstVacant(row: usize, looks: i32): i32 {
  const vacant = hinted;
  let found = looks;
  let index = 0;
  for (; index + 3 < looks && found === looks; index += 4) {
    found = inline.always(vacantOr(index + 3, found, row, vacant));
    found = inline.always(vacantOr(index + 2, found, row, vacant));
    found = inline.always(vacantOr(index + 1, found, row, vacant));
    found = inline.always(vacantOr(index, found, row, vacant));
  }
  if (found === looks)
    for (let last = looks - 1; last >= index; last--) found = inline.always(vacantOr(last, found, row, vacant));
  return found;
}

function take(slot: i32, item: i32): void {
  set(occupants, slot, item);
  clearBit(hinted, slot);
}

/** For an item that found no vacancy in so many looks at its own candidates. False if it is left without a slot. */
function makeRoom(item: i32, row: usize, looks: i32, countsPages: bool): bool {
  probes = looks;
  const mover = search(row);
  if (mover !== NO_PATH) shiftTo(reached - 1, mover, item);
  forget(countsPages ? reached : 0, queued);
  if (countsPages) forget(countPagesOf(reached), reached);
  return mover !== NO_PATH;
}

/** Returns 0, or the stored item if nothing could be moved to make room for it. */
export function breadthFirst(item: i32, countsPages: bool): i32 {
  inline.always(hashNew(item));
  const looks = <i32>min(<i64>width, maxProbes);
  const index = inline.always(firstVacant(row, looks));
  moved = 0;
  if (index === looks) return makeRoom(item, row, looks, countsPages) ? 0 : item;
  take(get(row, index << 2), item);
  probes = index + 1;
  if (countsPages) for (let looked = 0; looked <= index; looked++) lookAt(get(row, looked << 2));
  return 0;
}

/** Notes in BEST the slot that each new item would take now, or its first. Reads those that it will need, so that the misses overlap. */
function lookAhead(count: i32, looks: i32): void {
  const table = occupants;
  for (let lane = 0; lane < count; lane++) {
    const own = rowOf(LOOKAHEAD + lane);
    const index = inline.always(firstVacant(own, looks));
    set(BEST, lane, get(own, select(0, index, index === looks) << 2));
    set(SECOND, lane, get(own, min(index, looks - 1) << 2));
  }
  let sum = 0;
  for (let lane = 0; lane < count; lane++) sum += get(table, get(BEST, lane)) + get(table, get(SECOND, lane));
  // Stored, or the reads would be optimised away.
  set(ITEMS, 0, sum);
}

/** Inserts up to a batch of items, and counts nothing. Returns the first that fails, or `end`. */
export function breadthFirstBatch(first: i32, end: i32): i32 {
  const looks = <i32>min(<i64>width, maxProbes);
  const isLarge = slotCount > CACHED_SLOTS;
  hashRange(first, end, rowOf(LOOKAHEAD));
  if (isLarge) lookAhead(end - first, looks);
  for (let item = first; item < end; item++) {
    // No slot is freed meanwhile, so one that is still vacant is still the first.
    let slot = get(BEST, item - first);
    if (!isLarge || !hasBit(hinted, slot)) {
      const own = rowOf(LOOKAHEAD + item - first);
      const index = inline.always(firstVacant(own, looks));
      if (index === looks) {
        if (makeRoom(item + 1, own, looks, false)) continue;
        return item;
      }
      slot = get(own, index << 2);
    }
    inline.always(take(slot, item + 1));
  }
  return end;
}

/** The same for any number. */
export function breadthFirstUntilFailure(first: i32, end: i32): i32 {
  forgetAhead();
  let item = first;
  for (let stop = first; item === stop && stop < end; item = breadthFirstBatch(item, stop))
    stop = min(end, stop + LOOKAHEAD);
  return item;
}

/**
 * After the item was rejected: leaves the slots within its reach marked as seen, if none of them is vacant. They lead only to
 * one another, so a later search that skips them takes the same path. It does make fewer probes.
 */
export function sealBehind(item: i32): void {
  hashNew(item);
  const kickLimit = maxKicks;
  maxKicks = i32.MAX_VALUE;
  probes = width;
  if (search(row) !== NO_PATH) forget(0, queued);
  maxKicks = kickLimit;
}
