// Sorts the small sets of slots that can be a witness into classes. A witness is a union of buckets, so its part in
// each page is of one of a few types. A class is all the sets with the same numbers of slots, of buckets inside, and of
// pages.

import { binomial } from "../../math/theory/combinatorics.js";
import { logAdd, logBinomial } from "../../math/theory/logs.js";
import { type Geometry, spansOf } from "../../model/geometry.js";
import { byPageModel } from "../../model/variants.js";

/** A witness is small if it has at most `slots` slots, or `buckets` buckets, or `beyondD` buckets more than d. */
const SMALL = { slots: 24, buckets: 6, beyondD: 2 };
/** Once the classes have this many steps in all, larger witnesses are left to the splitting. */
const MOST_STEPS = 200_000;

/** How many pages a table has, and the slots and buckets of each. For aligned buckets, each bucket counts as a page. */
export interface Paging {
  pages: number;
  slots: number;
  buckets: number;
  hasRuns: boolean;
}

export interface PageType {
  slots: number;
  buckets: number;
  /** If buckets are runs, this is the number of separate runs that the type's slots make. */
  runs: number;
  logWays: number;
}

export interface SetClass {
  buckets: number;
  pages: number;
  /** The log of the number of the class's sets that lie in one ordered choice of pages. */
  logWays: number;
  /** The ways to build a set of the class: the type of its last page, and the class of its other pages. */
  steps: { type: PageType; before: SetClass }[];
  /** The running totals of the steps' ways. They are worked out when a set is first drawn. */
  stepTotals?: number[];
}

export function pagingOf(geometry: Geometry): Paging {
  const { k, t, n, hashing } = geometry;
  const aligned = (): Paging => ({ pages: n / k, slots: k, buckets: 1, hasRuns: false });
  // With buckets of one slot, pages matter only if an item's pages must differ.
  if (k === 1 && hashing !== "distinct") return aligned();
  const paged = { pages: spansOf(geometry), slots: t };
  return byPageModel(geometry, {
    aligned,
    runs: () => ({ ...paged, buckets: t - k + 1, hasRuns: k > 1 }),
    subsets: () => ({ ...paged, buckets: binomial(t, k), hasRuns: false }),
  });
}

function typesOf({ slots: t, hasRuns }: Paging, k: number, slots: number): PageType[] {
  if (slots < k || slots > t) return [];
  if (!hasRuns) return [{ slots, buckets: binomial(slots, k), runs: 0, logWays: logBinomial(t, slots) }];
  return Array.from({ length: Math.min(Math.floor(slots / k), t - slots + 1) }, (_, index) => {
    const runs = index + 1;
    const buckets = slots - runs * (k - 1);
    return { slots, buckets, runs, logWays: logBinomial(t - slots + 1, runs) + logBinomial(buckets - 1, runs - 1) };
  });
}

function mostSmallSlots({ d, k }: Geometry): number {
  return Math.max(SMALL.slots, SMALL.buckets * k, (d + SMALL.beyondD) * k);
}

/** Entry s has the classes of sets with s slots, up to `mostSlots`. */
export function smallClasses(geometry: Geometry, mostSlots = mostSmallSlots(geometry)): SetClass[][] {
  const { k, n } = geometry;
  const paging = pagingOf(geometry);
  const bySlots: SetClass[][] = [[{ buckets: 0, pages: 0, logWays: 0, steps: [] }]];
  const types: PageType[] = [];
  let steps = 0;
  for (let slots = 1; slots <= Math.min(n, mostSlots) && steps < MOST_STEPS; slots++) {
    types.push(...typesOf(paging, k, slots));
    const classes = new Map<string, SetClass>();
    for (const type of types) {
      for (const before of bySlots[slots - type.slots].filter(({ pages }) => pages < paging.pages)) {
        const [buckets, pages] = [before.buckets + type.buckets, before.pages + 1];
        const found: SetClass = classes.get(`${buckets} ${pages}`) ?? { buckets, pages, logWays: -Infinity, steps: [] };
        classes.set(`${buckets} ${pages}`, found);
        found.logWays = logAdd(found.logWays, before.logWays + type.logWays);
        found.steps.push({ type, before });
        steps++;
      }
    }
    bySlots.push([...classes.values()]);
  }
  return bySlots;
}
