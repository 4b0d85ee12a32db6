import { binomial, poissonHead } from "../combinatorics.js";
import { memoise } from "../memoise.js";
import type { Page, PageState } from "./page.js";
import { slackChances } from "./slack-counts.js";

/** The cost of counting grows as t^5, and is tens of milliseconds at this size. */
export const LARGEST_COUNTED_PAGE = 32;

const cachedSlackChances = memoise(slackChances);

/**
 * A small page whose buckets are any k slots. Every set of buckets has one largest set of slots that is filled by
 * buckets lying within it. A new bucket is blocked exactly when it lies there too, and the buckets that reach outside
 * are slack, so each of them takes a slot outside.
 */
export function chooseKPage(k: number, t: number): Page {
  const slack = cachedSlackChances(k, t);
  const buckets = Array.from({ length: t + 1 }, (_, slots) => binomial(slots, k));

  return (demand: number): PageState => {
    const rate = (demand * t) / buckets[t];
    /** By r: the chance that r buckets lie within u slots but not within s of them, and are slack. */
    const slackByCount = (s: number, u: number): number[] =>
      poissonHead(rate * (buckets[u] - buckets[s]), u - s).map((chance, r) => chance * slack[s][u - s][r]);

    const fills = fillChances(t, slackByCount);
    let vacant = 0;
    let served = 0;
    for (let s = 0; s < t; s++) {
      const filledSets = binomial(t, s) * fills[s];
      for (const [outside, chance] of slackByCount(s, t).entries()) {
        vacant += (filledSets * chance * (t - s - outside)) / t;
        served += filledSets * chance * (1 - buckets[s] / buckets[t]);
      }
    }
    return { vacant, served };
  };
}

/** By u < t: the chance that u given slots are filled by their own buckets, so that no smaller set is the largest. */
function fillChances(t: number, slackByCount: (s: number, u: number) => number[]): number[] {
  const fills: number[] = [];
  for (let u = 0; u < t; u++) {
    let unfilled = 0;
    for (let s = 0; s < u; s++) {
      unfilled += binomial(u, s) * fills[s] * slackByCount(s, u).reduce((sum, chance) => sum + chance);
    }
    fills.push(1 - unfilled);
  }
  return fills;
}
