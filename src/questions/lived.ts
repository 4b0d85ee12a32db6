// What the questions about costs share under churn, where each load has a life of its own.

import { insertsOf } from "../model/churn.js";
import { itemsAt } from "../model/geometry.js";
import type { Key } from "../model/keys.js";
import type { Setup } from "../model/settings.js";
import type { Inserter } from "../simulation/engine/inserter.js";
import { createInserter } from "../simulation/engine/strategies.js";
import type { Reached } from "./reach.js";

export interface Lived {
  reached: Reached;
  /** The table as the churn leaves it. There is none if it failed. */
  table?: Inserter;
}

/** Fills a table to the load, with its stash included, and churns it. `meter` is called after each of the last turnover's inserts. */
export function liveAt(setup: Setup & { load: number }, key: Key, meter?: (table: Inserter) => void): Lived {
  const { stash, churn } = setup;
  const items = itemsAt(setup.load, setup.n);
  const end = insertsOf({ items, churn });
  const table = createInserter(setup, key);
  let stashed = 0;
  for (let item = 0; item < items; item++) {
    item = table.insertUntilFailure(item, items, stashed === stash);
    if (item < items && ++stashed > stash) return { reached: { items: item - stash } };
  }
  const metered = meter ? Math.max(items, end - items) : end;
  stashed = table.churn(items, metered, items, stashed, stash);
  for (let item = metered; item < end && stashed <= stash; item++) {
    stashed -= Number(!table.remove(item - items));
    stashed += Number(table.insert(item, true, stashed === stash) >= 0);
    meter?.(table);
  }
  return stashed > stash ? { reached: { items, failedLater: true } } : { reached: { items }, table };
}
