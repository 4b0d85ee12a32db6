// The tables of `failure --items M --load L`, which have M/L slots.

import { sizesFor } from "../../failure/sizing/sizes.js";
import type { Geometry } from "../../model/geometry.js";
import { obstacle } from "../../model/geometry.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { isAligned } from "../../model/variants.js";
import type { Flags } from "../../request/flags.js";
import { MOST_LOST, parseDesigns } from "../../request/grid.js";
import { groupBy } from "../../support/collections.js";
import type { Notify } from "../../support/errors.js";
import { UsageError } from "../../support/errors.js";

type TableWithItems = Geometry & { items: number };

function tableFor(design: Geometry, items: number, load: number, isPageGiven: boolean): TableWithItems {
  const slots = Math.ceil(items / load - 1e-9);
  const roundedUp = (table: Geometry): TableWithItems => {
    const sizes = sizesFor(table, false);
    const n = sizes.slotsAt(Math.ceil(sizes.indexAt(slots)));
    return { ...table, t: Math.min(table.t, n), n, items };
  };
  const paged = roundedUp(design);
  // As with --n, aligned buckets give up the default page if it would change the size much.
  const table =
    !isPageGiven && isAligned(design) && paged.n > (1 + MOST_LOST) * slots
      ? roundedUp({ ...design, t: design.k })
      : paged;
  const asked = `--items ${items} at --load ${load}`;
  if (table.n > MAX_CALCULATED_SLOTS)
    throw new UsageError(`${asked} need over 2^40 slots; lower --items, or raise --load`);
  if (obstacle(table))
    throw new UsageError(`${asked} make too small a table, since ${obstacle(table)?.rule}; raise --items`);
  return table;
}

export function tablesAtLoads(flags: Flags, counts: number[], loads: number[], notify: Notify): TableWithItems[] {
  const tables = parseDesigns(flags, notify).flatMap((design) =>
    counts.flatMap((items) => loads.map((load) => tableFor(design, items, load, flags.t !== undefined))),
  );
  return groupBy(tables, (table) => JSON.stringify(table)).map(([first]) => first);
}
