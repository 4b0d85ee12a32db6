// Where no header names the buckets, a column of numbers may hold the keys. Taken for one more bucket, it would make a
// bad table look good, so a doubt is never settled that way.
import { largest, smallest } from "../../../support/collections.js";
import { exactNumber, isNumeric } from "./numbers.js";

/** Why a column is no bucket's. */
export interface Suspicion {
  column: number;
  reason: string;
  isSure: boolean;
}

/** A column counts up if this share of its steps rise, which leaves room for repeated keys. Buckets do so once in 40,000. */
const RISING = { share: 0.9, fewestRows: 8 };
/** Fewer rows say little of a column's range. */
const FEWEST_FOR_RANGE = 16;
/** Ranges are unlike where one is so many times another: surely for raw hashes, and perhaps for buckets. */
const UNLIKE = { sure: 256, perhaps: 2 };
/** Buckets repeat. To show no repeat where so many are expected has a chance of 1 in 20,000. */
const EXPECTED_REPEATS = 10;

function countsUp(values: number[]): boolean {
  const steps = values.slice(1).map((value, index) => value - values[index]);
  if (values.length < RISING.fewestRows) return values.length > 2 && steps.every((step) => step === 1);
  return steps.filter((step) => step > 0).length >= RISING.share * steps.length;
}

function rangeOf(values: number[]): number {
  return largest(values) - smallest(values) + 1;
}

function lacksRepeats(values: number[]): boolean {
  return values.length ** 2 > 2 * EXPECTED_REPEATS * rangeOf(values) && new Set(values).size === values.length;
}

/** One or two stray numbers are wrong buckets, which the reader will name. */
function areMany(strays: unknown[], all: unknown[]): boolean {
  return strays.length > Math.min(all.length / 2, 2);
}

/** `others` are the other columns. `most` is the greatest bucket number, or Infinity for raw hashes. */
function suspect(own: number[], others: number[][], most: number): Omit<Suspicion, "column"> | undefined {
  if (countsUp(own)) return { reason: "counts up", isSure: true };
  const isOutside = (values: number[]): boolean => most < Infinity && values.some((value) => value > most || value < 0);
  const inside = others.filter((values) => !isOutside(values));
  const isMostlyOutside = areMany(
    own.filter((value) => isOutside([value])),
    own,
  );
  if (isMostlyOutside && inside.length > 1) return { reason: "has numbers that are no buckets", isSure: true };
  if (own.length < FEWEST_FOR_RANGE) return undefined;
  const ratios = others.map((values) => Math.max(rangeOf(own) / rangeOf(values), rangeOf(values) / rangeOf(own)));
  // One other column may be odd too.
  const ratio = ratios.sort((a, b) => a - b)[Number(ratios.length > 2)];
  if (ratio >= UNLIKE.perhaps)
    return { reason: "has a range unlike the others'", isSure: most === Infinity && ratio >= UNLIKE.sure };
  return lacksRepeats(own) && !others.every(lacksRepeats) ? { reason: "never repeats", isSure: false } : undefined;
}

/** Also an address or a date with points. A hash that a spreadsheet rounded is none, and is refused later. */
function isFraction(cell: string): boolean {
  return isNumeric(cell) && typeof exactNumber(cell) !== "bigint" && !Number.isInteger(Number(cell.replace(",", ".")));
}

/** `rows` are the first of the file, and `columns` those that hold numbers in its first row. */
export function suspectColumns(rows: string[][], columns: number[], most: number): Suspicion[] {
  const isText = (column: number): boolean => 2 * rows.filter((row) => !isNumeric(row[column])).length > rows.length;
  const fractional = columns.filter((column) =>
    areMany(
      rows.filter((row) => isFraction(row[column])),
      rows,
    ),
  );
  const numeric = columns.filter((column) => !isText(column) && !fractional.includes(column));
  const valuesOf = (column: number): number[] =>
    rows.map((row) => exactNumber(row[column])).flatMap((value) => (typeof value === "bigint" ? [Number(value)] : []));
  const values = new Map(numeric.map((column) => [column, valuesOf(column)]));
  return columns.flatMap((column) => {
    const own = values.get(column);
    if (!own) return [{ column, reason: fractional.includes(column) ? "holds fractions" : "holds text", isSure: true }];
    const others = numeric.filter((other) => other !== column).map((other) => values.get(other) as number[]);
    const found = suspect(own, others, most);
    return found ? [{ column, ...found }] : [];
  });
}
