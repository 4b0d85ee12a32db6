// Instances whose candidates are given in an array: users' files, and the samples of the rare-event estimator.

import type { Geometry } from "../../model/geometry.js";
import { bucketSizesOf, bucketsOf, isDrawnByRule } from "../../model/variants.js";
import { sum } from "../../support/collections.js";
import { kernelArray, kernelFor, type Loader } from "./load-kernel.js";

/** A table in which each item has `width` buckets of one slot. The exact filler sees no more of any table than that. */
export function asSingleSlots({ n }: Geometry, width: number): Geometry {
  return { variant: "disjoint", d: width, k: 1, t: 1, n };
}

/**
 * The array lives in the kernel, and has a row of `columns` numbers for each item. They are the numbers of its buckets
 * if these are aligned, their first slots if they are runs, and otherwise all its slots.
 */
export class GivenCandidates {
  readonly columns: number;
  /** One number in a row stands for `run` consecutive slots, the first of which is that number times `unit`. */
  readonly run: number;
  readonly unit: number;

  /** With `bySlot`, a row lists every slot, whatever the variant. */
  constructor(
    readonly geometry: Geometry,
    bySlot = false,
  ) {
    const { variant, k, t } = geometry;
    const { span, contiguous } = bucketsOf(variant, k, t);
    this.run = k === 1 || (contiguous && !bySlot) ? k : 1;
    this.unit = span === k ? this.run : 1;
    this.columns = sum(bucketSizesOf(geometry)) / this.run;
  }

  /**
   * Makes room for `items` rows, and returns them. Rows that were written stay, but an earlier view may become void.
   */
  rows(items: number, rejections = 0): Int32Array {
    const numbers = (items + 1) * this.columns;
    const kernel = kernelFor(this.geometry.n, numbers, rejections);
    return kernelArray(kernel, kernel.given, numbers).fill(0, 0, this.columns).subarray(this.columns);
  }

  /** `slots` are all of an item's candidates, bucket by bucket. */
  write(rows: Int32Array, item: number, slots: ArrayLike<number>): void {
    const { columns, run, unit } = this;
    const first = item * columns;
    // Most tables need no division, which would take longer than the rest.
    if (unit === 1) for (let column = 0; column < columns; column++) rows[first + column] = slots[column * run];
    else for (let column = 0; column < columns; column++) rows[first + column] = (slots[column * run] / unit) | 0;
  }

  /** The candidates are given, so the key decides only the random choices of a walk. */
  readonly load: Loader = (key, items, rejections) => {
    const { d, k, n } = isDrawnByRule(this.geometry) ? asSingleSlots(this.geometry, this.columns) : this.geometry;
    const kernel = kernelFor(n, (items + 1) * this.columns, rejections);
    kernel.setGeometry(d, k, 1, n, false);
    kernel.setKey(key[0], key[1], key[2], key[3]);
    kernel.setGiven(items, this.columns, this.run, this.unit);
    return kernel;
  };
}
