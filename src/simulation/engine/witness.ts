// The witness of a failure: the slots that the unplaced items can reach by evictions. It is the smallest set that has
// the greatest surplus of items confined to it over slots, and it grows only when an item is rejected.
import type { Key } from "../../model/keys.js";
import { firstOf, rejectionFinder } from "./fast-filler.js";
import type { GivenCandidates } from "./given.js";
import { kernelArray } from "./load-kernel.js";

/** The exact filler makes no random choice. */
const NO_KEY: Key = new Int32Array(4);

/** Fills a table exactly with the first `items` rows of the given candidates, and tells how it fails. */
export class Witnesses {
  private readonly find: ReturnType<typeof rejectionFinder>;

  constructor(private readonly given: GivenCandidates) {
    this.find = rejectionFinder(given.geometry, given.load);
  }

  /** The first `wanted` items that are rejected. */
  rejections(items: number, wanted: number): number[] {
    return firstOf(this.find(NO_KEY, items, wanted), wanted);
  }

  /** `count` is the fewest items that any arrangement leaves out, and `first` lists the first `wanted` of them. */
  allRejections(items: number, wanted: number): { count: number; first: number[] } {
    const rejected = this.find(NO_KEY, items, items);
    return { count: rejected.length, first: firstOf(rejected, wanted) };
  }

  /** The fewest items that overflow the stash with a witness of over `size` slots, or Infinity if even all do not. */
  firstLarge(items: number, stash: number, size: number): number {
    for (let wanted = stash + 1; ; wanted *= 2) {
      const rejected = this.rejections(items, wanted);
      if (rejected.length <= stash) return Infinity;
      const kernel = this.given.load(NO_KEY, items, wanted);
      kernel.beginWitness(size);
      let slots = 0;
      for (const [index, item] of rejected.entries()) {
        if (slots <= size) slots += kernel.growWitness(item);
        if (slots > size && index >= stash) return item + 1;
      }
      if (rejected.length < wanted) return Infinity;
    }
  }

  /**
   * Whether `items` items overflow the stash. The first stash + 1 that were found not to fit are left in the kernel.
   */
  overflows(items: number, stash: number): boolean {
    const kernel = this.given.load(NO_KEY, items, stash + 1);
    kernel.beginWalks(items);
    // The order of the items does not matter here, so a lot of walks can run at once to the very end.
    kernel.walk(items, Math.min(64, 4 + (items >> 4)), 1 + (items >> 4));
    return kernel.finishInAnyOrder(items, stash + 1) > stash;
  }

  /** Whether `firstLarge` is finite. That is quicker to tell, since if some of the items fail so, all of them do. */
  failsLarge(items: number, stash: number, size: number): boolean {
    if (!this.overflows(items, stash)) return false;
    const kernel = this.given.load(NO_KEY, items, stash + 1);
    kernel.beginWitness(size);
    const isLarge = kernelArray(kernel, kernel.rejected, stash + 1).some((item) => kernel.growWitness(item) > size);
    return isLarge || this.firstLarge(items, stash, size) < Infinity;
  }

  /** The first set of items that cannot all be placed, in their order. There is one more of them than of the slots that they name. */
  firstCircuit(items: number): Int32Array {
    const [rejected] = this.rejections(items, 1);
    if (rejected === undefined) return new Int32Array();
    const kernel = this.given.load(NO_KEY, items, 1);
    kernel.beginWitness(Infinity);
    const slots = kernelArray(kernel, kernel.queue, kernel.growWitness(rejected));
    const occupants = kernelArray(kernel, kernel.occupants, this.given.geometry.n);
    return new Int32Array(slots.length + 1)
      .map((_, at) => (at < slots.length ? occupants[slots[at]] - 1 : rejected))
      .sort();
  }
}
