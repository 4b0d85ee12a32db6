// What the user has said about a file, and the error that tells them what more to say.

import type { Flags } from "../../../request/flags.js";
import { fault } from "../../../results/read/source.js";
import type { Notify, UsageError } from "../../../support/errors.js";
import type { Reduction } from "./reductions.js";

/** The flags that say how to read a file. A column is given by its name, or by its number from 1. */
export interface ReadingFlags {
  reduce?: Reduction;
  buckets?: string[];
  key?: string;
  hex?: boolean;
  match?: string;
}

export interface FileCall extends ReadingFlags {
  name: string;
  /** The settings of the user's table. */
  flags: Flags;
  notify: Notify;
}

/** The error for text that is in no notation that the reader knows. A pattern can read any text, so it names --match. */
export function unreadable(name: string, line: number, message: string): UsageError {
  return fault(name, line, `${message}, or give a row's pattern with --match`);
}
