import { binomial } from "../combinatorics.js";
import { memoise } from "../memoise.js";
import type { TiltedPage } from "./page.js";
import { slackChances } from "./slack-counts.js";
import { pageWith, type Vacancies } from "./vacancies.js";

/** The cost of counting grows as t^5, and is tens of milliseconds at this size. */
export const LARGEST_COUNTED_PAGE = 32;

const cachedSlackChances = memoise(slackChances);

/**
 * A small page whose buckets are any k slots. Every set of buckets has one largest set of slots that is filled by
 * buckets lying within it. A new bucket is blocked exactly when it lies there too, and the buckets that reach outside
 * are slack, so each of them takes a slot outside. Vacancies past `cap` are not counted.
 */
export function chooseKPage(k: number, t: number, cap = Infinity): TiltedPage {
  const slack = cachedSlackChances(k, t);
  const buckets = Array.from({ length: t + 1 }, (_, slots) => binomial(slots, k));
  const subsets = buckets.map((_, u) => Array.from({ length: u + 1 }, (_, s) => binomial(u, s)));

  const vacanciesAt = (demand: number): Vacancies => {
    const rate = (demand * t) / buckets[t];
    const [chances, served] = [new Array<number>(t + 1).fill(0), new Array<number>(t + 1).fill(0)];
    // Entry u is the chance that u given slots are filled by their own buckets, so that no smaller set is the largest.
    const fills: number[] = [];
    for (let u = 0; u <= t; u++) {
      let unfilled = 0;
      for (let s = 0; s < u; s++) {
        // `chance` is that some s of the u slots are filled, and r buckets lie within the u but not within the s.
        const mean = rate * (buckets[u] - buckets[s]);
        let chance = subsets[u][s] * fills[s] * Math.exp(-mean);
        for (let r = 0; r < u - s; chance *= mean / ++r) {
          const share = chance * slack[s][u - s][r];
          unfilled += share;
          if (u < t) continue;
          chances[t - s - r] += share;
          served[t - s - r] += share * (1 - buckets[s] / buckets[t]);
        }
      }
      fills.push(1 - unfilled);
    }
    return { chances, served };
  };
  return pageWith(vacanciesAt, t, cap);
}
