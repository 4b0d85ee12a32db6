// Near the threshold vacancies are so rare that a search must cross much of the table to find one. So a search that
// grows long is carried on to its end, as a survey. That finds every vacancy within reach, or proves that there is
// none, and the whole path to each becomes a target for the searches that follow.
// It sweeps the slots in their own order and not the queue's, so that it reads the occupants as they lie in memory.
import { hashBatch, width } from "./hash";
import { hintPaths } from "./hints";
import {
  CANDIDATES,
  clearBit,
  get,
  hinted,
  ITEMS,
  LABELS,
  ORIGINS,
  occupants,
  parents,
  queue,
  seen,
  set,
  slotCount,
} from "./memory";
import { head, reached } from "./search";

/** A batch is hashed once it has this many items. With those of one more word, they must still fit in the lanes. */
const BATCH: i32 = 64;
/**
 * A bit per slot: the candidates of its occupant are queued. After a survey these slots lead only to one another. It takes
 * the memory of LABELS, which the exact filler does not use.
 */
export const SURVEYED: usize = LABELS;

let vacancies: i32 = 0;

/** Queues the unseen candidates of the hashed batch after `from` entries, and returns how many there then are. */
function queueBatch(count: i32, from: i32): i32 {
  const slots = queue;
  const origins = parents;
  const marks = seen;
  let tail = from;
  for (let lane = 0; lane < count; lane++) {
    const origin = get(ORIGINS, lane);
    let at = CANDIDATES + <usize>(((lane & ~3) * width + (lane & 3)) << 2);
    for (const end = at + ((<usize>width) << 4); at < end; at += 16) {
      const slot = load<i32>(at);
      const word = get(marks, slot >> 5);
      set(marks, slot >> 5, word | (1 << slot));
      set(slots, tail, slot);
      set(origins, tail, origin);
      tail += (~word >>> slot) & 1;
    }
  }
  return tail;
}

/**
 * Expands each slot that is seen by the time its turn comes. The queue has `from` entries, and its new length is
 * returned.
 */
export function sweepSeen(from: i32): i32 {
  let tail = from;
  let count = 0;
  for (let word = 0, words = (slotCount + 31) >> 5; word < words; word++) {
    const marks = get(seen, word);
    for (let waiting = marks & ~get(SURVEYED, word); waiting !== 0; waiting &= waiting - 1) {
      const slot = (word << 5) + ctz(waiting);
      const item = get(occupants, slot);
      set(ORIGINS, count, slot);
      set(ITEMS, count, item);
      count += i32(item !== 0);
      vacancies += i32(item === 0);
    }
    set(SURVEYED, word, marks);
    if (count < BATCH && word + 1 < words) continue;
    hashBatch(ITEMS, count);
    tail = queueBatch(count, tail);
    count = 0;
  }
  return tail;
}

/** Carries on the search that paused, and returns how many vacancies it found. The hints then lead to each from the item's own slots. */
export function survey(): i32 {
  memory.copy(SURVEYED, seen, hinted - seen);
  for (let index = head; index < reached; index++) clearBit(SURVEYED, get(queue, index));
  vacancies = 0;
  let tail = reached;
  for (let before = -1; tail > before; tail = sweepSeen(tail)) before = tail;
  if (vacancies > 0) hintPaths(reached, tail);
  return vacancies;
}
