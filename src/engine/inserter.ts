import type { PageCounter } from "./page-counter.js";

/** Marks a slot with no occupant, and an insert that left no item out. */
export const NOBODY = -1;

/** When an insert gives up. Null is never. */
export interface Limits {
  maxKicks: number | null;
  maxProbes: number | null;
}

/** A table that takes one item at a time and counts what each cost. */
export interface Inserter {
  /** The last insert's looks at candidate slots, repeats included. */
  readonly probes: number;
  /** The items that the last insert moved. */
  readonly kicks: number;
  /** The item in each slot, or NOBODY. */
  readonly occupants: Int32Array;
  /** Returns NOBODY, or the one item, perhaps an older one, that is left without a slot. */
  insert(item: number, pages?: PageCounter): number;
}
