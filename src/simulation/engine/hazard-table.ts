import type { Geometry } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import { isSearch } from "../../model/strategies.js";
import { sum } from "../../support/collections.js";
import type { Policy } from "./inserter.js";
import { kernelRuleOf, setPolicy } from "./kernel-inserter.js";
import type { Kernel } from "./load-kernel.js";
import { holdTable, kernelArray, loaderOf } from "./load-kernel.js";

/** A walk's kicks are divided into at most this many levels, which is also the depth of the kernel's recursion. */
const MOST_LEVELS = 1024;
/** The kernel keeps a slot's distance from a vacancy in a byte, whose last value means "any further". */
const DISTANCES = 256;
export const FURTHEST = DISTANCES - 2;
/** A fill may note this many of its failures in the kernel at a time. */
const REJECTIONS_IN_BATCH = 256;
/** The new items that are tried on a table are numbered from here, far past those that fill it. */
const FIRST_SAMPLE = 2 ** 29;

/**
 * A table that is filled step by step, and is asked in between how its next insert would fare. Asking changes nothing
 * in it.
 */
export class HazardTable {
  /** Level l of a walk is reached after ⌊l·maxKicks/levels⌋ kicks. */
  readonly levels: number;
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
    const levels = Math.min(maxKicks, MOST_LEVELS);
    // kernel/distances.ts and kernel/split-walks.ts say what these words hold.
    const words = isSearch(strategy) ? DISTANCES * d + Math.ceil(n / 4) : 4 * (levels + 1) + 3 * maxKicks;
    this.held = holdTable(loaderOf(setup)(key, 0, words + REJECTIONS_IN_BATCH));
    this.levels = levels;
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

  /**
   * Estimates, for each level of a walk, the chance that a new item is still without a slot there. `copies[l]` is the
   * mean number of copies that go on from level l, and its length is the last level. A walk is no longer split once its
   * copies have made `kicksPerItem` kicks in all.
   */
  survival(items: number, copies: number[], kicksPerItem: number): number[] {
    const { kernel, levels, setup } = this;
    if (!this.canSplit) kernel.beginSplitting(kernelRuleOf(kernel, setup.strategy), setup.maxKicks, levels);
    this.canSplit = true;
    const shared = new Float64Array(kernel.memory.buffer, kernel.rejected.value >>> 0, 2 * (levels + 1)).fill(0);
    shared.set(copies);
    kernel.splitWalks(this.nextSamples(items), items, copies.length, kicksPerItem);
    return Array.from(shared.subarray(levels + 1, levels + 2 + copies.length), (weight) => weight / items);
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

  private nextSamples(count: number): number {
    this.sampled += count;
    return this.sampled - count;
  }
}
