// The paper's insert: a breadth-first search for a vacancy, with its costs. The slots in the queue are expanded in batches,
// so that their occupants are fetched together and hashed four at a time. A batch may run past the first vacancy, and the
// costs are then worked out as if it had stopped there.
import { hashInto, width } from "./hash";
import { hashNew, row } from "./hashed-item";
import { CANDIDATES, clearBit, get, occupants, parents, queue, ROOT, seen, set } from "./memory";
import { countPagesOf, lookAt } from "./pages";

/** Slots that are expanded together. The lanes past these hold the items that are hashed ahead. */
const LOOKAHEAD: i32 = 64;
const NO_PATH: i32 = -1;

/** Of the last insert: its looks at candidate slots, repeats included, and the items that it moved. */
export let probes: i64 = 0;
export let moved: i32 = 0;
/** The slots that the last search queued, and how many of them it would have without batches. */
export let queued: i32 = 0;
let reached: i32 = 0;
/** The slots that it expanded. For these `parents` holds where their children begin in the queue, and for the rest their occupants. */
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

function rowOf(lane: i32): usize {
  return CANDIDATES + <usize>(((lane & ~3) * width + (lane & 3)) << 2);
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

/** Fetches the occupants of the queue from this position on. Returns the position of the first vacancy, or the queue's length. */
function fetchOccupants(from: i32): i32 {
  const table = occupants;
  const slots = queue;
  const items = parents;
  const end = queued;
  let at = from;
  for (; at < end; at++) {
    const item = get(table, get(slots, at));
    if (item === 0) break;
    set(items, at, item);
  }
  return at;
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
  for (let parent = mover; parent !== ROOT; parent = parentOf(hole, hole - 1)) {
    set(occupants, get(queue, hole), get(occupants, get(queue, parent)));
    hole = parent;
    moved++;
  }
  set(occupants, get(queue, hole), item);
}

/**
 * For the hashed item, whose own candidates are all full. Returns the position in the queue of the occupant that can move to a
 * vacancy, which is the last slot reached. The queued slots stay marked as seen.
 */
function search(): i32 {
  queued = expanded = 0;
  for (let index = 0; index < <i32>probes; index++)
    queued = <i32>((enqueue(get(row, index << 2), seen, queue + ((<usize>queued) << 2)) - queue) >> 2);
  reached = fetchOccupants(0);
  for (let kicks = 0, levelEnd = 0; expanded < queued && probes < maxProbes; ) {
    // With no kick limit, a batch may span levels.
    if (expanded === levelEnd || maxKicks === i32.MAX_VALUE) {
      if (kicks++ === maxKicks) break;
      levelEnd = queued;
    }
    let count = min(LOOKAHEAD, levelEnd - expanded);
    const looks = <i32>min(<i64>(count * width), maxProbes - probes);
    hashInto(parents + ((<usize>expanded) << 2), count, CANDIDATES);
    if (looks < count * width) {
      // The candidates past the probe limit give way to one that is seen.
      count = looks / width + 1;
      for (let index = looks % width; index < width; index++) set(rowOf(count - 1), index << 2, get(queue, 0));
    }
    const first = expanded;
    queueChildren(count);
    expanded += count;
    reached = fetchOccupants(reached);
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

/** Returns 0, or the stored item if nothing could be moved to make room for it. */
export function breadthFirst(item: i32, countsPages: bool): i32 {
  inline.always(hashNew(item));
  const looks = <i32>min(<i64>width, maxProbes);
  moved = 0;
  for (let index = 0; index < looks; index++) {
    const slot = get(row, index << 2);
    if (get(occupants, slot) !== 0) continue;
    set(occupants, slot, item);
    probes = index + 1;
    if (countsPages) for (let looked = 0; looked <= index; looked++) lookAt(get(row, looked << 2));
    return 0;
  }
  probes = looks;
  const mover = search();
  if (mover !== NO_PATH) shiftTo(reached - 1, mover, item);
  forget(reached, queued);
  forget(countsPages ? countPagesOf(reached) : 0, reached);
  return mover === NO_PATH ? item : 0;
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
  if (search() !== NO_PATH) forget(0, queued);
  maxKicks = kickLimit;
}
