// Settles which columns hold the key and the buckets, and which table they belong to. Where the flags do not say, and
// the file can be read in more than one way, it is refused with the flags for each way.

import type { Geometry } from "../../../model/geometry.js";
import { refuseRepeated } from "../../../results/read/header.js";
import { columnName } from "../../../results/read/sheet.js";
import { fault } from "../../../results/read/source.js";
import { largest } from "../../../support/collections.js";
import { UsageError } from "../../../support/errors.js";
import { counted } from "../../../support/wording.js";
import { type FileCall, unreadable } from "./call.js";
import { type Family, familiesAmong, isNumberedBucket, keyAmong } from "./column-names.js";
import { SampledColumns } from "./column-values.js";
import { FILTER_COLUMNS } from "./filter-columns.js";
import { cellsOf, type Header, isBlank } from "./header.js";
import { isNumeric } from "./numbers.js";
import { type Reading, Readings } from "./readings.js";
import { RowWidths } from "./row-widths.js";
import type { Notation } from "./tabs.js";
import { looksTransposed } from "./transposed.js";

const MOST_SHOWN_READINGS = 4;

export interface RowLayout extends Header {
  /** The columns of an item's buckets or slots, in order. */
  numbers: number[];
  areSlots: boolean;
  /** The neighbouring columns that make the key. There are several where it has several words, as `user 7` has. */
  key: number[];
  geometry: Geometry;
}

/** A column as a flag takes it: its heading if that is a plain word which no other has, and else its number from 1. */
export function nameOfColumn({ headings = [] }: Header, column: number): string {
  const heading = headings[column] ?? "";
  const isUsable = /^[a-z]\w*$/.test(heading) && headings.filter((other) => other === heading).length === 1;
  return isUsable ? heading : `${column + 1}`;
}

/** Finds what a flag's value names. The name of an array in JSON, such as `buckets`, names all of its members. */
function columnsNamed({ name }: FileCall, header: Header, flag: string, typed: string): number[] {
  const { headings = [], width } = header;
  const [, from, to = from] = /^(\d+)(?:\.\.(\d+))?$/.exec(typed) ?? [];
  const all = Array.from({ length: width }, (_, column) => column);
  if (from && Number(from) >= 1 && Number(from) <= Number(to) && Number(to) <= width)
    return all.slice(Number(from) - 1, Number(to));
  const wanted = columnName(typed);
  const exact = all.filter((column) => !from && headings[column] === wanted);
  if (exact.length > 1) throw new UsageError(`${name} has two columns named ${typed}; give ${flag} a number, from 1`);
  const stem = wanted.replace(/(?<=^(bucket|slot))s$|(?<=^hash)es$/, "");
  const found = exact.length > 0 ? exact : all.filter((column) => headings[column]?.replace(/_\d+$/, "") === stem);
  if (found.length > 0 && !from) return found;
  const names = header.headings ? `, or one of ${headings.filter(Boolean).join(", ")}` : ", since it has no header";
  throw new UsageError(`${name} has no column ${typed}; give ${flag} a number from 1 to ${width}${names}`);
}

function askedReading(call: FileCall, header: Header, asked: string[], key: number | undefined): Reading {
  const numbers = asked.flatMap((typed) => columnsNamed(call, header, "--buckets", typed));
  const twice = numbers.find((column, index) => numbers.indexOf(column) < index || (call.key && column === key));
  if (twice !== undefined)
    throw new UsageError(
      `column ${nameOfColumn(header, twice)} is given twice; name each column once in --buckets and --key`,
    );
  const [family] = header.headings ? familiesAmong(header.headings, numbers) : [];
  return { numbers, holds: family?.holds === "slots" ? "slots" : undefined };
}

/** A few long rows are likelier to be a list of all the items' buckets, as from a program that prints no newlines. */
function refuseIfTransposed({ name }: FileCall, rows: string[][], widths: RowWidths, line: number): void {
  const most = largest(rows.map((cells) => cells.filter(isNumeric).length));
  // The narrowest row has two buckets, so a bucket takes half of its numbers.
  const buckets = most / (widths.fewest / 2);
  if (!looksTransposed(rows.length, buckets)) return;
  const found = `there ${rows.length === 1 ? "is" : "are"} only ${counted(rows.length, "row")} of ${most} numbers`;
  throw unreadable(
    name,
    line,
    `${found}; if each is one item add --d ${Math.floor(buckets)}, and else print a row for each item`,
  );
}

