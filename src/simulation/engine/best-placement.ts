// The placement with the fewest bucket reads in all: a minimum-cost matching, in which an item's first bucket costs 0, its
// second 1, and so on. docs/appendix/engine.md explains the method.
//
// Each slot has a price. Invariant: every placed item is in a slot where its cost plus the price is least, and every vacant
// slot has the price 0. Once all items are placed, that proves by duality that no placement costs less.

import { ENDS_BUCKET, SLOT_BITS } from "./bucket-drawer.js";
import { NOBODY } from "./inserter.js";
import type { Instance } from "./instance.js";

/** The searches fetch the rows and slots of this many entries together, so that their cache misses overlap. */
const BATCH = 32;

/** The candidates of each item, in rows of `width`, with ENDS_BUCKET set where a bucket ends. */
interface CandidateRows {
  rows: Int32Array;
  width: number;
}

/** A shorter row repeats its first slot at a higher cost, which can never be the better choice. */
function rowsOf(instance: Instance, items: Int32Array, width = 0): CandidateRows {
  const rows = new Int32Array(items.length * width);
  for (let index = 0; index < items.length; index++) {
    const slots = instance.candidates(items[index]);
    // A wider item is met only a few times, and the rows are then written again from the start.
    if (slots.length > width) return rowsOf(instance, items, slots.length);
    for (let column = 0; column < width; column++)
      rows[index * width + column] = slots[column < slots.length ? column : 0];
    let last = index * width - 1;
    for (const size of instance.bucketSizes(items[index])) {
      last += size;
      rows[last] |= ENDS_BUCKET;
    }
  }
  return { rows, width };
}

/** A slot's three numbers lie together, so that one cache miss fetches them all. */
const SLOT_WORDS = 3;
const OCCUPANT = 0;
const PRICE = 1;
const REACHED_IN = 2;

class Matching {
  /** Each slot has the row of its item or NOBODY, its price, and the last round in which a search reached it. */
  private readonly slots: Int32Array;
  private round = 0;
  /**
   * A round's queue starts with the waiting items. Each entry has the row of an item, the slot that the item is in, the
   * entry that would take that slot, and the entry at which its search began.
   */
  private readonly movers: Int32Array;
  private readonly origins: Int32Array;
  private readonly parents: Int32Array;
  private readonly roots: Int32Array;
  private queued = 0;
  /** What `fetchAhead` has read is added up here, or the reads would be optimised away. */
  fetched = 0;

  constructor(
    private readonly candidates: CandidateRows,
    n: number,
    items: number,
  ) {
    this.slots = new Int32Array(SLOT_WORDS * n);
    for (let slot = 0; slot < n; slot++) this.slots[SLOT_WORDS * slot + OCCUPANT] = NOBODY;
    // An item is either waiting or in a slot, so it is queued at most once in a round.
    [this.movers, this.origins, this.parents, this.roots] = [0, 1, 2, 3].map(() => new Int32Array(items));
  }

  occupantOf(slot: number): number {
    return this.slots[SLOT_WORDS * slot + OCCUPANT];
  }

  /** Searches breadth-first from all the waiting items at once, by cheapest choices alone. Returns those still waiting. */
  searchRound(waiting: Int32Array): Int32Array {
    const isPlaced = new Uint8Array(waiting.length);
    this.round++;
    this.movers.set(waiting);
    for (let root = 0; root < waiting.length; root++) this.roots[root] = root;
    this.queued = waiting.length;
    for (let head = 0; head < this.queued; ) {
      const end = Math.min(this.queued, head + BATCH);
      this.fetchAhead(head, end);
      for (; head < end; head++) if (!isPlaced[this.roots[head]] && this.expand(head)) isPlaced[this.roots[head]] = 1;
    }
    return waiting.filter((_, root) => !isPlaced[root]);
  }

  /** After a round that placed nothing, the slots that it reached are all full, and each becomes dearer by 1. */
  raisePrices(waiting: number): void {
    for (let entry = waiting; entry < this.queued; entry++) this.slots[SLOT_WORDS * this.origins[entry] + PRICE]++;
  }

  private fetchAhead(first: number, end: number): void {
    const { slots, movers } = this;
    const { rows, width } = this.candidates;
    let sum = 0;
    for (let entry = first; entry < end; entry++) sum ^= rows[movers[entry] * width];
    for (let entry = first; entry < end; entry++) {
      const row = movers[entry] * width;
      sum ^= slots[SLOT_WORDS * (rows[row] & SLOT_BITS)] ^ slots[SLOT_WORDS * (rows[row + width - 1] & SLOT_BITS)];
    }
    this.fetched ^= sum;
  }

  /** Queues the occupants of an item's cheapest slots. Returns true if one was vacant, and the search has ended there. */
  private expand(entry: number): boolean {
    const { slots, round } = this;
    const { rows, width } = this.candidates;
    const first = this.movers[entry] * width;
    // The cost goes up by 1 after each slot that ends a bucket, which is bit 30 of its number.
    let least = SLOT_BITS;
    for (let at = first, cost = 0; at < first + width; cost += rows[at++] >> 30)
      least = Math.min(least, cost + slots[SLOT_WORDS * (rows[at] & SLOT_BITS) + PRICE]);
    for (let at = first, cost = 0; at < first + width; cost += rows[at++] >> 30) {
      const slot = rows[at] & SLOT_BITS;
      const words = SLOT_WORDS * slot;
      if (cost + slots[words + PRICE] !== least || slots[words + REACHED_IN] === round) continue;
      slots[words + REACHED_IN] = round;
      if (slots[words + OCCUPANT] === NOBODY) return this.shift(slot, entry);
      const next = this.queued++;
      this.movers[next] = slots[words + OCCUPANT];
      this.origins[next] = slot;
      this.parents[next] = entry;
      this.roots[next] = this.roots[entry];
    }
    return false;
  }

  /** Moves each item on a search's path one step towards the vacancy, the waiting item last. */
  private shift(vacancy: number, last: number): true {
    for (let hole = vacancy, entry = last; ; hole = this.origins[entry], entry = this.parents[entry]) {
      this.slots[SLOT_WORDS * hole + OCCUPANT] = this.movers[entry];
      if (entry === this.roots[entry]) return true;
    }
  }
}

/** Returns the item in each of n slots, or NOBODY. The caller must know that all of `items` can be placed. */
export function bestPlacement(instance: Instance, items: Int32Array, n: number): Int32Array {
  const matching = new Matching(rowsOf(instance, items), n, items.length);
  for (let waiting: Int32Array = items.map((_, row) => row); waiting.length > 0; ) {
    const left = matching.searchRound(waiting);
    if (left.length === waiting.length) matching.raisePrices(waiting.length);
    waiting = left;
  }
  return new Int32Array(n).map((_, slot) => items[matching.occupantOf(slot)] ?? NOBODY);
}
