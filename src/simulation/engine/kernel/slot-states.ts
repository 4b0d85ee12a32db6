// The labels of a table that is filled by breadth-first.ts.
import { get, occupants, setLabel, slotCount } from "./memory";

export const VACANT: i32 = 0;
/** The slot is occupied, and the current search has queued it. */
export const SEEN: i32 = 1;
/**
 * The slot is occupied, and not seen. The value is the size of a queue entry, so the queue can grow by it with no
 * branch.
 */
export const FULL: i32 = 4;

/** Sets the labels again from the occupants, after they have served for something else. */
export function restoreStates(): void {
  for (let slot = 0; slot < slotCount; slot++) setLabel(slot, select(FULL, VACANT, get(occupants, slot)));
}
