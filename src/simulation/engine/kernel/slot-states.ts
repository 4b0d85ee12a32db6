// The labels of a table that is filled by breadth-first.ts.
import { get, occupants, setLabel, slotCount } from "./memory";

export const VACANT: i32 = 0;
/** Occupied, and queued by the search in hand. */
export const SEEN: i32 = 1;
/** Occupied, and not seen. It is the size of an entry of the queue, which thus grows by a label with no branch. */
export const FULL: i32 = 4;

/** After the labels have served for something else. */
export function restoreStates(): void {
  for (let slot = 0; slot < slotCount; slot++) setLabel(slot, select(FULL, VACANT, get(occupants, slot)));
}
