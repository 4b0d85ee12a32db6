// Extends the tail of a blind walk, which can give up among a few items by sheer bad luck. The failures of the smallest
// groups of items are calculated. What is left needs more items, and so falls faster as the load does.

import type { LoadedTable } from "../../model/geometry.js";
import { fingerprintsOf, spansOf } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { sum } from "../../support/collections.js";
import { kicksOf } from "./limits.js";

/**
 * A blind walk's exponent is trusted to the share `trusted`, up to `most`, and always to half. Against independently
 * estimated rates, a share of 0.85 was safe up to an exponent of 30, but gave rates up to four times too low at 56.
 */
const EXPONENT = { trusted: 0.75, most: 30 };
/** Groups of up to this many items are calculated. For larger ones the calculation errs too high to be of use. */
const LARGEST_GROUP = 6;
/** The calculation treats slots as independent, so it is taken this many times. */
const GROUP_MARGIN = 2;

/**
 * Entry j is the chance that every look of an insert finds a full slot, and that it meets just j items, itself included.
 * A look meets a new item with a chance of `load`, and each item that it has met before with one of `again`.
 */
function chancesByGroup(looks: number, load: number, again: number): number[] {
  const chances = Array.from({ length: LARGEST_GROUP + 1 }, (_, items) => Number(items === 1));
  for (let look = 0; look < looks; look++)
    for (let items = LARGEST_GROUP; items >= 1; items--)
      chances[items] = chances[items] * Math.min(1, (items - 1) * again) + chances[items - 1] * load;
  return chances;
}

/** Entry j is the expected number of inserts in a fill that give up after meeting just j items. It errs high. */
export function failuresByGroup(table: Setup, items: number): number[] {
  const { d, k, n } = table;
  // An item whose buckets coincide is up to d times as likely to meet the others, and is in hand every second kick.
  const coinciding = ((d * (d - 1)) / 2) * (1 / spansOf(table) + 1 / fingerprintsOf(table));
  const [plain, confined] = [1, Math.sqrt(d)].map((times) =>
    chancesByGroup(kicksOf(table) + 1, items / n, times / (d * k)),
  );
  // The chance for j items grows as the load to the power j − 1, so its mean over the fill is 1/j of its last value.
  return plain.map((chance, group) => (group < 2 ? 0 : items * (chance / group + coinciding * confined[group])));
}

/**
 * The factor by which failures become rarer at `share` of the load, if each has `fewest` items or more. The chance that a
 * look finds a full slot is taken to fall in a straight line with the load, at the `slope` that gives the measured
 * exponent. Below the share `turning`, the power `fewest` of the load falls faster than that, and takes over.
 */
function shareOfFailures(counted: Setup, exponent: number, share: number, fewest: number): number {
  const trusted = Math.max(exponent / 2, Math.min(EXPONENT.trusted * exponent, EXPONENT.most));
  const kicks = Math.max(1, kicksOf(counted)) * (counted.stash + 1);
  const slope = Math.min(1 - 1 / (counted.d * counted.k), Math.max(0, trusted - 2) / kicks);
  const turning = ((fewest - 2) * (1 - slope)) / (slope * Math.max(0, kicks - fewest + 2));
  const linear = Math.max(share, Math.min(1, turning));
  return linear ** 2 * (1 - slope * (1 - linear)) ** kicks * (share / linear) ** fewest;
}

/** `start` is the table's expected failures at the line's own load. `insertsPerItem` is above 1 for a ramp. */
export function blindFailures(
  start: number,
  exponent: number,
  share: number,
  table: LoadedTable,
  insertsPerItem: number,
): number {
  const byGroup = failuresByGroup(table, table.items);
  // Each item that goes to the stash is one more that a failure needs, so with a stash no pair has to be calculated.
  const ends = table.stash > 0 ? [start * shareOfFailures(table, exponent, share, 3)] : [];
  for (let group = 2; group <= LARGEST_GROUP && (group === 2 || group + 1 <= exponent); group++) {
    const calculated = GROUP_MARGIN * insertsPerItem * sum(byGroup.slice(0, group + 1));
    ends.push(calculated + start * shareOfFailures(table, exponent, share, group + 1));
  }
  return Math.min(...ends);
}
