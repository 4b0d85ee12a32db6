import type { Setup } from "../../model/settings.js";
import type { Instance } from "./instance.js";

/** Marks a slot with no occupant, and an insert that left no item out. */
export const NOBODY = -1;

/** How items are inserted, and when an insert gives up. A limit of null is no limit, and `exact` has none. */
export type Policy = Pick<Setup, "strategy" | "maxKicks" | "maxProbes">;

/** How far a fill has come: the number of its items in slots, and in the stash. */
export interface Fill {
  stored: number;
  stashed: number;
}

/** A table that takes one item at a time and counts what each cost. strategies.ts makes the right kind. */
export interface Inserter {
  /**
   * Returns NOBODY, or the one item, perhaps an older one, that is left without a slot. `isLast` says that a failure
   * would end the trial unread, so that a hopeless walk may stop early.
   */
  insert(item: number, countsPages?: boolean, isLast?: boolean): number;
  /** Inserts items `first` to `end` − 1, uncounted. Returns the first that leaves an item without a slot, or `end`. */
  insertUntilFailure(first: number, end: number, isLast?: boolean): number;
  /** Returns false if the item is in no slot. Items must be removed in the order in which they came. */
  remove(item: number): boolean;
  /**
   * Inserts items `first` to `end` − 1, each after deleting the one that came `live` before it. Returns how many are
   * then in the stash, and stops if that is over `stash`.
   */
  churn(first: number, end: number, live: number, stashed: number, stash: number): number;
  /** The last insert's looks at candidate slots, repeats included. */
  readonly probes: number;
  /** The items that the last insert moved. */
  readonly kicks: number;
  /** The distinct pages that the last insert read, if it was asked to count them. */
  readonly pages: number;
  /** A copy of the item in each slot, or NOBODY. */
  readonly occupants: Int32Array;
  readonly instance: Instance;
}

/** Inserts items without counting costs, until `slots` of them are stored or the stash overflows. */
export function fillSlots(table: Inserter, fill: Fill, slots: number, stash: number): void {
  while (fill.stored < slots && fill.stashed <= stash) {
    const { stored, stashed } = fill;
    fill.stored = table.insertUntilFailure(stored + stashed, slots + stashed, stashed === stash) - stashed;
    if (fill.stored < slots) fill.stashed++;
  }
}
