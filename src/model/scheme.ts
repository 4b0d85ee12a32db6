// The interface between the engine and a scheme, which is an insert rule or a way to draw buckets. The user's own modules
// are written on it, and so are the built-in schemes in rules/. docs/own-schemes.md is its guide.

/** What a module is told of the row that it runs for. */
export interface SchemeSettings {
  /** The table has n slots in pages of t. A built-in variant gives an item d buckets of k slots. */
  readonly n: number;
  readonly d: number;
  readonly k: number;
  readonly t: number;
  /** The parameters after the module's path, as in `./biased.js:bias=0.9`. Those that are numbers are given as numbers. */
  readonly params: Readonly<Record<string, number | string>>;
}

/** A seeded draw of a whole number below `bound`. */
export type RandomDraw = (bound: number) => number;

/** Draws one item's buckets, each an array of slots below n. */
export type BucketRule = (random: RandomDraw) => readonly ArrayLike<number>[];

/** A module exports this as `buckets`, for --variant. It is called once for each trial. */
export type BucketsFunction = (table: SchemeSettings) => BucketRule;

/** What an insert rule may ask of the table. Items and slots are whole numbers from 0. */
export interface StrategyTable extends SchemeSettings {
  /** An insert may evict at most this many items. */
  readonly maxKicks: number;
  /** An item's candidate slots, in one list. The list is the caller's to keep. */
  slotsOf(item: number): number[];
  /** An item's candidate slots, bucket by bucket. */
  bucketsOf(item: number): number[][];
  /** The item in a slot, or −1 if the slot is vacant. Each call counts as a probe. */
  look(slot: number): number;
  random: RandomDraw;
  /** False once this insert has used up its kicks or its probes. */
  mayKick(): boolean;
  /** Under churn, the listener is called with each slot that a delete empties. */
  onDelete(listener: (slot: number) => void): void;
}

/**
 * Names the slot that the item in hand takes, or returns −1 to give up. `from` is the slot that the item was just evicted
 * from, or −1 for a new item, and `kicks` counts this insert's evictions so far.
 */
export type InsertRule = (item: number, from: number, kicks: number) => number;

/**
 * A module exports this as `strategy`, for --strategy. It is called once for each trial, so the rule that it returns can
 * keep notes on that table.
 */
export type StrategyFunction = (table: StrategyTable) => InsertRule;

/** `look` gives this for a vacant slot, and a rule returns it to give up. */
export const NONE = -1;
