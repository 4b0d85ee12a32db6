import type { Geometry } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import { isSearch } from "../../model/strategies.js";
import { sum } from "../../support/collections.js";
import type { Policy } from "./inserter.js";
import { kernelRuleOf, setPolicy } from "./kernel-inserter.js";
import type { Kernel } from "./load-kernel.js";
import { holdTable, kernelArray, loaderOf } from "./load-kernel.js";

/** The kernel keeps a slot's distance from a vacancy in a byte, whose last value means "any further". */
const DISTANCES = 256;
export const FURTHEST = DISTANCES - 2;
/** The new items that are tried on a table are numbered from here, far past those that fill it. */
const FIRST_SAMPLE = 2 ** 29;
/** Each reading of a walk has this many numbers for its items, so that they do not depend on how many earlier ones tried. */
const WALK_SAMPLES = 2 ** 20;

/**
 * A table that is filled step by step, and is asked in between how its next insert would fare. Asking changes nothing
 * in it.
 */
export class HazardTable {
  items = 0;
  private readonly held: () => Kernel;
  /** The kernel is ready to split walks in the table as it is now. */
  private canSplit = false;
  /** The far buckets have been read, and no item has been deleted since. */
  private hasOnlyGrown = false;
  private sampled = FIRST_SAMPLE;
  /** The number of live items that have no slot. */
  private dropped = 0;
  private steps: number | undefined;

  /** A table that will never churn need not know its items, and some walks are quicker without them. */
  constructor(
    private readonly setup: Geometry & Policy & { maxKicks: number },
    key: Key,
    { willChurn } = { willChurn: true },
  ) {
    const { d, n, maxKicks, strategy } = setup;
    // kernel/distances.ts and kernel/split-walks.ts say what these words hold.
    const words = isSearch(strategy) ? DISTANCES * d + Math.ceil(n / 4) : 4 * (maxKicks + 1) + 3 * maxKicks;
    this.held = holdTable(loaderOf(setup)(key, 0, words));
    setPolicy(this.kernel, setup);
    this.kernel.beginInserts();
    if (!willChurn) this.kernel.forgoItems();
  }

  /**
   * Inserts until there are `items`, and drops those that find no slot. Returns false once `mostDropped` are dropped.
   */
  fillTo(items: number, mostDropped: number): boolean {
    this.canSplit = false;
    const dropped = this.kernel.insertRange(this.items, items, mostDropped);
    this.items = items;
    this.dropped += dropped;
    return dropped < mostDropped;
  }

  /**
   * Churns a filled table until it has taken `steps` steps. It then deletes the oldest item too, so that the table is
   * as the next insert meets it. Returns false if at some time `mostDropped` live items had no slot.
   */
  churnTo(steps: number, mostDropped: number): boolean {
    const { kernel, items } = this;
    this.canSplit = false;
    this.hasOnlyGrown = false;
    if (this.steps === undefined) this.dropped -= Number(!kernel.remove(0));
    const first = this.steps ?? 0;
    if (steps > first) {
      // The first step's delete is done already, and will pass for that of an item with no slot.
      this.dropped = kernel.churnRange(items + first, items + steps, items, this.dropped + 1, mostDropped);
      if (this.dropped >= mostDropped) return false;
      this.dropped -= Number(!kernel.remove(steps));
    }
    this.steps = steps;
    return true;
  }

  /** The share of `items` new items that see no vacancy, and so must kick. */
  kickingShare(items: number): number {
    return this.splitter.countKicking(this.nextSamples(WALK_SAMPLES), items) / items;
  }

  /**
   * Estimates, for each number of kicks from 0 to the limit, the chance that a new item is still without a slot. About
   * `walksAt(kicks)` walks go on from there, or fewer where that chance is below `leastChance`.
   */
  survival(items: number, walksAt: (kicks: number) => number, leastChance: number): number[] {
    const { splitter } = this;
    const length = this.setup.maxKicks + 1;
    const entries = new Float64Array(splitter.memory.buffer, splitter.rejected.value >>> 0, 2 * length).fill(0);
    for (let kicks = 0; kicks < length; kicks++) entries[2 * kicks] = walksAt(kicks);
    splitter.splitWalks(this.nextSamples(WALK_SAMPLES), items, leastChance);
    return Array.from({ length }, (_, kicks) => entries[2 * kicks + 1] / items);
  }

  /**
   * Tries `items` new items against each of the kick limits of a breadth-first search. It counts those whose first
   * bucket, second bucket and so on has no slot within that limit of a vacancy.
   */
  farBuckets(items: number, limits: number[]): number[][] {
    const { kernel, setup } = this;
    const counts = kernelArray(kernel, kernel.rejected, DISTANCES * setup.d).fill(0);
    kernel.countDistances(Math.max(...limits), this.nextSamples(items), items, this.hasOnlyGrown);
    this.hasOnlyGrown = true;
    const beyond = (limit: number, bucket: number): number =>
      sum(counts.subarray(bucket * DISTANCES + limit + 1, (bucket + 1) * DISTANCES));
    return limits.map((limit) => Array.from({ length: setup.d }, (_, bucket) => beyond(limit, bucket)));
  }

  private get kernel(): Kernel {
    return this.held();
  }

  /** The kernel, made ready to split walks. */
  private get splitter(): Kernel {
    const { kernel, setup } = this;
    if (!this.canSplit) kernel.beginSplitting(kernelRuleOf(kernel, setup.strategy), setup.maxKicks);
    this.canSplit = true;
    return kernel;
  }

  private nextSamples(count: number): number {
    this.sampled += count;
    return this.sampled - count;
  }
}