/** `rows` are the first of the file, and begin on `line`. */
function onlyReading(call: FileCall, header: Header, rows: string[][], key: number | undefined, line: number): Reading {
  const { name, flags, reduce } = call;
  const widths = new RowWidths(flags);
  const sample = new SampledColumns(rows, header.width, reduce ? Infinity : widths.greatest);
  const columns = Array.from({ length: header.width }, (_, column) => column).filter((column) => column !== key);
  const readings = new Readings(sample, widths, header).among(columns);
  const [{ numbers, holds } = { numbers: [], holds: undefined }] = readings;
  if (
    numbers.length < widths.fewest &&
    columns.filter((column) => sample.looksHexadecimal(column)).length > 0 &&
    !holds
  )
    throw fault(name, line, "the numbers look hexadecimal, but have no 0x; add --hex");
  const flagsFor = (reading: Reading): string => {
    const isRaw = reading.numbers.some((column) => !sample.isWithin(column));
    return `--buckets ${reading.numbers.map((column) => nameOfColumn(header, column))}${isRaw ? " --reduce mod" : ""}`;
  };
  const numeric = columns.filter((column) => sample.isNumeric(column) && !sample.countsUp(column));
  // The further numbers may be the fingerprint and bucket_back, without which the test for lost keys could not run.
  if (
    flags.fingerprint !== undefined &&
    !header.headings &&
    !widths.asked &&
    !widths.needsSlots &&
    numeric.length > 3
  ) {
    const fix = `head them key,bucket_1,bucket_2,${FILTER_COLUMNS}, or pass over the rest with ${flagsFor({ numbers: numeric.slice(0, 2) })}`;
    throw fault(name, line, `a filter has two buckets, but a row has ${numeric.length} numbers; ${fix}`);
  }
  const joined = widths.asked || rows.length === 0 ? undefined : sample.joinedToText(columns);
  if (joined !== undefined && holds === undefined) {
    const found = `column ${nameOfColumn(header, joined)} has a number that could be one more bucket`;
    throw unreadable(name, line, `${found}; if it is none add ${flagsFor({ numbers })}`);
  }
  if (readings.length < 2) return { numbers, holds };
  const choices = readings.slice(0, MOST_SHOWN_READINGS).map(flagsFor).join(" or ");
  throw fault(name, line, `the buckets could be in more than one set of columns; say which, with ${choices}`);
}

/** Checks a reading against the flags, and gives the table that it belongs to. */
export function tableOf(
  call: FileCall,
  width: number,
  holds: Family["holds"],
  line: number,
): Pick<RowLayout, "areSlots" | "geometry"> {
  const { name, flags, notify } = call;
  const widths = new RowWidths(flags);
  const areSlots = widths.areSlots(holds);
  if (widths.needsSlots && !areSlots) {
    const fix = "drop --variant, or give slot_1, slot_2, …";
    throw fault(name, line, `bucket numbers describe aligned buckets, not ${widths.variant}; ${fix}`);
  }
  const d = widths.bucketsIn(width, areSlots);
  if (d === undefined) {
    const found = `${counted(width, "number")} per row ${width === 1 ? "is" : "are"} not two or more buckets`;
    const message = areSlots ? `${found} of --k ${widths.k}; check --k` : `${found}; print them all`;
    throw call.match
      ? fault(name, line, message)
      : unreadable(name, line, `${message}, name the columns with --buckets`);
  }
  if (!widths.fit(width, holds)) {
    const fix =
      flags.d === undefined ? "but a filter has 2; name those with --buckets" : `not --d ${flags.d}; drop --d`;
    throw fault(name, line, `rows have ${d} buckets, ${fix}`);
  }
  return { areSlots, geometry: widths.tableWith(d, areSlots, notify) };
}

/** Where no heading or flag names the key, it is what stands before the buckets, or else a number right after them. */
function unnamedKey({ headings, width }: Header, { numbers, holds }: Reading, [row = []]: string[][]): number[] {
  const [first, next] = [Math.min(...numbers), Math.max(...numbers) + 1];
  if (headings) return !holds && first > 0 && headings[first - 1] !== "" ? [first - 1] : [];
  if (first > 0) return Array.from({ length: first }, (_, column) => column);
  return next < width && isNumeric(row[next]) ? [next] : [];
}

/** `lines` are the first that follow the header. */
export function layOut(call: FileCall, header: Header, lines: string[], notation: Notation): RowLayout {
  const { headings, delimiter, width, linesAbove } = header;
  const line = Math.max(1, linesAbove - notation.addedLines + (headings && !notation.addedLines ? 0 : 1));
  const rows = lines
    .map((text) => cellsOf(text, delimiter, call.hex))
    .filter((row) => row.length >= width && !isBlank(row));
  const [key, another] =
    call.key === undefined
      ? [(headings && keyAmong(headings)) ?? notation.key]
      : columnsNamed(call, header, "--key", call.key);
  if (another !== undefined) throw new UsageError(`--key ${call.key} names several columns; give one`);
  const widths = new RowWidths(call.flags);
  const isSpelledOut = notation.addedLines === 0 && headings?.some(isNumberedBucket);
  if (!call.buckets && !widths.asked && !isSpelledOut) refuseIfTransposed(call, rows, widths, line);
  const reading = call.buckets
    ? askedReading(call, header, call.buckets, key)
    : onlyReading(call, header, rows, key, line);
  const { numbers, holds } = reading;
  if (headings && !call.buckets)
    refuseRepeated(
      numbers.map((column) => headings[column]),
      call.name,
      line,
    );
  const table = tableOf(call, numbers.length, holds, line);
  const hasKey = key !== undefined && !numbers.includes(key);
  return { ...header, ...table, numbers, key: hasKey ? [key] : unnamedKey(header, reading, rows) };
}
