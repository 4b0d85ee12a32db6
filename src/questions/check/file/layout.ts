// Settles, from a file's first rows and the flags, which columns hold the buckets and which table they belong to.

import { MAX_CONFIGURATIONS } from "../../../model/call-limits.js";
import type { Geometry } from "../../../model/geometry.js";
import { isAligned } from "../../../model/variants.js";
import type { Flags } from "../../../request/flags.js";
import { parseGeometry } from "../../../request/grid.js";
import { combinations } from "../../../request/values.js";
import { fault } from "../../../results/read/source.js";
import { largest } from "../../../support/collections.js";
import type { Notify } from "../../../support/errors.js";
import { counted } from "../../../support/wording.js";
import { cellsOf, type Header, isBlank } from "./header.js";
import { suspectColumns } from "./key-column.js";
import { isNumeric } from "./numbers.js";
import type { Reduction } from "./reductions.js";
import { looksTransposed } from "./transposed.js";

export interface FileCall {
  name: string;
  flags: Flags;
  reduce: Reduction | undefined;
  notify: Notify;
}

/** Bucket numbers stand for aligned buckets, which need no pages. Slots have the defaults of `instance`. */
function tableFor(flags: Flags, hasSlots: boolean, d: number, notify: Notify): Geometry {
  const defaults = hasSlots ? {} : { variant: "disjoint", t: flags.k ?? "2" };
  return parseGeometry({ d: `${d}`, ...defaults, ...flags }, notify);
}

function refusal({ name }: FileCall, header: Header, message: string): Error {
  return fault(name, Math.max(1, header.linesAbove), message);
}

/** Unless a header names the key, the columns of numbers that follow it are its further words, as in `user 7`. */
function keyColumns({ key, keyEnd, headings }: Header, found: number[]): Pick<Header, "key" | "keyEnd"> {
  if (headings) return { key: key ?? found.at(-1), keyEnd };
  const first = key ?? found.at(0);
  let last = keyEnd ?? first;
  while (last !== undefined && found.includes(last + 1)) last++;
  return { key: first, keyEnd: last };
}

/** Also counts the numbers that would be passed over, as those of a program that prints no newlines are. */
function checkOrientation(name: string, header: Header, lines: string[], perBucket: number, firstLine: number): void {
  const { numbers, delimiter } = header;
  const counts = lines.map((line) => cellsOf(line, delimiter).filter(isNumeric).length);
  const rows = counts.filter((count) => count >= numbers.length);
  if (!looksTransposed(rows.length, largest(rows) / perBucket)) return;
  const found = `there ${rows.length === 1 ? "is" : "are"} only ${counted(rows.length, "row")} of ${largest(rows)} numbers`;
  const d = Math.floor(numbers.length / perBucket);
  throw fault(name, firstLine, `${found}; give a row for each item, or if that is so, add --d ${d}`);
}

/** For a file that does not name its buckets. `wanted` is the numbers that --d asks for, and `perBucket` those of one bucket. */
function withoutKeys(call: FileCall, header: Header, lines: string[], perBucket: number, wanted?: number): Header {
  const { numbers, headings, delimiter, width } = header;
  const spare = numbers.length - (wanted ?? 2 * perBucket);
  if (spare <= 0) return header;
  const rows = lines.map((line) => cellsOf(line, delimiter)).filter((row) => row.length >= width && !isBlank(row));
  const { n, k } = tableFor({ ...call.flags, d: "2", hashing: undefined }, header.hasSlots === true, 2, () => {});
  const suspects = suspectColumns(rows, numbers, call.reduce ? Infinity : header.hasSlots ? n : n / k);
  const nameOf = (column: number): string => `column ${headings?.[column] || column + 1}`;
  // One number too many for whole buckets, or for --d, must be the item's own, as `instance` prints it.
  const isForced = wanted ? spare === 1 && header.key === undefined : numbers.length % perBucket === 1;
  const sure = suspects.filter(({ isSure }) => isSure).map(({ column }) => column);
  const keys = (isForced && sure.length === 0 ? [numbers[0]] : sure).slice(0, isForced ? 1 : spare);
  // Where keys and a bucket both count up, as under an identity hash, only the first is sure to be a key.
  const rising = suspects.filter(({ column, reason }) => keys.includes(column) && reason === "counts up");
  const doubt = rising[1] ?? (keys.length < spare ? suspects.find(({ isSure }) => !isSure) : undefined);
  if (doubt && !wanted && !isForced) {
    const fix = "say how many buckets a row has with --d, or head the columns key,bucket_1,bucket_2,…";
    throw refusal(call, header, `${nameOf(doubt.column)} ${doubt.reason}, so it may hold keys and not buckets; ${fix}`);
  }
  for (const { column, reason } of suspects.filter((each) => keys.includes(each.column)))
    call.notify(`${call.name}: ${nameOf(column)} ${reason}, so it is read as the key; if it is a bucket, give --d`);
  return { ...header, ...keyColumns(header, keys), numbers: numbers.filter((column) => !keys.includes(column)) };
}

/** `lines` are the first that follow the header. `addedLines` is 1 if that header is a notation's, and not the user's. */
export function layOut(
  call: FileCall,
  found: Header,
  lines: string[],
  addedLines: number,
): { header: Header; geometry: Geometry } {
  const { name, flags, notify } = call;
  // A list is refused below, with the rest of the table.
  const [{ variant, d, k }] = combinations(["variant", "d", "k"], flags, () => {}, MAX_CONFIGURATIONS);
  const isPaged = flags.variant !== undefined && !isAligned({ variant }) && k > 1;
  const hasSlots = found.hasSlots ?? isPaged;
  if (isPaged && !hasSlots) {
    const fix = "drop --variant, or give slot_1, slot_2, …";
    throw refusal(call, found, `bucket numbers describe aligned buckets, not ${variant}; ${fix}`);
  }
  const perBucket = hasSlots ? k : 1;
  const wanted = flags.d === undefined ? undefined : d * perBucket;
  const isSpelledOut = found.hasSlots !== undefined && addedLines === 0;
  if (!wanted && !isSpelledOut) checkOrientation(name, found, lines, perBucket, found.linesAbove + 1 - addedLines);
  let header = { ...found, hasSlots } as Header;
  if (found.hasSlots === undefined) {
    header = withoutKeys(call, header, lines, perBucket, wanted);
    header = { ...header, numbers: header.numbers.slice(0, wanted) };
    const { numbers, headings } = header;
    if (headings || numbers.length !== found.numbers.length || (!wanted && numbers.length > 2 * perBucket)) {
      const which = numbers.map((column) => headings?.[column] ?? column + 1).join(", ");
      const noun = hasSlots ? "slot" : "bucket";
      notify(`${name}: columns ${which} are read as ${noun}s; to choose, head them ${noun}_1, ${noun}_2, …`);
    }
  }
  const { length } = header.numbers;
  if (length % perBucket !== 0 || length < 2 * perBucket)
    throw refusal(call, found, `${length} numbers per row are not two or more buckets of --k ${k}; check --k`);
  if (wanted && wanted !== length)
    throw refusal(call, found, `rows have ${length / perBucket} buckets, not --d ${flags.d}; drop --d`);
  return { header, geometry: tableFor(flags, hasSlots, length / perBucket, notify) };
}
