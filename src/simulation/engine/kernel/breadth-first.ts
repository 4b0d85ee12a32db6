// The paper's insert: a breadth-first search for a vacancy, with its costs. The slots in the queue are expanded in batches,
// so that their occupants are fetched together and hashed four at a time. A slot's label says whether it is vacant or seen.
import { hashInto, hashRange, width } from "./hash";
import { forgetAhead, hashNew, row, rowOf } from "./hashed-item";
import { CANDIDATES, get, ITEMS, labelOf, occupants, parents, queue, ROOT, set, setLabel, slotCount } from "./memory";
import { countPagesOf, lookAt } from "./pages";
import { FULL, SEEN, VACANT } from "./slot-states";

/** The most slots that are expanded together, and the new items that are hashed together, in the lanes past those. */
const BATCH: i32 = 64;
/** A search's first batches are no larger, as it may well end in them. */
const FIRST_BATCH: i32 = 12;
/** A table with more slots than this is too large for the cache. */
const CACHED_SLOTS: i32 = 1 << 17;
const NO_PATH: i32 = -1;

/** The last insert's looks at candidate slots, repeats included, and the items that it moved. */
export let probes: i64 = 0;
export let moved: i32 = 0;
/** The number of slots that the last search queued. If it found a vacancy, that is the last of them. */
export let queued: i32 = 0;
/** The number of slots that it expanded. For each, `parents` holds where its children begin in the queue. */
let expanded: i32 = 0;
let maxKicks: i32 = 0;
let maxProbes: i64 = 0;

/** Infinity is no limit. */
export function setSearchLimits(kicks: f64, probeLimit: f64): void {
  maxKicks = <i32>kicks;
  maxProbes = <i64>probeLimit;
}

/** The slot is written always and kept only if it is new: a branch on that would be mispredicted half the time. */
function enqueue(slot: i32, label: i32, tail: usize): usize {
  setLabel(slot, SEEN);
  store<i32>(tail, slot);
  return tail + <usize>(label & FULL);
}

/**
 * As `queueChildren` for rows of four, written out since a loop's own steps would take as long. Returns the lane of the
 * first row with a vacancy, or `count`. It is harmless to go over that row again.
 */
export function queueFours(count: i32): i32 {
  const slots = queue;
  const links = parents + ((<usize>expanded) << 2);
  let tail = slots + ((<usize>queued) << 2);
  let lane = 0;
  for (; lane < count; lane++) {
    const row = CANDIDATES + <usize>((lane + 3 * (lane & ~3)) << 2);
    let slot = load<i32>(row);
    let label = labelOf(slot);
    if (label === VACANT) break;
    tail = inline.always(enqueue(slot, label, tail));
    slot = load<i32>(row, 16);
    label = labelOf(slot);
    if (label === VACANT) break;
    tail = inline.always(enqueue(slot, label, tail));
    slot = load<i32>(row, 32);
    label = labelOf(slot);
    if (label === VACANT) break;
    tail = inline.always(enqueue(slot, label, tail));
    slot = load<i32>(row, 48);
    label = labelOf(slot);
    if (label === VACANT) break;
    tail = inline.always(enqueue(slot, label, tail));
    set(links, lane + 1, <i32>((tail - slots) >> 2));
  }
  queued = <i32>((tail - slots) >> 2);
  return lane;
}

/** Queues the unseen candidates of the hashed batch, up to a vacancy. Returns the looks that it took to find one, or else 0. */
function queueChildren(count: i32): i32 {
  const slots = queue;
  set(parents, expanded, queued);
  let lane = width === 4 ? queueFours(count) : 0;
  let tail = slots + ((<usize>queued) << 2);
  for (; lane < count; lane++) {
    const first = rowOf(lane);
    for (let at = first, end = first + ((<usize>width) << 4); at < end; at += 16) {
      const slot = load<i32>(at);
      const label = labelOf(slot);
      tail = inline.always(enqueue(slot, label, tail));
      if (label !== VACANT) continue;
      queued = <i32>((tail - slots) >> 2) + 1;
      return lane * width + <i32>((at - first) >> 4) + 1;
    }
    set(parents, expanded + lane + 1, <i32>((tail - slots) >> 2));
  }
  queued = <i32>((tail - slots) >> 2);
  return 0;
}

/** Fetches the occupants of the next slots to expand, four at a time. The last is repeated to fill up its four. */
function fetchOccupants(count: i32): void {
  const table = occupants;
  const first = queue + ((<usize>expanded) << 2);
  for (let lane = 0; lane < count; lane += 4) {
    const offset = (<usize>lane) << 2;
    const last = (<usize>(count - 1)) << 2;
    let items = v128.load32_zero(table + (load<usize>(first + offset) << 2));
    items = v128.load32_lane(table + (load<usize>(first + min(offset + 4, last)) << 2), items, 1);
    items = v128.load32_lane(table + (load<usize>(first + min(offset + 8, last)) << 2), items, 2);
    items = v128.load32_lane(table + (load<usize>(first + min(offset + 12, last)) << 2), items, 3);
    v128.store(offset, items, ITEMS);
  }
}

/** The parent of a position in the queue is the last before it whose children begin no later. Bisection finds it. */
function parentOf(position: i32): i32 {
  const links = parents;
  let parent = ROOT;
  for (let left = position + 1; left > 1; left -= left >> 1)
    parent = select(parent + (left >> 1), parent, get(links, parent + (left >> 1)) <= position);
  return parent;
}

