import type { GivenCandidates } from "../../../simulation/engine/given.js";
import type { Names } from "./names.js";

/** A user's file once it is read. Its rows are in the kernel, numbered from 0 through the whole table. */
export interface UserFile {
  /** What one number of a row is. */
  noun: "bucket" | "slot";
  given: GivenCandidates;
  items: number;
  hasKeys: boolean;
  names: Names;
  /** What was added to each column to number it so. */
  shifts: number[];
  /** The greatest number of each column, once it is so numbered. */
  greatest: number[];
  /** Of a filter, where the file has such columns. The buckets back are as the user numbers them. */
  fingerprints?: Float64Array;
  bucketsBack?: Float64Array;
  /** With a reduction by high bits: the bits that hold every raw hash. */
  hashBits?: number;
}
