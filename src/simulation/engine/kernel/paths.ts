// Moves items along the paths that the last search found.
import { get, occupants, parents, queue, ROOT, set } from "./memory";
import { forgetSearch, reached } from "./search";

/** Moves each occupant on the path to this position in the queue one step along it, and gives `item` the first slot. */
function shiftAlongPath(item: i32, end: i32): void {
  let hole = end;
  for (; get(parents, hole) !== ROOT; hole = get(parents, hole)) {
    set(occupants, get(queue, hole), get(occupants, get(queue, get(parents, hole))));
  }
  set(occupants, get(queue, hole), item);
}

/**
 * Puts the item in the place that the last search found for it. It returns true, so that it can follow that search in a
 * condition.
 */
export function settle(item: i32): bool {
  shiftAlongPath(item, reached - 1);
  forgetSearch();
  return true;
}

/**
 * After `item` failed out of turn: of it and the items within its reach, inserting in order would have rejected
 * the newest. Puts `item` in the place of that one, and returns the one that is left out.
 */
export function exchangeWithNewest(item: i32): i32 {
  let newest = item;
  let position = 0;
  for (let index = 0; index < reached; index++) {
    const occupant = get(occupants, get(queue, index));
    if (occupant <= newest) continue;
    newest = occupant;
    position = index;
  }
  if (newest !== item) shiftAlongPath(item, position);
  return newest;
}
