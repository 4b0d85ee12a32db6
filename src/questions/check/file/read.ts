// Streams a user's file, once its header and the flags have settled what it holds.

import { type Notify, UsageError } from "../../../model/errors.js";
import type { Geometry } from "../../../model/geometry.js";
import { Records } from "../../../read/records.js";
import { fault, HEAD_LINES } from "../../../read/source.js";
import type { Flags } from "../../../request/flags.js";
import { parseGeometry } from "../../../request/grid.js";
import { MAX_CONFIGURATIONS } from "../../../request/limits.js";
import { combinations } from "../../../request/values.js";
import { findHeader, type Header } from "./header.js";
import type { Reduction } from "./reductions.js";
import { RowReader, type UserFile } from "./row-reader.js";

/** Bucket numbers stand for aligned buckets, which need no pages. Slots have the defaults of `instance`. */
function tableFor(flags: Flags, hasSlots: boolean, d: number, notify: Notify): Geometry {
  const defaults = hasSlots ? {} : { variant: "disjoint", t: flags.k ?? "2" };
  return parseGeometry({ d: `${d}`, ...defaults, ...flags }, notify);
}

/** Settles what the header leaves open, from the flags. */
function interpret(name: string, header: Header, flags: Flags, notify: Notify): { header: Header; geometry: Geometry } {
  // A list is refused below, with the rest of the table.
  const [{ variant, d, k }] = combinations(["variant", "d", "k"], flags, () => {}, MAX_CONFIGURATIONS);
  const isPaged = flags.variant !== undefined && variant !== "disjoint" && k > 1;
  const hasSlots = header.hasSlots ?? isPaged;
  const refuse = (message: string): never => {
    throw fault(name, Math.max(1, header.linesAbove), message);
  };
  if (isPaged && !hasSlots)
    refuse(`bucket numbers describe aligned buckets, not ${variant}; drop --variant, or give slot_1, slot_2, …`);
  const perBucket = hasSlots ? k : 1;
  let { numbers, key } = header;
  const wanted = flags.d === undefined ? undefined : d * perBucket;
  if (header.hasSlots === undefined) {
    // With no names, one number too many is the item's own, as `instance` prints it.
    if (key === undefined && (wanted ? numbers.length === wanted + 1 : numbers.length % perBucket === 1))
      [key, ...numbers] = numbers;
    numbers = numbers.slice(0, wanted);
    if (header.headings || numbers.length !== header.numbers.length) {
      const which = numbers.map((place) => header.headings?.[place] ?? place + 1).join(", ");
      notify(
        `${name}: columns ${which} are read as ${hasSlots ? "slots" : "buckets"}; to choose, head them bucket_1, bucket_2, …`,
      );
    }
  }
  if (numbers.length % perBucket !== 0 || numbers.length < 2 * perBucket)
    refuse(`${numbers.length} numbers per row are not two or more buckets of --k ${k}; check --k`);
  if (wanted && wanted !== numbers.length)
    refuse(`rows have ${numbers.length / perBucket} buckets, not --d ${flags.d}; drop --d`);
  return {
    header: { ...header, numbers, key, hasSlots },
    geometry: tableFor(flags, hasSlots, numbers.length / perBucket, notify),
  };
}

/** `pieces` are as read/source.ts cuts them. */
export async function readUserFile(
  name: string,
  pieces: AsyncIterable<string>,
  flags: Flags,
  reduce: Reduction | undefined,
  notify: Notify,
): Promise<UserFile> {
  let reading: { reader: RowReader; records: Records } | undefined;
  for await (let piece of pieces) {
    if (!reading) {
      if (/^\s*(\{|\[\s*[{[])/.test(piece))
        throw fault(name, 1, "this is JSON; give a line of bucket numbers for each item, as CSV has");
      const head = piece.split("\n", HEAD_LINES);
      const { header, geometry } = interpret(name, findHeader(name, head), flags, notify);
      const reader = new RowReader(name, header, geometry, reduce);
      reading = {
        reader,
        records: new Records(name, header.delimiter, header.linesAbove, reader.take, true, reader.takePlain),
      };
      piece = piece.slice(head.slice(0, header.linesAbove).reduce((length, line) => length + line.length + 1, 0));
    }
    reading.records.push(piece);
  }
  reading?.records.push("", true);
  if (reading?.reader.file.items) return reading.reader.file;
  throw new UsageError(`${name} has no rows; give a row of bucket numbers for each item, such as 130,183`);
}
