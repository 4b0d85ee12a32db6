// Relates the count of numbers in a row to the table that the flags describe.

import { MAX_CONFIGURATIONS } from "../../../model/call-limits.js";
import type { Geometry } from "../../../model/geometry.js";
import { bucketSizesOf, isAligned, type VariantName } from "../../../model/variants.js";
import type { Flags } from "../../../request/flags.js";
import { parseGeometry } from "../../../request/grid.js";
import { combinations } from "../../../request/values.js";
import { sum } from "../../../support/collections.js";
import type { Notify } from "../../../support/errors.js";
import type { Family } from "./column-names.js";

export class RowWidths {
  readonly variant: VariantName;
  readonly k: number;
  /** Whether the flags name a variant whose buckets have no numbers, so that a row must list their slots. */
  readonly needsSlots: boolean;
  /** The number of buckets, if --d or a filter's --fingerprint fixes it. */
  private readonly d: number | undefined;

  constructor(private readonly flags: Flags) {
    // A list of values is refused when the whole table is parsed.
    const [{ variant, d, k }] = combinations(["variant", "d", "k"], flags, () => {}, MAX_CONFIGURATIONS);
    this.variant = variant;
    this.k = k;
    this.needsSlots = flags.variant !== undefined && !isAligned({ variant }) && k > 1;
    this.d = (flags.d ?? flags.fingerprint) === undefined ? undefined : d;
  }

  /** The count of numbers that two buckets take. */
  get fewest(): number {
    return this.widthOf(2, this.needsSlots);
  }

  /** The count of numbers that --d asks for, if it was given. */
  get asked(): number | undefined {
    return this.flags.d === undefined ? undefined : this.widthOf(Number(this.d), this.needsSlots);
  }

  /** The greatest number that a row can have, if the file counts from 1. */
  get greatest(): number {
    const { n, k } = this.tableWith(2, this.needsSlots, () => {}, { d: "2", hashing: undefined });
    return this.needsSlots ? n : n / k;
  }

  areSlots(holds: Family["holds"]): boolean {
    return holds === "slots" || (holds !== "buckets" && this.needsSlots);
  }

  /** Returns the number of buckets that `width` numbers make, or undefined if they make no two or more. */
  bucketsIn(width: number, areSlots: boolean): number | undefined {
    const fewest = this.widthOf(2, areSlots);
    const d = 2 + (width - fewest) / (this.widthOf(3, areSlots) - fewest);
    return Number.isInteger(d) && d >= 2 ? d : undefined;
  }

  fit(width: number, holds?: Family["holds"]): boolean {
    const d = this.bucketsIn(width, this.areSlots(holds));
    return d !== undefined && d === (this.d ?? d);
  }

  /** Bucket numbers stand for aligned buckets, which need no pages. Slots have the defaults of `instance`. */
  tableWith(d: number, areSlots: boolean, notify: Notify, overrides: Flags = {}): Geometry {
    const defaults = areSlots ? {} : { variant: "disjoint", t: this.flags.k ?? "2" };
    return parseGeometry({ d: `${d}`, ...defaults, ...this.flags, ...overrides }, notify);
  }

  private widthOf(d: number, areSlots: boolean): number {
    return areSlots ? sum(bucketSizesOf({ variant: this.variant, d, k: this.k })) : d;
  }
}
