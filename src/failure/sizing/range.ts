// The range of tables in which a search looks for the answer to one row.

import { highestLoad } from "../../math/theory/limit.js";
import { type LoadedTable, obstacle, shapeOf } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { type Sizes, sizesFor } from "./sizes.js";

/**
 * A table with something left open. If it has `items`, its size is sought: n is Infinity, and so is t for a table of
 * one page. If it has none, the items are sought.
 */
export type OpenTable = Setup & { items?: number };

/** The sizes that the user, or a library, allows a search to give. */
export interface SizeRules {
  isPowerOfTwo?: boolean;
  slots?: [least: number, most: number];
  /** The kick limit, if it follows from the slots. */
  kicksFor?(slots: number): number;
}

/** The load at the first failure has a standard deviation of about this over √n, as `threshold` shows. */
const USUAL_SPREAD = 0.3;
/** A search's first stride is this share of its starting index, and each further one is four times as long. */
const FIRST_STRIDE = 1 / 16;

/**
 * Numbers the tables from the fullest, `first`, to the safest, `last`. An index stands for a size if the slots are
 * sought, and is minus the items if those are.
 */
export class TableRange {
  private constructor(
    readonly open: OpenTable,
    private readonly sizes: Sizes & SizeRules,
    readonly first: number,
    readonly last: number,
  ) {}

  static of(open: OpenTable, rules: SizeRules = {}): TableRange {
    const { n, stash, items } = open;
    const { isPowerOfTwo = false, slots: [least, most] = [1, MAX_CALCULATED_SLOTS] } = rules;
    const sizes = { ...sizesFor(open, isPowerOfTwo), ...rules };
    if (items === undefined) return new TableRange(open, sizes, -(n + stash), -1);
    const first = Math.max(sizes.first, Math.ceil(sizes.indexAt(Math.max(least, items - stash))));
    let range = new TableRange(open, sizes, first, Math.floor(sizes.indexAt(most)));
    while (range.first < range.last && obstacle(range.at(range.first))) range = range.from(range.first + 1);
    return range;
  }

  get seeks(): "slots" | "items" {
    return this.open.items === undefined ? "items" : "slots";
  }

  get isEmpty(): boolean {
    return this.first > this.last;
  }

  from(first: number): TableRange {
    return new TableRange(this.open, this.sizes, Math.max(first, this.first), this.last);
  }

  upTo(last: number): TableRange {
    return new TableRange(this.open, this.sizes, this.first, Math.min(last, this.last));
  }

  /** The same sizes, for another table. The limits of `open` then stay as they are. */
  withTable(open: OpenTable): TableRange {
    return new TableRange(open, { ...this.sizes, kicksFor: undefined }, this.first, this.last);
  }

  upToSlots(slots: number): TableRange {
    return this.seeks === "items" ? this : this.upTo(Math.floor(this.sizes.indexAt(slots)));
  }

  at(index: number): LoadedTable {
    const { open } = this;
    if (open.items === undefined) return { ...open, items: -index };
    const n = this.sizes.slotsAt(index);
    return {
      ...open,
      t: Math.min(open.t, n),
      n,
      items: open.items,
      maxKicks: this.sizes.kicksFor?.(n) ?? open.maxKicks,
    };
  }

  indexOf({ n, items }: LoadedTable): number {
    return this.seeks === "items" ? -items : this.sizes.indexAt(n);
  }

  /** The index of the smallest size with at least these slots, whether or not it lies in the range. */
  indexWithSlots(slots: number): number {
    return Math.max(this.sizes.first, Math.ceil(this.sizes.indexAt(slots) - 1e-9));
  }

  slotsAt(index: number): number {
    return this.sizes.slotsAt(index);
  }

  nearest(index: number): number {
    return Math.min(this.last, Math.max(this.first, index));
  }

  /** The index of the fullest table with at most this load, or else of the last table. */
  indexAtLoad(load: number): number {
    const { n, items } = this.open;
    return this.nearest(items === undefined ? -Math.floor(load * n + 1e-9) : this.indexWithSlots(items / load));
  }

  /** Where a search should start: as far below the limit as a normal tail of the usual width would put the target. */
  guess(target: number): number {
    const { n, items = n } = this.open;
    const limit = highestLoad(shapeOf(this.open));
    return this.indexAtLoad(Math.max(limit / 2, limit - USUAL_SPREAD * Math.sqrt((-2 * Math.log(target)) / items)));
  }

  /**
   * The index of the first table that passes, or undefined if even the last does not. A table that fails lies just
   * before it, or within the share `precision` of its index.
   */
  async firstThat(
    passes: (table: LoadedTable) => boolean | Promise<boolean>,
    start: number,
    precision = (_table: LoadedTable) => 0,
  ): Promise<number | undefined> {
    if (this.isEmpty) return undefined;
    let [failing, passing] = [this.first - 1, this.nearest(start)];
    for (
      let stride = Math.ceil(Math.abs(passing) * FIRST_STRIDE) || 1;
      !(await passes(this.at(passing)));
      stride *= 4
    ) {
      if (passing === this.last) return undefined;
      [failing, passing] = [passing, Math.min(this.last, passing + stride)];
    }
    while (passing - failing > Math.max(1, Math.abs(passing) * precision(this.at(passing)))) {
      const middle = Math.floor((passing + failing) / 2);
      if (await passes(this.at(middle))) passing = middle;
      else failing = middle;
    }
    return passing;
  }
}
