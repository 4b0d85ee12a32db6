// The chance that a table fails with a large witness, at any size. It is a calculation, and not a proof.

import { type LoadedGeometry, shapeOf } from "../../../model/geometry.js";
import { byPageModel } from "../../../model/variants.js";
import { limit } from "../limit.js";
import { chooseKPage, LARGEST_COUNTED_PAGE } from "../pages/choose-k.js";
import { overlapPage } from "../pages/overlap.js";
import { singleBucketPage } from "../pages/single-bucket.js";
import { tailBySize } from "./by-size.js";
import { blend, type Cumulant, cumulantOf } from "./cumulant.js";
import type { PagedItems } from "./exponent.js";
import { type Threshold, tailOf } from "./tail.js";

/** With fewer slots than this expected to be beyond every item's reach, a table fails by one or two starved pages. */
const FEW_VACANCIES = 0.5;
/** A cost of pages that is below this share of the slots is too close to rounding to be divided. */
const LEAST_COST = 1e-9;

function singleSlots({ d, k, n, items: m }: LoadedGeometry): PagedItems {
  return { page: singleBucketPage(1), d: d * k, n, m };
}

/**
 * The table's own pages. A large page of choose-k is replaced by the largest that can be solved, which fails more
 * often.
 */
function pagesOf(table: LoadedGeometry, cap: number): PagedItems {
  const { d, k, t, n, items: m } = table;
  if (k === 1) return singleSlots(table);
  const aligned = (): PagedItems => ({ page: singleBucketPage(k, cap), d, n, m });
  if (t === k) return aligned();
  return byPageModel(table, {
    aligned,
    runs: () => ({ page: overlapPage(k, t), d, n, m }),
    subsets() {
      if (t === n) return singleSlots(table);
      return k >= LARGEST_COUNTED_PAGE
        ? aligned()
        : { page: chooseKPage(k, Math.min(t, LARGEST_COUNTED_PAGE), cap), d, n, m };
    },
  });
}

/**
 * Pages cost some load, compared with no pages at all. This is the share of the largest solved page's cost that a
 * larger page still has. It falls at least as fast as 1/t, so 1/t errs high. For k=2 the limit is known, and gives the
 * share exactly.
 */
function shareOfCost(table: LoadedGeometry): number {
  const usual = Math.max(table.k, LARGEST_COUNTED_PAGE) / table.t;
  if (table.k > 2) return usual;
  const atLimit = { ...table, items: limit(shapeOf(table)).value * table.n };
  const [unpaged, paged] = [singleSlots(atLimit), pagesOf(atLimit, Infinity)].map(
    (each) => cumulantOf(each)(0)?.slope ?? NaN,
  );
  return paged - unpaged > LEAST_COST * table.n ? unpaged / (unpaged - paged) : usual;
}

/** A page's vacancies past `cap` are not counted. */
export function cumulantFor(table: LoadedGeometry, cap = Infinity): Cumulant {
  const { k, t, n } = table;
  const own = cumulantOf(pagesOf(table, cap));
  const isSolved = byPageModel(table, {
    aligned: () => true,
    runs: () => true,
    subsets: () => k === 1 || t === n || t <= Math.max(k, LARGEST_COUNTED_PAGE),
  });
  return isSolved ? own : blend(cumulantOf(singleSlots(table)), own, shareOfCost(table));
}

/**
 * A page that starves by more than is needed makes no worse a failure, but would dominate any tilt, so its vacancies
 * are capped. That loses the items which name starved pages twice: up to d·t/2n of a page's t, which are allowed for.
 */
function cappedRate(table: LoadedGeometry, threshold: Threshold, cap: number): number {
  const { d, k, t, n } = table;
  const slots = byPageModel(table, {
    aligned: () => k,
    // The vacancies of a page of several runs cannot be capped.
    runs: () => (t > k ? 0 : k),
    subsets: () => Math.min(t, Math.max(k, LARGEST_COUNTED_PAGE)),
  });
  if (cap >= slots) return 1;
  return (tailOf(cumulantFor(table, cap), threshold) ?? 1) * Math.exp((d * slots * slots) / (2 * n));
}

/** The rate of witnesses of `fewestSlots` or more. Some of the smaller ones may be counted too. */
export function largeWitnessRate(table: LoadedGeometry, fewestSlots: number): number {
  const { n, items, stash } = table;
  const least = stash + 1;
  // The table fails exactly when this many slots stay vacant in a maximum matching.
  const vacancies = n - items + least;
  if (fewestSlots > Math.min(n, items - least)) return 0;
  if (vacancies <= 0) return 1;
  const K = cumulantFor(table);
  const isLumpy = (K(0)?.slope ?? Infinity) + n - items < FEW_VACANCIES;
  const threshold = { least, smallTilt: 1 / Math.sqrt(n), ...(isLumpy && { lumpsTotal: vacancies }) };
  const rate = tailOf(K, threshold) ?? tailBySize(pagesOf(table, Infinity), least, fewestSlots + least);
  return isLumpy ? Math.min(rate, cappedRate(table, threshold, vacancies)) : rate;
}
