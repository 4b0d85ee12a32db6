// The whole life of a table with churn: its fill, and then its deletes and inserts.

import { insertsOf } from "../../model/churn.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { fillsInBulk } from "../../model/strategies.js";
import { isDrawnByRule } from "../../model/variants.js";
import { rejectionFinder } from "./fast-filler.js";
import { NOBODY } from "./inserter.js";
import { kernelFor, loaderOf } from "./load-kernel.js";
import { createInserter } from "./strategies.js";

/** Does what the kernel's `liveExactly` does, for buckets that the kernel cannot hash. */
function failsBySearches(setup: LoadedTable, end: number, key: Key): boolean {
  const table = createInserter({ ...setup, strategy: "bfs" }, key);
  const stashed = new Set<number>();
  for (let item = 0; item < end && stashed.size <= setup.stash; item++) {
    if (item >= setup.items && !table.remove(item - setup.items)) stashed.delete(item - setup.items);
    if (table.insert(item) === NOBODY) continue;
    // Deletes may have made room for the items in the stash, so they are tried again before it overflows.
    if (stashed.size === setup.stash)
      for (const older of stashed) if (table.insert(older) === NOBODY) stashed.delete(older);
    stashed.add(item);
  }
  return stashed.size > setup.stash;
}

/** Returns a function that tells whether the table of a key overflows its stash at any time in its life. */
export function lifeFails(table: Setup & { items: number }): (key: Key) => boolean {
  const { n, items, stash } = table;
  const end = insertsOf(table);
  if (fillsInBulk(table.strategy) && isDrawnByRule(table)) return (key) => failsBySearches(table, end, key);
  if (fillsInBulk(table.strategy)) {
    const fill = rejectionFinder(table, loaderOf(table));
    return (key) => {
      const rejected = fill(key, items, stash + 1).length;
      return rejected > stash || !kernelFor(n, 0, stash + 1).liveExactly(items, end, rejected, stash);
    };
  }
  return (key) => createInserter(table, key).churn(0, end, items, 0, stash) > stash;
}
