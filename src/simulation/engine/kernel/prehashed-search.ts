// The insert of breadth-first.ts with prehashed rows, for a caller that wants only its failures. It takes the same
// paths. It visits cells: whole aligned buckets, which fill from their first slot, or else single slots. A cell's label
// counts its slots in use.
import { isAligned, k } from "./hash";
import { get, labelOf, occupants, parents, queue, ROOT, rejected, set, setLabel } from "./memory";
import { numbersPerRow, prehashedRow } from "./prehashed";
import { noteKicks } from "./records";

/** The label of a full cell that the search has reached. */
const SEEN: i32 = 255;
/** A mover is named by the position of its cell in the queue, followed by this many bits for its place in the cell. */
const PLACE_BITS: i32 = 7;

/** The mover takes the cell's next slot, each one before it takes the slot that was freed, and the new item the last. */
function shift(cell: i32, last: i32, row: usize, size: i32, table: usize): void {
  let hole = cell * size + labelOf(cell);
  setLabel(cell, labelOf(cell) + 1);
  for (let mover = last; mover !== ROOT; mover = get(parents, mover >> PLACE_BITS)) {
    const slot = get(queue, mover >> PLACE_BITS) * size + (mover & ((1 << PLACE_BITS) - 1));
    set(table, hole, get(table, slot));
    hole = slot;
  }
  set(table, hole, <i32>row);
}

/** Searches for an item whose own cells are full. Returns its kicks, or −1 if it is left without a slot. */
export function searchPrehashed(start: usize, numbers: i32, size: i32, maxKicks: i32): i32 {
  const table = occupants;
  const cells = queue;
  const movers = parents;
  const rowBytes = (<usize>numbers) << 4;
  let tail = 0;
  let found = -1;
  let mover = ROOT;
  let kicks = 0;
  for (let row = start, head = -1, place = size, levelEnd = 0; ; mover = (head << PLACE_BITS) | place) {
    for (let at = row, end = row + rowBytes; at < end; at += 16) {
      const cell = load<i32>(at);
      const label = labelOf(cell);
      if (label < size) {
        found = cell;
        break;
      }
      // Written always and kept only if new, with no branch to mispredict.
      set(cells, tail, cell);
      set(movers, tail, mover);
      setLabel(cell, SEEN);
      tail += i32(label !== SEEN);
    }
    if (found >= 0) break;
    if (++place >= size) {
      place = 0;
      if (++head === levelEnd) {
        if (head === tail || kicks++ === maxKicks) break;
        levelEnd = tail;
      }
    }
    row = <usize>get(table, get(cells, head) * size + place);
  }
  for (let at = 0; at < tail; at++) setLabel(get(cells, at), size);
  if (found >= 0) inline.always(shift(found, mover, start, size, table));
  return found >= 0 ? kicks : -1;
}

/** Inserts the prehashed items `first` to `end` − 1, and returns the new count of rejections. */
export function searchPrehashedRange(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32): i32 {
  const table = occupants;
  const numbers = numbersPerRow();
  const size = isAligned() ? k : 1;
  let rejections = earlier;
  for (let item = first; item < end && rejections < wanted; item++) {
    const row = prehashedRow(item, numbers);
    let open = -1;
    // Two cells at a time are compared with no branch. With an odd number the last stands twice.
    for (let index = 0; index < numbers && open < 0; index += 2) {
      const one = get(row, index << 2);
      const other = get(row, min(index + 1, numbers - 1) << 2);
      open = select(one, select(other, -1, labelOf(other) < size), labelOf(one) < size);
    }
    if (open >= 0) {
      inline.always(shift(open, ROOT, row, size, table));
      continue;
    }
    const kicks = searchPrehashed(row, numbers, size, maxKicks);
    if (kicks < 0) set(rejected, rejections++, item);
    else inline.always(noteKicks(item, kicks));
  }
  return rejections;
}
