// Estimates the chance that a walk outlasts its kick limit, by splitting it. A walk that reaches a level goes on as
// several copies, each with a share of its weight. They are followed depth first, and every kick is undone, so the
// table stays as it was.
import { nextWord } from "./choices";
import { k, width } from "./hash";
import { candidate, hashNew, hashOne } from "./hashed-item";
import { anyVictim, handOver, randomVictim, victimIn } from "./kicks";
import { get, labelOf, occupants, rejected, set, setLabel } from "./memory";
import { NEXT_BUCKET, RANDOM_WALK } from "./rules";

// The host lays `rejected` out as two f64 for each level, and then three words for each kick.
let levels: i32 = 0;
let rule: i32 = 0;
let maxKicks: i32 = 0;
let lastLevel: i32 = 0;
/** Where the undo log ends. */
let top: usize = 0;
/** The kicks that the present walk's copies may still make before they are split no more. */
let budget: i32 = 0;

/** The mean number of copies that go on from a level. */
function copiesAt(level: i32): f64 {
  return load<f64>(rejected + ((<usize>level) << 3));
}

function addWeight(level: i32, weight: f64): void {
  const at = rejected + ((<usize>(levels + 1 + level)) << 3);
  store<f64>(at, load<f64>(at) + weight);
}

function kicksAt(level: i32): i32 {
  return <i32>((<i64>maxKicks * level) / levels);
}

/** `from` is the slot that the hashed item came from, or for next-bucket the bucket that it goes to. */
function seesVacancy(from: i32): bool {
  const first = rule === NEXT_BUCKET ? from * k : 0;
  for (let index = first, end = rule === NEXT_BUCKET ? first + k : width; index < end; index++)
    if (get(occupants, candidate(index)) === 0) return true;
  return false;
}

function victim(from: i32): i32 {
  if (rule === RANDOM_WALK) return candidate(randomVictim(from));
  return candidate(rule === NEXT_BUCKET ? victimIn(from) : anyVictim());
}

function undoTo(mark: usize): void {
  for (; top > mark; top -= 12) {
    const slot = get(top - 12, 0);
    set(occupants, slot, get(top - 12, 1));
    if (rule === NEXT_BUCKET) setLabel(slot, get(top - 12, 2));
  }
}

/** `item` is hashed, and is still homeless after the kicks of this level. */
function follow(item: i32, itemFrom: i32, level: i32, weight: f64): void {
  addWeight(level, weight);
  if (level === lastLevel) return;
  const kicks = kicksAt(level + 1) - kicksAt(level);
  // A pilot that met a trap can plan millions of copies. Fewer are no bias, since the weight is shared among as many.
  const mean = budget > 0 ? min(copiesAt(level), <f64>max(1, budget / max(1, kicks))) : 1;
  const copies = <i32>(mean + <f64>(<u32>nextWord()) / 4294967296.0);
  const mark = top;
  for (let copy = 0; copy < copies; copy++) {
    if (copy > 0) hashOne(item);
    let homeless = item;
    let from = itemFrom;
    let isPlaced = false;
    for (let left = kicks; left > 0 && !isPlaced; left--) {
      const slot = victim(from);
      const evicted = get(occupants, slot);
      set(top, 0, slot);
      set(top, 1, evicted);
      if (rule === NEXT_BUCKET) set(top, 2, labelOf(slot));
      top += 12;
      from = rule === NEXT_BUCKET ? handOver(slot, from) : slot;
      set(occupants, slot, homeless);
      homeless = evicted;
      hashOne(homeless);
      isPlaced = seesVacancy(from);
      budget--;
    }
    if (!isPlaced) follow(homeless, from, level + 1, weight / mean);
    undoTo(mark);
  }
}

export function setSplitting(walk: i32, kickLimit: i32, levelCount: i32): void {
  rule = walk;
  maxKicks = kickLimit;
  levels = levelCount;
}

/** Tries `items` new items from `first` on, down to level `last`, and adds up the weight that reaches each level. */
export function splitWalks(first: i32, items: i32, last: i32, kicksPerItem: i32): void {
  lastLevel = last;
  top = rejected + ((<usize>(levels + 1)) << 4);
  const from = rule === NEXT_BUCKET ? 0 : -1;
  for (let item = first + 1; item <= first + items; item++) {
    hashNew(item);
    budget = kicksPerItem;
    if (!seesVacancy(from)) follow(item, from, 0, 1);
  }
}
