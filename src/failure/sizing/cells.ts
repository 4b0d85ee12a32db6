// What the rows of `size` and `filter` share.

import { anchorsOf } from "../../model/geometry.js";
import { decimals } from "../../results/rows/cells.js";
import { TEXT } from "../../results/rows/columns.js";
import type { Row } from "../../results/rows/output-table.js";
import { setupCells } from "../../results/rows/setting-columns.js";
import { rateCells } from "../methods/cells.js";
import type { Sized } from "./method-search.js";
import type { OpenTable } from "./range.js";

/** The column that a call with --like adds. */
export const CALL = { call: TEXT } as const;

/** The cells that say what was asked. Those of what is sought are empty. */
export function openCells(open: OpenTable): Row {
  const { items = null, t, n } = open;
  return { ...setupCells(open), t: t === Infinity ? "n" : t, n: n === Infinity ? null : n, items };
}

export function sizedCells({ table, rate }: Pick<Sized, "table"> & Partial<Sized>): Row {
  const { items, n } = table;
  return {
    ...setupCells(table),
    ...(rate && rateCells(rate)),
    items,
    buckets: anchorsOf(table) || null,
    load: decimals(items / n),
  };
}

export function retryNotes({ retrySeed }: Partial<Sized>): string[] {
  return retrySeed ? [`to repeat this rate, use --seed ${retrySeed}`] : [];
}
