// A ramp grows a table under churn until its stash overflows. The first of every `period` items is added, and each of
// the others replaces the oldest.

import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { NOBODY } from "./inserter.js";
import { setPolicy } from "./kernel-inserter.js";
import { loaderOf } from "./load-kernel.js";
import { type RecordedFill, withRecords } from "./records.js";
import { createInserter, runsInKernel } from "./strategies.js";

/** Runs the ramp of any strategy, one insert at a time. */
export function rampByInserts(setup: Setup, key: Key, period: number): RecordedFill {
  const table = createInserter(setup, key);
  const [stops, records]: number[][] = [[], []];
  for (let item = 0, oldest = 0, stashed = 0, longest = 0; stops.length <= setup.stash; item++) {
    if (item % period > 0 && !table.remove(oldest++)) stashed--;
    if (table.insert(item, false, stashed === setup.stash) !== NOBODY) {
      if (++stashed > stops.length) stops.push(item);
    } else if (stops.length === 0 && table.kicks > longest) {
      longest = table.kicks;
      records.push(item, longest);
    }
  }
  return { stops, records };
}

/** Gives what `rampByInserts` would, or undefined if the kernel has no quicker loop for the table. */
export function rampInKernel(setup: Setup, key: Key, period: number): RecordedFill | undefined {
  if (!runsInKernel(setup)) return undefined;
  const kernel = loaderOf(setup)(key, 0, setup.stash + 1);
  setPolicy(kernel, setup);
  if (!kernel.canPair()) return undefined;
  kernel.beginInserts();
  kernel.beginRecords();
  kernel.rampPaired(period, setup.stash);
  const stops = Array.from({ length: setup.stash + 1 }, (_, index) => kernel.rejection(index));
  return withRecords(kernel, stops);
}
