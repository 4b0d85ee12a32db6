// The limit of any list of buckets. With two slots or more in each, it is estimated from seeded samples of one page.
import { groupBy, sum } from "../../support/collections.js";
import { lowestThreshold } from "./cavity.js";
import type { Page } from "./pages/page.js";
import { PageSampler, sampledPage } from "./pages/sampled.js";

/** The samples are dealt into this many groups, and leaving out each in turn gives the standard error. */
const GROUPS = 40;
/** The stated error is this many standard errors, which chance exceeds about three times in 10,000. */
const STANDARD_ERRORS = 4;
const WANTED_ERROR = 0.0004;
/** The first round has about this many slots in each group, which is enough to see a rare shortage of buckets. */
const FIRST_SLOTS = 20_000;
/** The error that no sample can show, of events that none of them saw, is at most about this many pages' worth. */
const UNSEEN_PAGES = 8;
/** Sampling stops after this many buckets, which take some seconds, and a larger error is then stated. */
const MOST_DRAWS = 2e8;

/** Buckets of one slot need no samples: a slot is vacant just when none of its own came. */
export function singleSlotsLimit(slots: Int32Array, d: number, t: number): number {
  const shares = groupBy(slots, String).map(({ length }) => length / slots.length);
  // Two single slots make a random graph, which fails as its giant component appears. Uneven slots bring that on
  // sooner.
  if (d === 2) return 1 / (2 * t * sum(shares.map((share) => share ** 2)));
  const usable = shares.length;
  const page: Page = (demand) => {
    const vacant = shares.map((share) => Math.exp(-demand * usable * share));
    return { vacant: sum(vacant) / usable, served: sum(vacant.map((chance, slot) => chance * shares[slot])) };
  };
  return (lowestThreshold(page, d, 1 / usable) * usable) / t;
}

export function sampledLimit(buckets: Int32Array, d: number, k: number, t: number): { value: number; error: number } {
  const sampler = new PageSampler(buckets, k, d);
  const { usable, draws } = sampler;
  const groups = Array.from({ length: GROUPS }, () => new Float64Array(draws));
  const limitOf = (served: Float64Array, samples: number): number => {
    const chances = served.map((count) => count / samples);
    return (lowestThreshold(sampledPage(chances, usable), d, 1 / usable) * usable) / t;
  };
  for (let [each, wanted, drawn] = [0, Math.ceil(FIRST_SLOTS / usable), 0]; ; ) {
    for (const group of groups) drawn += sampler.sample(wanted - each, group);
    each = wanted;
    const all = groups[0].map((_, j) => sum(groups.map((group) => group[j])));
    const value = limitOf(all, GROUPS * each);
    const without = (group: Float64Array): Float64Array => all.map((count, j) => count - group[j]);
    const squares = groups.map((group) => (limitOf(without(group), (GROUPS - 1) * each) - value) ** 2);
    const standardError = Math.sqrt(((GROUPS - 1) / GROUPS) * sum(squares));
    const error = STANDARD_ERRORS * standardError + UNSEEN_PAGES / (GROUPS * each * t);
    if (error <= WANTED_ERROR || drawn >= MOST_DRAWS) return { value, error };
    // The next round takes a little more than the estimate asks for, since that is rough.
    wanted = Math.ceil(each * Math.min(1.2 * (error / WANTED_ERROR) ** 2, 1.05 * (MOST_DRAWS / drawn)));
  }
}
