// The labels of a table that is filled by breadth-first.ts.
import { LABELS, occupants, slotCount } from "./memory";

export const VACANT: i32 = 0;
/** The slot is occupied, and the current search has queued it. */
export const SEEN: i32 = 1;
/**
 * The slot is occupied, and not seen. The value is the size of a queue entry, so the queue can grow by it with no
 * branch.
 */
export const FULL: i32 = 4;

/** A lane of 16 bits for each of eight slots, which is all ones if the slot is vacant. */
function vacantOfEight(first: usize): v128 {
  const at = occupants + (first << 2);
  return i16x8.narrow_i32x4_s(i32x4.eq(v128.load(at), i32x4.splat(0)), i32x4.eq(v128.load(at, 16), i32x4.splat(0)));
}

/** Gives every occupied slot this label, and every other one VACANT. */
export function labelOccupied(label: i32): void {
  for (let first: usize = 0; first < <usize>slotCount; first += 16) {
    const isVacant = i8x16.narrow_i16x8_s(vacantOfEight(first), vacantOfEight(first + 8));
    v128.store(LABELS + first, v128.andnot(i8x16.splat(<i8>label), isVacant));
  }
  // The padding after the occupants may still hold those of an earlier table.
  memory.fill(LABELS + <usize>slotCount, 0, <usize>(-slotCount & 15));
}
