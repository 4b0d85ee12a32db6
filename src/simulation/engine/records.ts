// Fills that also give their records. A record is an insert that took more kicks than any before it, so it shows where
// the same fill would have failed under a smaller kick limit.

import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import type { Kernel } from "./load-kernel.js";
import { loaderOf } from "./load-kernel.js";
import { createFiller, runsInKernel } from "./strategies.js";

export interface RecordedFill {
  /** The items, numbered from 0, whose inserts took the stash to 1, 2, 3, … items for the first time. */
  stops: number[];
  /** The records before the first stop. Each is two numbers: its item, and its kicks. */
  records: number[];
}

/** A view of the kernel's records. Making one takes longer than filling a small table, so it is kept. */
let recordWords = new Int32Array();

/** Ends the kernel's keeping of records, and gives those before the first of the stops. */
export function withRecords(kernel: Kernel, stops: number[]): RecordedFill {
  const { buffer } = kernel.memory;
  if (recordWords.buffer !== buffer) recordWords = new Int32Array(buffer, kernel.RECORDS.value);
  const records: number[] = [];
  for (let at = 0, end = 2 * kernel.endRecords(); at < end && recordWords[at] < stops[0]; at += 2)
    records.push(recordWords[at], recordWords[at + 1]);
  return { stops, records };
}

/** The fills end once the stash has overflowed. A strategy that the kernel does not run gives no records. */
export function recordingFiller(setup: Setup): (key: Key) => RecordedFill {
  const { n, stash } = setup;
  if (!runsInKernel(setup)) {
    const fill = createFiller(setup);
    return (key) => ({ stops: fill(key, n + stash + 1, stash + 1), records: [] });
  }
  const load = loaderOf(setup);
  let kernel: Kernel;
  const fill = createFiller(setup, (...call) => {
    kernel = load(...call);
    kernel.beginRecords();
    return kernel;
  });
  return (key) => {
    const stops = fill(key, n + stash + 1, stash + 1);
    return withRecords(kernel, stops);
  };
}
