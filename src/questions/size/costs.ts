// Measures what a sized table's inserts and look-ups cost, for --costs. It runs on a worker.

import { standInGeometry } from "../../failure/hazard/scope.js";
import { stepsOf } from "../../model/churn.js";
import type { LoadedTable } from "../../model/geometry.js";
import { configurationKey, trialKey } from "../../model/keys.js";
import { withSingleInserts } from "../../model/strategies.js";
import { DEFAULT_WINDOW } from "../../request/flags.js";
import { decimals } from "../../results/rows/cells.js";
import type { Row } from "../../results/rows/output-table.js";
import { NOBODY } from "../../simulation/engine/inserter.js";
import { lookUpAll } from "../../simulation/engine/lookups.js";
import { createInserter } from "../../simulation/engine/strategies.js";

/** The tables that are filled have at most `each` slots, and there are enough of them to make `inAll`. */
const SLOTS = { each: 2 ** 17, inAll: 2 ** 19 };
/** A table has settled after this many turnovers. */
const SETTLED_CHURN = 3;

/**
 * The inserts that count are the last of the fill, in a window as wide as that of `insert-cost`, or the last of the
 * churn.
 */
export function costCells(real: LoadedTable): Row {
  const smaller = standInGeometry(real, SLOTS.each);
  const items = Math.max(1, Math.floor((real.items * smaller.n) / real.n));
  const table = { ...smaller, items, strategy: withSingleInserts(real.strategy) };
  const end = items + stepsOf({ items, churn: Math.min(SETTLED_CHURN, real.churn ?? 0) });
  const firstCounted = end - Math.ceil(2 * DEFAULT_WINDOW * table.n);
  const totals = { inserts: 0, probes: 0, kicks: 0, found: 0, pages: 0 };
  const configuration = configurationKey(real.seed, table);
  for (let trial = 0; trial * table.n < SLOTS.inAll; trial++) {
    const key = trialKey(configuration, trial);
    const inserter = createInserter(table, key);
    for (let item = 0; item < end; item++) {
      if (item >= items) inserter.remove(item - items);
      // A smaller table fails sooner than the real one. An insert that fails is left out, and the fill goes on.
      if (inserter.insert(item) !== NOBODY || item < firstCounted) continue;
      totals.inserts++;
      totals.probes += inserter.probes;
      totals.kicks += inserter.kicks;
    }
    const lookups = lookUpAll(table, inserter.instance, inserter.occupants);
    totals.found += lookups.items;
    totals.pages += lookups.pages;
  }
  return {
    insert_probes: decimals(totals.probes / totals.inserts, 2),
    insert_kicks: decimals(totals.kicks / totals.inserts, 3),
    lookup_pages: decimals(totals.pages / totals.found, 4),
  };
}
