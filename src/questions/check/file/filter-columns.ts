// The two further columns of a cuckoo filter's file.
import { Complaint } from "../../../results/read/cells.js";
import { exactNumber } from "./numbers.js";

/** `bucket_back` is what the user's code gives as the other bucket of `bucket_2`. */
export const FILTER_COLUMNS = ["fingerprint", "bucket_back"];

/** A number for each item, from one column of the file. */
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

/** A negative one is a signed byte or short, as Java prints them. */
export function readFingerprint(cell: string, bits: number): number | Complaint {
  const value = exactNumber(cell);
  if (value instanceof Complaint) return value;
  const unsigned = BigInt.asUintN(bits, value);
  if (value === unsigned || value === BigInt.asIntN(bits, value)) return Number(unsigned);
  return new Complaint(`has over ${bits} bits; print it as a slot holds it, or raise --fingerprint`);
}

/** A way back that leaves the table is a finding, and no fault of the file. */
export function readBucketBack(cell: string): number | Complaint {
  const value = exactNumber(cell);
  return value instanceof Complaint ? value : Number(value);
}
