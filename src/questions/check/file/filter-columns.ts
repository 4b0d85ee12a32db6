// Reads the two further columns of a cuckoo filter's file.

import { MOST_DRAWN_BITS } from "../../../model/settings.js";
import { Complaint } from "../../../results/read/cells.js";
import { exactNumber } from "./numbers.js";
import { digestOf } from "./repeats.js";

/** `bucket_back` is what the user's code gives as the other bucket of `bucket_2`. */
export const FILTER_COLUMNS = ["fingerprint", "bucket_back"];

/** Holds a number for each item, from one column of the file. */
export class NumberColumn {
  values = new Float64Array();

  /** `plainBelow` bounds the numbers that stand for themselves, and need no `read`. */
  constructor(
    readonly column: number,
    readonly plainBelow: number,
    readonly read: (cell: string) => number | Complaint,
  ) {}

  grow(items: number): void {
    const longer = new Float64Array(items);
    longer.set(this.values);
    this.values = longer;
  }
}

/**
 * A negative fingerprint is a signed byte or short, as Java prints them. Fingerprints are only compared with each other,
 * so one of over MOST_DRAWN_BITS bits is replaced by a 53-bit digest, which is made negative to tell it from the others.
 */
export function readFingerprint(cell: string, bits: number): number | Complaint {
  const value = exactNumber(cell);
  if (value instanceof Complaint) return value;
  const fitsIn = (width: number): boolean =>
    [BigInt.asUintN(width, value), BigInt.asIntN(width, value)].includes(value);
  if (fitsIn(bits)) return Number(BigInt.asUintN(bits, value));
  if (fitsIn(MOST_DRAWN_BITS))
    return new Complaint(`has over ${bits} bits; print it as a slot holds it, or raise --fingerprint`);
  const digits = Uint16Array.from(Buffer.from(value.toString(32)));
  return -1 - digestOf(digits, 0, digits.length);
}

/** A `bucket_back` outside the table is accepted, since it is a bug to report, and no fault of the file. */
export function readBucketBack(cell: string): number | Complaint {
  const value = exactNumber(cell);
  return value instanceof Complaint ? value : Number(value);
}
