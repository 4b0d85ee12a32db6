// Splitting takes some 30,000 fills, which is too many for a large table. A smaller one with the same
// (limit − load)·√n and no stash fails more often, as far as has been observed, and stands in for it.
import { type Geometry, roundedDown, shapeOf } from "../model/geometry.js";
import { limit } from "../theory/limit.js";

export const LARGEST_SPLIT = 4096;
/** The splitting thins out below this, so nothing smaller than FLOOR is reported. */
export const DEEPEST = 2 ** -70;
export const FLOOR = 2 ** -64;

export type StashedTable = Geometry & { stash: number };

export function isScaled({ n }: Geometry): boolean {
  return n > LARGEST_SPLIT;
}

/** Two single slots per item make a random graph, whose failures do not gather at the threshold. */
export function canEstimate(geometry: Geometry): boolean {
  return !isScaled(geometry) || geometry.d * geometry.k > 2;
}

/** The table that the splitting runs on. */
export function standInFor<Table extends StashedTable>(table: Table): Table {
  if (!isScaled(table)) return table;
  const { variant, d, k, t, n } = table;
  const isOnePage = t === n && variant !== "disjoint";
  const page = isOnePage
    ? LARGEST_SPLIT
    : variant === "disjoint"
      ? k
      : Math.min(t, Math.floor(LARGEST_SPLIT / (4 * d)));
  return { ...table, ...roundedDown({ ...table, t: page, n: LARGEST_SPLIT }), stash: 0 };
}

/** The items that put the stand-in as far below its limit. */
export function itemsInStandIn(table: StashedTable, items: number): number {
  if (!isScaled(table)) return items;
  const small = standInFor(table);
  const distance = (limit(shapeOf(table)).value - items / table.n) * Math.sqrt(table.n);
  return Math.ceil(limit(shapeOf(small)).value * small.n - distance * Math.sqrt(small.n));
}
