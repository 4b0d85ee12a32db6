// Runs the rule of a variant whose buckets are drawn by one: a user's module, or `backup-page`.

import type { Key } from "../../model/draw.js";
import { mix, offsetOf } from "../../model/draw.js";
import type { Geometry } from "../../model/geometry.js";
import type { BucketRule } from "../../model/scheme.js";
import { MAX_CANDIDATES } from "../../model/shape.js";
import { traitsOf } from "../../model/variants.js";
import { blame, Misuse, moduleScheme, shown } from "../modules/loaded.js";

/** This bit marks the last slot of each bucket. No slot's number has it, since a table has at most 2^28. */
export const ENDS_BUCKET = 2 ** 30;
export const SLOT_BITS = ENDS_BUCKET - 1;

export function checkBound(bound: number): void {
  if (!(bound >= 1 && bound <= 2 ** 32 && Number.isInteger(bound)))
    throw new Misuse(`random was given ${shown(bound)}; give it a whole number from 1 to 2^32`);
}

export function checkRule(rule: unknown, exported: string): void {
  if (typeof rule !== "function")
    throw new Misuse(`${exported}(table) returned ${shown(rule)}; return the function that does the work`);
}

/** Draws the buckets of one item after another, from `item` on. Stored results depend on every draw. */
export class BucketDrawer {
  /** The slots of the item that was last drawn, with ENDS_BUCKET set where a bucket ends. */
  readonly row = new Int32Array(MAX_CANDIDATES);
  private readonly rule: BucketRule;
  private readonly key: Key;
  private state = 0;
  private step = 0;

  constructor(
    private readonly geometry: Geometry,
    key: Key,
    private item = 0,
  ) {
    const { variant, n, d, k, t } = geometry;
    const builtIn = traitsOf(geometry).rule;
    const { make, params } = builtIn ? { make: builtIn.draw, params: {} } : moduleScheme(variant, "buckets");
    this.key = key.slice();
    try {
      this.rule = make({ n, d, k, t, params: { ...params } });
      checkRule(this.rule, "buckets");
    } catch (error) {
      throw blame(variant, error);
    }
  }

  /** Draws the next item into `row`, and returns how many slots it has. */
  next(): number {
    const { key, item } = this;
    this.state = mix(item ^ key[0], key[1]);
    // An odd step passes through every state, so a rule that draws until it is content cannot be starved.
    this.step = mix(item ^ key[2], key[3]) | 1;
    this.item++;
    try {
      return this.store(this.rule(this.random));
    } catch (error) {
      throw blame(this.geometry.variant, error);
    }
  }

  private readonly random = (bound: number): number => {
    checkBound(bound);
    this.state = (this.state + this.step) | 0;
    return Math.floor((mix(this.state) + offsetOf(this.step)) * (bound * 2 ** -32));
  };

  private store(buckets: readonly ArrayLike<number>[]): number {
    const { row } = this;
    const { n } = this.geometry;
    if (!Array.isArray(buckets) || buckets.length === 0)
      throw new Misuse(
        `an item's buckets are ${buckets?.length === 0 ? "none" : shown(buckets)}; return arrays of slots, as [[3, 4], [17]]`,
      );
    let width = 0;
    for (const bucket of buckets) {
      if (!(bucket?.length > 0))
        throw new Misuse(
          `a bucket is ${bucket?.length === 0 ? "empty" : shown(bucket)}; return arrays of slots, as [[3, 4], [17]]`,
        );
      if (width + bucket.length > MAX_CANDIDATES)
        throw new Misuse(`an item has over ${MAX_CANDIDATES} slots; give it fewer`);
      for (let index = 0; index < bucket.length; index++) {
        const slot = bucket[index];
        if (!(Number.isInteger(slot) && slot >= 0 && slot < n))
          throw new Misuse(`a bucket has the slot ${shown(slot)}; give whole numbers from 0 to ${n - 1}`);
        row[width++] = slot;
      }
      row[width - 1] |= ENDS_BUCKET;
    }
    return width;
  }
}
