// The placement with the fewest bucket reads in all: a minimum-cost matching, in which an item's first bucket costs 0, its
// second 1, and so on. docs/appendix/engine.md explains the method.
//
// Each slot has a price. Invariant: every placed item is in a slot where its cost plus the price is least, and every vacant
// slot has the price 0. Once all items are placed, that proves by duality that no placement costs less.

import { NOBODY } from "./inserter.js";
import type { Instance } from "./instance.js";

/** The candidates of each item and the cost of each, in rows of `width`. */
interface CostedRows {
  slots: Int32Array;
  costs: Uint8Array;
  width: number;
}

/** A shorter row repeats its first slot. */
function choicesOf(instance: Instance, items: Int32Array): CostedRows {
  let choices = { slots: new Int32Array(), costs: new Uint8Array(), width: 0 };
  for (let index = 0; index < items.length; index++) {
    const slots = instance.candidates(items[index]);
    if (slots.length > choices.width) {
      // A wider item is met only a few times, and the rows are then written again from the start.
      const length = items.length * slots.length;
      choices = { slots: new Int32Array(length), costs: new Uint8Array(length), width: slots.length };
      index = -1;
      continue;
    }
    const sizes = instance.bucketSizes(items[index]);
    let at = index * choices.width;
    for (let bucket = 0, taken = 0; bucket < sizes.length; bucket++) {
      for (const end = taken + sizes[bucket]; taken < end; at++) {
        choices.slots[at] = slots[taken++];
        choices.costs[at] = bucket;
      }
    }
    while (at < (index + 1) * choices.width) choices.slots[at++] = slots[0];
  }
  return choices;
}

class Matching {
  /** The row of the item in each slot, or NOBODY. */
  readonly occupants: Int32Array;
  private readonly prices: Int32Array;
  /** The last round in which a search reached each slot. */
  private readonly reachedIn: Int32Array;
  private round = 0;
  /** For each entry of a round's queue: its slot, the entry that it was reached from, and the entry that its search began at. */
  private readonly queue: Int32Array;
  private readonly parents: Int32Array;
  private readonly roots: Int32Array;
  private queued = 0;

  constructor(
    private readonly choices: CostedRows,
    n: number,
    items: number,
  ) {
    this.occupants = new Int32Array(n).fill(NOBODY);
    this.prices = new Int32Array(n);
    this.reachedIn = new Int32Array(n);
    [this.queue, this.parents, this.roots] = [0, 1, 2].map(() => new Int32Array(n + items));
  }

  /** Searches breadth-first from all the waiting items at once, by cheapest choices alone. Returns those still waiting. */
  searchRound(waiting: Int32Array): Int32Array {
    const { occupants, prices, reachedIn, queue, parents, roots } = this;
    const { slots, costs, width } = this.choices;
    const round = ++this.round;
    const isPlaced = new Uint8Array(waiting.length);
    let tail = waiting.length;
    for (let head = 0; head < tail; head++) {
      const root = head < waiting.length ? head : roots[head];
      if (isPlaced[root]) continue;
      const first = width * (head < waiting.length ? waiting[head] : occupants[queue[head]]);
      let least = 2 ** 30;
      for (let at = first; at < first + width; at++) least = Math.min(least, costs[at] + prices[slots[at]]);
      for (let at = first; at < first + width; at++) {
        const slot = slots[at];
        if (costs[at] + prices[slot] !== least || reachedIn[slot] === round) continue;
        reachedIn[slot] = round;
        if (occupants[slot] === NOBODY) {
          this.shift(slot, head, waiting);
          isPlaced[root] = 1;
          break;
        }
        queue[tail] = slot;
        parents[tail] = head;
        roots[tail++] = root;
      }
    }
    this.queued = tail;
    return waiting.filter((_, root) => !isPlaced[root]);
  }

  /** After a round that placed nothing, the slots that it reached are all full, and each becomes dearer by 1. */
  raisePrices(waiting: number): void {
    for (let at = waiting; at < this.queued; at++) this.prices[this.queue[at]]++;
  }

  /** Moves each item on a search's path one step towards the vacancy, and gives the waiting item the first slot. */
  private shift(vacancy: number, last: number, waiting: Int32Array): void {
    const { occupants, queue, parents } = this;
    let [hole, entry] = [vacancy, last];
    for (; entry >= waiting.length; entry = parents[entry]) {
      occupants[hole] = occupants[queue[entry]];
      hole = queue[entry];
    }
    occupants[hole] = waiting[entry];
  }
}

/** Returns the item in each of n slots, or NOBODY. The caller must know that all of `items` can be placed. */
export function bestPlacement(instance: Instance, items: Int32Array, n: number): Int32Array {
  const matching = new Matching(choicesOf(instance, items), n, items.length);
  for (let waiting: Int32Array = items.map((_, row) => row); waiting.length > 0; ) {
    const left = matching.searchRound(waiting);
    if (left.length === waiting.length) matching.raisePrices(waiting.length);
    waiting = left;
  }
  return matching.occupants.map((row) => (row === NOBODY ? NOBODY : items[row]));
}
