// Near the threshold vacancies are so rare that a search must cross much of the table to find one. So a search that
// grows long is carried on to its end, as a survey. That finds every vacancy within reach, or proves that there is
// none, and the whole path to each becomes a target for the searches that follow.
import { hashBatch, width } from "./hash";
import { hintPath, hintVacancies } from "./hints";
import { CANDIDATES, get, ITEMS, LABELS, ORIGINS, occupants, parents, queue, seen, set, slotCount } from "./memory";
import { head, reached, setReached } from "./search";

const BATCH: i32 = 64;

/** How many the last survey found. */
export let vacancies: i32 = 0;

/** Queues the unseen candidates of the hashed batch after `from` entries, and returns how many there then are. */
export function queueBatch(count: i32, from: i32): i32 {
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

/** Returns the position in the queue of the nearest vacancy, or −1. The labels are no longer needed, so their memory holds the list of all the vacancies. */
export function survey(): i32 {
  let tail = reached;
  vacancies = 0;
  for (let next = head; next < tail; ) {
    let count = 0;
    for (const end = min(tail, next + BATCH); next < end; next++, count++) {
      set(ORIGINS, count, next);
      set(ITEMS, count, get(occupants, get(queue, next)));
    }
    for (let lane = count - 1; lane >= 0; lane--) {
      if (get(ITEMS, lane) !== 0) continue;
      if (vacancies <= slotCount >> 2) set(LABELS, vacancies++, get(ORIGINS, lane));
      count--;
      set(ITEMS, lane, get(ITEMS, count));
      set(ORIGINS, lane, get(ORIGINS, count));
    }
    hashBatch(ITEMS, count);
    tail = queueBatch(count, tail);
  }
  setReached(tail);
  if (vacancies === 0) return -1;
  hintVacancies();
  for (let index = 1; index < vacancies; index++) hintPath(get(LABELS, index));
  return get(LABELS, 0);
}
