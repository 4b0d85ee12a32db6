// The whole life of a table with churn: its fill, and then its deletes and inserts.

import { insertsOf } from "../../model/churn.js";
import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { fillsInBulk } from "../../model/strategies.js";
import { rejectionFinder } from "./fast-filler.js";
import { Inserter } from "./inserter.js";
import { kernelFor, loaderOf } from "./load-kernel.js";

/** Returns a function that tells whether the table of a key overflows its stash at any time in its life. */
export function lifeFails(table: Setup & { items: number }): (key: Key) => boolean {
  const { n, items, stash } = table;
  const end = insertsOf(table);
  if (fillsInBulk(table.strategy)) {
    const fill = rejectionFinder(table, loaderOf(table));
    return (key) => {
      const rejected = fill(key, items, stash + 1).length;
      return rejected > stash || !kernelFor(n, 0, stash + 1).liveExactly(items, end, rejected, stash);
    };
  }
  return (key) => new Inserter(table, key).churn(0, end, items, 0, stash) > stash;
}
