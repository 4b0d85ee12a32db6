// For a random walk on two aligned buckets, whose kicks are all undone. A slot's exit is the other bucket of its occupant.
// A kick then needs no hash, and reads one word. The exits take the memory of the queue.
import { hashBuckets, k } from "./hash";
import { clearSeen, get, hasBit, ITEMS, occupants, queue, seen, set, setBit, slotCount } from "./memory";

/** This stands for an exit to a bucket that has a vacancy. */
export const WAY_OUT: i32 = -1;

export function noteExits(): void {
  const size = k;
  const table = occupants;
  const exits = queue;
  const open = seen;
  for (let slot = 0; slot < slotCount; slot++) if (get(table, slot) === 0) setBit(open, slot / size);
  for (let slot = 0; slot < slotCount; slot += 4) {
    hashBuckets(v128.load(table + ((<usize>slot) << 2)), ITEMS);
    v128.store(exits + ((<usize>slot) << 2), v128.xor(v128.load(ITEMS), v128.load(ITEMS, 16)));
  }
  for (let slot = 0, bucket = 0; slot < slotCount; bucket++) {
    for (const end = slot + size; slot < end; slot++) {
      const exit = get(exits, slot) ^ bucket;
      // The link of a vacant slot is that of no item, and may lead outside the table.
      set(exits, slot, exit | -hasBit(open, min(exit, slotCount)));
    }
  }
  clearSeen();
}
