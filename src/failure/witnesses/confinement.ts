// How items come to be confined to a set of pages, under each kind of hashing.

import { logBinomial, logFactorial, logFalling, logSum } from "../../math/theory/logs.js";
import type { Geometry } from "../../model/geometry.js";
import { sum } from "../../support/collections.js";
import type { Paging } from "./classes.js";
import { type Random, runningTotals, runningTotalsOfLogs } from "./random.js";

export interface Confinement {
  /** The pages of the table that the set lies in. Pages are alike, so the first ones of each part stand for any. */
  pages: number[];
  /** The log of the number of choices of pages that this one stands for. */
  logChoices: number;
  /** The log of the chance that an item is confined to the set. */
  logChance: number;
  /** Draws, for a confined item, which of the set's pages each of its d buckets lies in. */
  drawPages(chosen: Int32Array): void;
}

/** `shares` has, for each page of the set, the share of the page's buckets that lie inside. */
type Confiner = (
  shares: number[],
  table: { d: number; pages: number },
  random: Random,
  sharpness: number,
) => Confinement;

const independent: Confiner = (shares, { d, pages }, random) => {
  const totals = runningTotals(shares);
  return {
    pages: shares.map((_, page) => page),
    logChoices: logBinomial(pages, shares.length),
    logChance: d * Math.log(sum(shares) / pages),
    drawPages(chosen: Int32Array): void {
      for (let bucket = 0; bucket < d; bucket++) chosen[bucket] = random.pick(totals);
    },
  };
};

const distinct: Confiner = (shares, { d, pages }, random) => {
  // products[i][c] sums, over all choices of c among the first i pages, the product of their shares over `scale`.
  const scale = Math.max(...shares);
  const products = [Array.from({ length: d + 1 }, (_, count) => Number(count === 0))];
  for (const [index, share] of shares.entries()) {
    products.push(
      products[index].map((without, count, row) => without + (count > 0 ? (share / scale) * row[count - 1] : 0)),
    );
  }
  return {
    pages: shares.map((_, page) => page),
    logChoices: logBinomial(pages, shares.length),
    logChance: logFactorial(d) + Math.log(products[shares.length][d]) + d * Math.log(scale) - logFalling(pages, d),
    drawPages(chosen: Int32Array): void {
      for (let page = shares.length - 1, left = d; left > 0; page--) {
        if (random.fraction() * products[page + 1][left] >= products[page][left]) chosen[d - left--] = page;
      }
    },
  };
};

const divisions = new Map<string, number[][]>();

/**
 * Entry [c][j] is the log of the total weight of dividing j pages among c parts, if x pages in a part weigh
 * `weights[x]`.
 */
function divisionWeights(key: string, weights: number[], parts: number): number[][] {
  let totals = divisions.get(key);
  if (totals) return totals;
  totals = [weights.map((_, count) => (count === 0 ? 0 : -Infinity))];
  for (let part = 0; part < parts; part++) {
    const fewer: number[] = totals[part];
    totals.push(weights.map((_, count) => logSum(weights.slice(0, count + 1).map((own, x) => own + fewer[count - x]))));
  }
  if (divisions.size > 4096) divisions.clear();
  divisions.set(key, totals);
  return totals;
}

/** A set whose pages are spread evenly over the d parts confines far more items. Such sets are drawn more often, and weigh less. */
const split: Confiner = (shares, { d, pages }, random, sharpness) => {
  const perPart = pages / d;
  const weights = Array.from(
    { length: shares.length + 1 },
    (_, x) => logBinomial(perPart, x) + sharpness * Math.log(x),
  );
  const totals = divisionWeights(`${d} ${perPart} ${shares.length} ${sharpness}`, weights, d);
  const found = { pages: [] as number[], logChoices: totals[d][shares.length], logChance: 0 };
  const parts: { first: number; totals: number[] }[] = [];
  for (let part = 0; part < d; part++) {
    const first = found.pages.length;
    const left = shares.length - first;
    const count = random.pick(
      runningTotalsOfLogs(weights.slice(0, left + 1).map((own, x) => own + totals[d - part - 1][left - x])),
    );
    const own = shares.slice(first, first + count);
    found.pages.push(...own.map((_, index) => part * perPart + index));
    found.logChoices -= sharpness * Math.log(count);
    found.logChance += Math.log(sum(own) / perPart);
    parts.push({ first, totals: runningTotals(own) });
  }
  const drawPages = (chosen: Int32Array): void => {
    for (let part = 0; part < d; part++) chosen[part] = parts[part].first + random.pick(parts[part].totals);
  };
  return { ...found, drawPages };
};

/** `sharpness` is about how many items will be confined. Unless hashing is independent, the set must have d pages. */
export function confine(
  { d, hashing }: Geometry,
  { pages }: Paging,
  shares: number[],
  random: Random,
  sharpness: number,
): Confinement {
  return { independent, distinct, split }[hashing ?? "independent"](shares, { d, pages }, random, sharpness);
}
