// The look-ups of `--strategy exact`, which are those of the best placement that the items have.

import { insertsOf } from "../../model/churn.js";
import type { Key } from "../../model/draw.js";
import { itemsAt } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CANDIDATES } from "../../model/shape.js";
import { bestPlacement } from "../../simulation/engine/best-placement.js";
import { rejectedAmong } from "../../simulation/engine/drawn-filler.js";
import { lifeFails } from "../../simulation/engine/life.js";
import type { LookupTotals } from "../../simulation/engine/lookups.js";
import { lookUpAll } from "../../simulation/engine/lookups.js";
import { createFiller, instanceOf } from "../../simulation/engine/strategies.js";
import { largest } from "../../support/collections.js";
import type { Lookups } from "./lookups.js";
import { NO_LOOKUPS } from "./lookups.js";

/** Leaves out the rejected items, which are in the stash. */
function storedItems(first: number, end: number, rejected: number[]): Int32Array {
  const stashed = new Set(rejected);
  const items = new Int32Array(end - first - stashed.size);
  for (let item = first, index = 0; item < end; item++)
    if (stashed.size === 0 || !stashed.has(item)) items[index++] = item;
  return items;
}

function lookUpBest(setup: Setup, key: Key, items: Int32Array): LookupTotals {
  const instance = instanceOf(setup, key);
  return lookUpAll(setup, instance, bestPlacement(instance, items, setup.n));
}

/** As for the other strategies, items come in order until the load is in slots, and those that do not fit go to the stash. */
export function bestAtLoads(setup: Setup, key: Key, targets: number[]): Map<number, Lookups> {
  const { stash } = setup;
  const rejected = createFiller(setup)(key, largest(targets) + stash, stash + 1);
  const bestOf = (target: number): Lookups => {
    // The item with the number `item` came when `item - earlier` were in slots.
    const stashed = rejected.filter((item, earlier) => item - earlier < target);
    if (stashed.length > stash) return { items: rejected[stash] - stash, ...NO_LOOKUPS };
    return lookUpBest(setup, key, storedItems(0, target + stashed.length, stashed));
  };
  return new Map(targets.map((target) => [target, bestOf(target)]));
}

/** Under churn, the items that are live at the end are placed afresh, if the table has lasted until then. */
export function bestAfterChurn(series: Setup & { load: number }, key: Key): Lookups {
  const { n, stash, churn } = series;
  const items = itemsAt(series.load, n);
  const early = createFiller(series)(key, items, stash + 1);
  if (early.length > stash) return { items: early[stash] - stash, ...NO_LOOKUPS };
  if (lifeFails({ ...series, items })(key)) return { items, failedLater: true, ...NO_LOOKUPS };
  const first = insertsOf({ items, churn }) - items;
  const instance = instanceOf(series, key, first);
  const row = new Int32Array(MAX_CANDIDATES);
  let next = first;
  const writeNext = (): number => {
    const slots = instance.candidates(next++);
    row.set(slots);
    return slots.length;
  };
  const rejected = rejectedAmong(series, items, stash + 1, row, writeNext).map((index) => first + index);
  const totals = lookUpAll(series, instance, bestPlacement(instance, storedItems(first, first + items, rejected), n));
  return { ...totals, items, found: totals.items };
}
