// Steps that several insert rules share.
import { NONE, type StrategyTable } from "../scheme.js";

/** Looks at the slots in order, and returns the first that is vacant, or NONE. */
export function firstVacancy(table: StrategyTable, slots: readonly number[]): number {
  for (const slot of slots) if (table.look(slot) === NONE) return slot;
  return NONE;
}

export function anyOf(table: StrategyTable, slots: readonly number[]): number {
  return slots[table.random(slots.length)];
}

/**
 * Sends each evicted item to the bucket after the one that it was in. Two of an item's buckets may share slots, so the
 * slot alone does not tell which bucket that was, and each slot records it.
 */
export class BucketCycle {
  private readonly bucketInSlot: Uint8Array;
  private bucketOfEvicted = 0;

  constructor(private readonly table: StrategyTable) {
    this.bucketInSlot = new Uint8Array(table.n);
  }

  /** The number of the bucket that the item in hand goes to. A new item starts at its first. */
  next(item: number, from: number): number {
    return from === NONE ? 0 : (this.bucketOfEvicted + 1) % this.table.bucketsOf(item).length;
  }

  /** Records that the item in hand takes `slot` as part of its bucket number `bucket`, and returns the slot. */
  take(slot: number, bucket: number): number {
    this.bucketOfEvicted = this.bucketInSlot[slot];
    this.bucketInSlot[slot] = bucket;
    return slot;
  }
}