/** Moves each occupant on the path to the vacancy one step along it, and gives `item` the first slot. */
function shiftTo(vacancy: i32, mover: i32, item: i32): void {
  let hole = vacancy;
  for (let parent = mover; parent !== ROOT; parent = parentOf(hole)) {
    set(occupants, get(queue, hole), get(occupants, get(queue, parent)));
    hole = parent;
    moved++;
  }
  set(occupants, get(queue, hole), item);
}

/**
 * For an item with the candidates in `row`, of which the first `probes` were found full. Returns the position in the queue of the
 * occupant that can move to a vacancy. The queued slots stay marked as seen.
 */
function search(row: usize): i32 {
  let tail = queue;
  for (let index = 0; index < <i32>probes; index++) {
    const slot = get(row, index << 2);
    tail = inline.always(enqueue(slot, labelOf(slot), tail));
  }
  queued = <i32>((tail - queue) >> 2);
  expanded = 0;
  for (let kicks = 0, levelEnd = 0; expanded < queued && probes < maxProbes; ) {
    // With no kick limit, a batch may span levels.
    if (expanded === levelEnd || maxKicks === i32.MAX_VALUE) {
      if (kicks++ === maxKicks) break;
      levelEnd = queued;
    }
    let count = min(min(BATCH, (FIRST_BATCH + (expanded >> 2)) & ~3), levelEnd - expanded);
    const allowed = <i32>min(<i64>(count * width), maxProbes - probes);
    fetchOccupants(count);
    hashInto(ITEMS, count, CANDIDATES);
    if (allowed < count * width) {
      // The candidates past the probe limit give way to one that is seen.
      count = allowed / width + 1;
      for (let index = allowed % width; index < width; index++) set(rowOf(count - 1), index << 2, get(queue, 0));
    }
    const looks = queueChildren(count);
    probes += looks > 0 ? looks : allowed;
    if (looks > 0) return expanded + (looks - 1) / width;
    expanded += count;
  }
  return NO_PATH;
}

/** Marks the queued slots as full again, and so also the vacancy if one was found. */
function forget(): void {
  for (let at = queue, end = at + ((<usize>queued) << 2); at < end; at += 4) setLabel(load<i32>(at), FULL);
}

function vacantOr(index: i32, otherwise: i32, row: usize): i32 {
  return select(otherwise, index, labelOf(get(row, index << 2)));
}

/**
 * The index of the first vacant one among `looks` candidates, or `looks` if all are full. They are read four at a time,
 * with no branch to mispredict.
 */
function firstVacant(row: usize, looks: i32): i32 {
  let found = looks;
  let index = 0;
  for (; index + 3 < looks && found === looks; index += 4) {
    found = inline.always(vacantOr(index + 3, found, row));
    found = inline.always(vacantOr(index + 2, found, row));
    found = inline.always(vacantOr(index + 1, found, row));
    found = inline.always(vacantOr(index, found, row));
  }
  if (found === looks)
    for (let last = looks - 1; last >= index; last--) found = inline.always(vacantOr(last, found, row));
  return found;
}

function take(slot: i32, item: i32): void {
  set(occupants, slot, item);
  setLabel(slot, FULL);
}

/** Places an item that found no vacancy in `looks` looks at its own candidates. Returns false if it cannot. */
function makeRoom(item: i32, row: usize, looks: i32, countsPages: bool): bool {
  probes = looks;
  const mover = search(row);
  if (mover !== NO_PATH) shiftTo(queued - 1, mover, item);
  if (!(countsPages && countPagesOf(queued))) forget();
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

/** Reads the first and last candidate of each new item, so that the cache misses overlap. */
function touchAhead(count: i32): void {
  const table = occupants;
  let sum = 0;
  for (let lane = BATCH; lane < BATCH + count; lane++) {
    const first = get(rowOf(lane), 0);
    const last = get(rowOf(lane), (width - 1) << 2);
    sum += labelOf(first) + labelOf(last) + get(table, first) + get(table, last);
  }
  // The sum is stored, or the reads would be optimised away.
  set(ITEMS, 0, sum);
}

/** Inserts up to a batch of items, and counts nothing. Returns the first that fails, or `end`. */
export function breadthFirstBatch(first: i32, end: i32): i32 {
  const looks = <i32>min(<i64>width, maxProbes);
  hashRange(first, end, rowOf(BATCH));
  if (slotCount > CACHED_SLOTS) touchAhead(end - first);
  for (let item = first; item < end; item++) {
    const own = rowOf(BATCH + item - first);
    const index = inline.always(firstVacant(own, looks));
    if (index < looks) inline.always(take(get(own, index << 2), item + 1));
    else if (!makeRoom(item + 1, own, looks, false)) return item;
  }
  return end;
}

/** Like `breadthFirstBatch`, for any number of items. */
export function breadthFirstUntilFailure(first: i32, end: i32): i32 {
  forgetAhead();
  let item = first;
  for (let stop = first; item === stop && stop < end; item = breadthFirstBatch(item, stop))
    stop = min(end, stop + BATCH);
  return item;
}

/**
 * After an item was rejected, this leaves the slots within its reach marked as seen, if none of them is vacant. They
 * lead only to one another, so a later search that skips them takes the same path, though with fewer probes.
 */
export function sealBehind(item: i32): void {
  hashNew(item);
  const kickLimit = maxKicks;
  maxKicks = i32.MAX_VALUE;
  probes = width;
  if (search(row) !== NO_PATH) {
    forget();
    setLabel(get(queue, queued - 1), VACANT);
  }
  maxKicks = kickLimit;
}
