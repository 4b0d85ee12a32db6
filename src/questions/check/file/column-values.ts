// Works out which columns could be the buckets, from the numbers in a file's first rows. A key or a value that is taken
// for one more bucket would make a bad table look good, so a column that is unlike the others always raises a doubt.

import { largest, smallest } from "../../../support/collections.js";
import { exactNumber, isNumeric, withHexPrefix } from "./numbers.js";

/** A column counts up if this share of its steps rise, which allows for repeated keys. Buckets do so once in 40,000. */
const RISING = { share: 0.9, fewestRows: 8 };
/** Fewer rows than this say little about a column's range. */
const FEWEST_FOR_RANGE = 16;
/** Ideal buckets have ranges that are called unlike with about this chance. */
const FALSE_DOUBT = 1e-5;
/** Raw hashes are surely no kin of a column whose range is this many times narrower or wider. */
const SURELY_UNLIKE = 256;
/** Buckets repeat. To show no repeat where this many are expected has a chance of 1 in 20,000. */
const EXPECTED_REPEATS = 10;

function countsUp(values: number[]): boolean {
  const steps = values.slice(1).map((value, index) => value - values[index]);
  if (values.length < RISING.fewestRows) return values.length > 2 && steps.every((step) => step === 1);
  return steps.filter((step) => step > 0).length >= RISING.share * steps.length;
}

/** An address or a date with points is a fraction too. A hash that a spreadsheet rounded is none, and is refused later. */
function isFraction(cell: string): boolean {
  return isNumeric(cell) && typeof exactNumber(cell) !== "bigint" && !Number.isInteger(Number(cell.replace(",", ".")));
}

/** The first rows of a file, column by column. */
export class SampledColumns {
  private readonly values: number[][];

  /** `most` is the greatest bucket number, or Infinity if the file has raw hashes. */
  constructor(
    private readonly rows: string[][],
    width: number,
    private readonly most: number,
  ) {
    this.values = Array.from({ length: width }, (_, column) =>
      rows
        .map((row) => exactNumber(row[column]))
        .flatMap((value) => (typeof value === "bigint" ? [Number(value)] : [])),
    );
  }

  isNumeric(column: number): boolean {
    return 2 * this.rows.filter((row) => isNumeric(row[column])).length >= this.rows.length;
  }

  /** Whether the column would be numeric with --hex, and is not without. */
  looksHexadecimal(column: number): boolean {
    return !this.isNumeric(column) && this.rows.every((row) => isNumeric(withHexPrefix(row[column])));
  }

  /** Whether the column's numbers are whole and lie from 0 to `most`, but for a stray or two that the reader will name. */
  isWithin(column: number, most = this.most): boolean {
    const outside = most === Infinity ? [] : this.values[column].filter((value) => value < 0 || value > most);
    const strays = outside.length + this.rows.filter((row) => isFraction(row[column])).length;
    return this.isNumeric(column) && strays <= Math.min(this.rows.length / 2, 2);
  }

  countsUp(column: number): boolean {
    return countsUp(this.values[column]);
  }

  /** Whether the column always repeats one of `others`, as one that says where the item was stored does. */
  echoes(column: number, others: number[]): boolean {
    const isVaried = new Set(this.values[column]).size >= FEWEST_FOR_RANGE;
    return isVaried && this.rows.every((row) => others.some((other) => row[other] === row[column]));
  }

  /** Splits the columns into groups that could each be an item's buckets. A column that stands out is a group alone. */
  alike(columns: number[]): number[][] {
    const isOdd = (column: number): boolean =>
      this.countsUp(column) ||
      this.echoes(
        column,
        columns.filter((other) => other !== column),
      ) ||
      (this.lacksRepeats(column) && !columns.every((other) => this.lacksRepeats(other)));
    const odd = columns.filter(isOdd);
    const byRange = columns.filter((column) => !odd.includes(column)).sort((a, b) => this.rangeOf(a) - this.rangeOf(b));
    const groups: number[][] = [];
    for (const [index, column] of byRange.entries()) {
      if (index === 0 || this.rangeOf(column) >= this.unlikeRatio * this.rangeOf(byRange[index - 1])) groups.push([]);
      groups[groups.length - 1].push(column);
    }
    return [...groups.map((group) => group.sort((a, b) => a - b)), ...odd.map((column) => [column])];
  }

  /** Finds a column of text that holds a number like its neighbour's, as the first cell of "INFO 82,20,17" does. */
  joinedToText(columns: number[]): number | undefined {
    const isJoined = (column: number, neighbour: number, number: RegExp): boolean => {
      if (!columns.includes(neighbour) || !this.isNumeric(neighbour)) return false;
      const pairs = this.rows.map((row) => [number.exec(row[column])?.[1] ?? "text", row[neighbour]]);
      const apart = new SampledColumns(pairs, 2, this.most);
      return apart.isWithin(0) && apart.alike([0, 1]).length === 1;
    };
    const texts = columns.filter((column) => !this.isNumeric(column));
    return texts.find((at) => isJoined(at, at + 1, /[\s:=([>](\d+)$/) || isJoined(at, at - 1, /^(\d+)[\s:;)\]]/));
  }

  /** Whether the columns differ so much in range that no bad hash would give them all. */
  areSurelyUnlike(columns: number[]): boolean {
    const ranges = columns.map((column) => this.rangeOf(column));
    const hasRawHashes = this.most === Infinity && this.rows.length >= FEWEST_FOR_RANGE;
    return hasRawHashes && largest(ranges) >= SURELY_UNLIKE * smallest(ranges);
  }

  /** m uniform numbers span under 1/r of their range with a chance of about m / r^(m − 1). This solves that for r. */
  private get unlikeRatio(): number {
    const { length } = this.rows;
    return length < FEWEST_FOR_RANGE ? Infinity : Math.min(2, (length / FALSE_DOUBT) ** (1 / (length - 1)));
  }

  private rangeOf(column: number): number {
    return largest(this.values[column]) - smallest(this.values[column]) + 1;
  }

  private lacksRepeats(column: number): boolean {
    const values = this.values[column];
    return values.length ** 2 > 2 * EXPECTED_REPEATS * this.rangeOf(column) && new Set(values).size === values.length;
  }
}
