// Lists the plausible ways in which a file's columns could be its buckets. If there are several, the caller refuses the
// file.

import { groupBy } from "../../../support/collections.js";
import { type Family, familiesAmong, mayNameBucket } from "./column-names.js";
import type { SampledColumns } from "./column-values.js";
import type { Header } from "./header.js";
import type { RowWidths } from "./row-widths.js";

export interface Reading {
  /** The columns of an item's buckets or slots, in order. */
  numbers: number[];
  /** What the headings say that the numbers are, if they say. */
  holds?: Family["holds"];
}

export class Readings {
  constructor(
    private readonly sample: SampledColumns,
    private readonly widths: RowWidths,
    private readonly header: Header,
  ) {}

  /**
   * `columns` are those that are not known to be the key. If no reading fits the flags, the first that was considered is
   * returned, so that the caller can say what is wrong with it.
   */
  among(columns: number[]): Reading[] {
    const { sample } = this;
    const { headings, hasStrayHeadings } = this.header;
    const all = headings
      ? this.byHeadings(
          headings,
          columns.filter((column) => mayNameBucket(headings[column])),
        )
      : this.sideBySide(columns).flatMap((run) => this.byValues(run, hasStrayHeadings));
    const fitting = all.filter(({ numbers, holds }) => this.widths.fit(numbers.length, holds));
    // Numbers that are too large for the table could be raw hashes that need --reduce. Such a reading is dropped only if
    // the other readings all have headings that say what they hold.
    const isValid = ({ numbers }: Reading): boolean => numbers.every((column) => sample.isWithin(column));
    const valid = fitting.filter(isValid);
    const left = valid.length > 0 && valid.every(({ holds }) => holds) ? valid : fitting;
    const distinct = groupBy(left, ({ numbers }) => numbers.join()).map(([first]) => first);
    return distinct.length > 0 ? distinct : all.slice(0, 1);
  }

  /** Numbers with a word between them, as in "insert 17 at 3 14", are not one item's buckets. */
  private sideBySide(columns: number[]): number[][] {
    const numeric = columns.filter((column) => this.sample.isNumeric(column));
    const wordsBefore = (column: number): number => columns.filter((at) => at < column && !numeric.includes(at)).length;
    const runs = groupBy(numeric, (column) => `${wordsBefore(column)}`);
    return runs.some((run) => run.length > 1) ? runs.filter((run) => run.length > 1) : [numeric];
  }

  private byHeadings(headings: string[], columns: number[]): Reading[] {
    const { sample } = this;
    const families = familiesAmong(headings, columns).filter(
      (family) => family.holds || family.columns.some((column) => sample.isNumeric(column)),
    );
    const spelledOut = families.filter(({ holds }) => holds === "buckets" || holds === "slots");
    if (spelledOut.length > 0) return spelledOut.flatMap((family) => this.ofFamily(family));
    const named = families.flatMap((family) => this.ofFamily(family));
    const numeric = columns.filter((column) => sample.isNumeric(column));
    const isNamed = (column: number): boolean => families.some((family) => family.columns.includes(column));
    if (families.length === 0) return this.byValues(numeric, true);
    // Beside hashes, columns of any name may hold the buckets that came of them.
    const rest = numeric.filter((column) => !isNamed(column) && sample.isWithin(column, this.widths.greatest));
    const hasOnlyHashes = families.every(({ holds }) => holds === "hashes");
    return hasOnlyHashes ? [...named, ...this.byValues(rest, true)] : named;
  }

  private ofFamily({ columns, rivals, holds }: Family): Reading[] {
    const { sample } = this;
    const own = holds
      ? [{ numbers: columns, holds }]
      : this.byValues(columns.filter((column) => sample.isNumeric(column)));
    const mayBelong = (column: number): boolean =>
      sample.isWithin(column) &&
      !sample.countsUp(column) &&
      !sample.echoes(column, columns) &&
      !sample.areSurelyUnlike([column, ...columns]);
    const likely = rivals.filter(mayBelong);
    return likely.length === 0 ? own : [...own, { numbers: [...columns, ...likely].sort((a, b) => a - b), holds }];
  }

  /** With `areUnrelated`, the columns have headings that do not belong together, so they may hold different things. */
  private byValues(all: number[], areUnrelated = false): Reading[] {
    const { sample, widths } = this;
    const asReadings = (lists: number[][]): Reading[] => lists.map((numbers) => ({ numbers }));
    if (all.length <= widths.fewest || all.length === widths.asked) return asReadings([all]);
    // One column that counts up numbers the rows. If two do, as under an identity hash, either may be a bucket.
    const rising = all.filter((column) => sample.countsUp(column));
    const columns = rising.length === 1 ? all.filter((column) => column !== rising[0]) : all;
    const inside = columns.filter((column) => sample.isWithin(column));
    // No reading is valid, so the reader will name a bad cell. The last columns are the least likely to be a key.
    if (inside.length < widths.fewest) return asReadings([columns.slice(-widths.fewest)]);
    const fits = ({ length }: number[]): boolean => widths.fit(length);
    const outside = columns.filter((column) => !inside.includes(column) && sample.isWithin(column, Infinity));
    const unreduced = sample.alike(outside).filter(fits);
    if (inside.length === widths.fewest) return asReadings([inside, ...unreduced]);
    const groups = sample.alike(inside).filter(fits);
    const isSettled = groups.length > 0 && (!areUnrelated || groups[0].length === widths.fewest || widths.asked);
    const whole = isSettled && sample.areSurelyUnlike(inside) ? [] : [inside];
    return asReadings([...groups, ...whole, ...(isSettled ? [] : this.stretchesOf(inside)), ...unreduced]);
  }

  /** Each stretch of neighbouring columns that is just long enough for an item's buckets. */
  private stretchesOf(columns: number[]): number[][] {
    const length = this.widths.asked ?? this.widths.fewest;
    return columns.slice(length - 1).map((_, first) => columns.slice(first, first + length));
  }
}
