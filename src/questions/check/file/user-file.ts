import type { GivenCandidates } from "../../../simulation/engine/given.js";
import type { Names } from "./names.js";

/** A user's file once it is read. Its rows are in the kernel, numbered from 0 through the whole table. */
export interface UserFile {
  /** What each number in a row names. */
  noun: "bucket" | "slot";
  given: GivenCandidates;
  items: number;
  hasKeys: boolean;
  names: Names;
  /** The amount that was added to each column, to number it from 0 through the whole table. */
  shifts: number[];
  /** The greatest number in each column, after that shift. */
  greatest: number[];
  /** A filter's columns, if the file has them. `bucketsBack` keeps the user's own numbering. */
  fingerprints?: Float64Array;
  bucketsBack?: Float64Array;
  /** With a reduction by high bits, this is the width of the widest raw hash. */
  hashBits?: number;
}
