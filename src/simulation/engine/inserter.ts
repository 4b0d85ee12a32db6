import type { Geometry } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import { KernelTable, kernelArray, loaderOf } from "./load-kernel.js";
import { type Policy, setPolicy } from "./strategies.js";

/** Marks a slot with no occupant, and an insert that left no item out. */
export const NOBODY = -1;

/** How far a fill has come: the number of its items in slots, and in the stash. */
export interface Fill {
  stored: number;
  stashed: number;
}

/** A table that takes one item at a time and counts what each cost. */
export class Inserter extends KernelTable {
  constructor(
    private readonly setup: Geometry & Policy,
    key: Key,
  ) {
    super(loaderOf(setup)(key, 0, 0));
    setPolicy(this.kernel, setup);
    this.kernel.setPageSize(setup.t);
    this.kernel.beginInserts();
  }

  /**
   * Returns NOBODY, or the one item, perhaps an older one, that is left without a slot. `isLast` says that a failure
   * would end the trial unread, so that a hopeless walk may stop early.
   */
  insert(item: number, countsPages = false, isLast = false): number {
    return this.kernel.insert(item, countsPages, isLast);
  }

  /** Inserts items `first` to `end` − 1, uncounted, and stops at the first that leaves an item without a slot. Returns that one, or `end`. */
  insertUntilFailure(first: number, end: number, isLast = false): number {
    return this.kernel.insertUntilFailure(first, end, isLast);
  }

  /** Inserts items without counting costs, until `slots` of them are stored or the stash overflows. */
  fillSlots(fill: Fill, slots: number, stash: number): void {
    while (fill.stored < slots && fill.stashed <= stash) {
      const { stored, stashed } = fill;
      fill.stored = this.insertUntilFailure(stored + stashed, slots + stashed, stashed === stash) - stashed;
      if (fill.stored < slots) fill.stashed++;
    }
  }

  /** Returns false if the item is in no slot. */
  remove(item: number): boolean {
    return this.kernel.remove(item) !== 0;
  }

  /**
   * Inserts items `first` to `end` − 1, each after deleting the one that came `live` before it. Returns how many are
   * then in the stash, and stops if that is over `stash`.
   */
  churn(first: number, end: number, live: number, stashed: number, stash: number): number {
    return this.kernel.churnRange(first, end, live, stashed, stash);
  }

  /** The last insert's looks at candidate slots, repeats included. */
  get probes(): number {
    return this.kernel.lastProbes();
  }

  /** The items that the last insert moved. */
  get kicks(): number {
    return this.kernel.lastKicks();
  }

  /** The distinct pages that the last insert read, if it was asked to count them. */
  get pages(): number {
    return this.kernel.pages.value;
  }

  /** A copy of the item in each slot, or NOBODY. */
  get occupants(): Int32Array {
    return kernelArray(this.kernel, this.kernel.occupants, this.setup.n).map((stored) => stored - 1);
  }
}
