// The random walk of kicks.ts where only its outcome is wanted. It makes the same choices, and counts nothing.
import { k, width } from "./hash";
import { hashNew, hashOne, row } from "./hashed-item";
import { victimOutside } from "./kicks";
import { get, occupants, set } from "./memory";

/** Returns 0, or the stored item that is left without a slot. */
export function plainWalk(item: i32, maxKicks: i32): i32 {
  const table = occupants;
  const size = k;
  const count = width;
  let homeless = item;
  let from = -1;
  inline.always(hashNew(item));
  for (let kicks = 0; ; kicks++) {
    // One pass looks for a vacancy, and for where the first bucket with the slot `from` begins.
    let left = count;
    for (let bucket = 0, at = row; bucket < count; bucket += size) {
      const end = at + ((<usize>size) << 4);
      do {
        const slot = load<i32>(at);
        if (get(table, slot) === 0) {
          set(table, slot, homeless);
          return 0;
        }
        left = min(left, select(bucket, count, slot === from));
        at += 16;
      } while (at < end);
    }
    if (kicks === maxKicks) break;
    from = get(row, inline.always(victimOutside(left)) << 2);
    const evicted = get(table, from);
    set(table, from, homeless);
    homeless = evicted;
    inline.always(hashOne(homeless));
  }
  return homeless;
}
