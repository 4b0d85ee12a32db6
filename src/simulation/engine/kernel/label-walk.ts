// The fast copy of model/rules/labels.ts. Its labels take four bytes each, in the memory of `parents`.

import { width } from "./hash";
import { candidate, hashNew, hashOne, touchAlso } from "./hashed-item";
import { get, occupants, parents, set, slotCount } from "./memory";
import { hasKicksLeft, kick, kicks, lookAtAll } from "./walk-steps";

const HIGHEST_LABEL: i32 = i32.MAX_VALUE;

export function beginLabels(): void {
  memory.fill(parents, 0, (<usize>slotCount) << 2);
  touchAlso(parents);
}

export function resetLabel(slot: i32): void {
  set(parents, slot, 0);
}

/** Returns 0, or the stored item that is left without a slot. */
export function labelWalk(item: i32): i32 {
  const labels = parents;
  let homeless = item;
  while (true) {
    if (kicks === 0) inline.always(hashNew(homeless));
    else inline.always(hashOne(homeless));
    let best = candidate(0);
    let lowest = get(labels, best);
    let second = HIGHEST_LABEL - 1;
    // Which label is lowest cannot be predicted, so the loop has no branch on them.
    for (let index = 1; index < width; index++) {
      const slot = candidate(index);
      const label = get(labels, slot);
      second = min(second, max(label, lowest));
      best = select(slot, best, label < lowest);
      lowest = min(label, lowest);
    }
    set(labels, best, second + 1);
    if (!inline.always(lookAtAll())) return homeless;
    if (get(occupants, best) === 0) {
      set(occupants, best, homeless);
      return 0;
    }
    if (!inline.always(hasKicksLeft())) return homeless;
    homeless = inline.always(kick(homeless, best));
  }
}
