// The interface between the engine and an insert rule. The built-in strategies in rules/ are written on it.

/** What a rule may ask of the table. Items and slots are whole numbers from 0. */
export interface StrategyTable {
  /** The table has n slots in pages of t, and an item has d buckets of k slots. */
  readonly n: number;
  readonly d: number;
  readonly k: number;
  readonly t: number;
  /** An insert may evict at most this many items. */
  readonly maxKicks: number;
  /** An item's candidate slots, in one list. */
  slotsOf(item: number): readonly number[];
  /** An item's candidate slots, bucket by bucket. */
  bucketsOf(item: number): readonly (readonly number[])[];
  /** The item in a slot, or −1 if the slot is vacant. Each call counts as a probe. */
  look(slot: number): number;
  /** A seeded draw of a whole number below `bound`. */
  random(bound: number): number;
  /** False once this insert has reached a limit, so that naming a full slot would give up. */
  mayKick(): boolean;
}

/**
 * Names the slot that the item in hand takes, or returns −1 to give up. `from` is the slot that the item was just evicted
 * from, or −1 for a new item, and `kicks` counts this insert's evictions so far.
 */
export type InsertRule = (item: number, from: number, kicks: number) => number;

/** A strategy is called once for each trial, so the rule that it returns can keep notes on that table. */
export type StrategyFunction = (table: StrategyTable) => InsertRule;

/** `look` gives this for a vacant slot, and a rule returns it to give up. */
export const NONE = -1;
