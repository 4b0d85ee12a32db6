// Turns the tail's counts into a table's rate. Each count gives an upper end, and the lowest is taken.

import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { smallest } from "../../support/collections.js";
import { chance, grouped } from "../../support/wording.js";
import { countedRate } from "../methods/counting.js";
import type { Rate } from "../methods/method.js";
import { CALCULATED_MARGIN, calculatedPart, reported, sumOfParts } from "../methods/parts.js";
import type { TailCount } from "./count.js";
import { longWalks } from "./long-walks.js";
import type { PlantedRates } from "./planted.js";

export const NOTHING_PLANTED: PlantedRates = { witnesses: 0, traps: 0 };

/** Whether the trials are the table's own, so that they count its rate. */
export function isOwnCount(counted: Setup, table: Setup): boolean {
  return !table.churn && counted.n === table.n && counted.maxKicks === table.maxKicks && counted.stash === table.stash;
}

function sourceOf({ counted, line }: TailCount, table: Setup): string {
  const from = line ? `a rate of ${chance(line.rate)} at ${grouped(line.items)} items` : "too few trials for a slope";
  const kicks = counted.maxKicks === table.maxKicks ? "" : `, with ${grouped(Number(counted.maxKicks))} kicks`;
  return `${from}${kicks}${counted.stash === table.stash ? "" : `, with a stash of ${counted.stash}`}`;
}

/** The first of `counts` has the most kicks and the largest stash. */
export function rateFrom(counts: TailCount[], table: LoadedTable, { witnesses, traps }: PlantedRates): Rate {
  const [{ counted, fills, line }] = counts;
  const { trials } = fills;
  if (isOwnCount(counted, table) && (!line || table.items >= line.items))
    return countedRate(fills.failuresWith(table.items), trials);
  const expected = counts.map((count) => count.expectedOf(table));
  const byLine = smallest(expected.map((each) => each.byLine));
  const byKicks = longWalks(counts, table) ?? Infinity;
  // A line is meant to cover traps as well as long walks, so the traps count only where it has fallen below them.
  const failures = Math.min(Math.max(byLine, CALCULATED_MARGIN * traps), byKicks + CALCULATED_MARGIN * traps);
  const extrapolated = sumOfParts({ high: -Math.expm1(-failures) }, calculatedPart(witnesses)).high;
  // A count includes the witnesses, so it is an upper end by itself.
  const high = Math.min(extrapolated, -Math.expm1(-smallest(expected.map((each) => each.byCount))));
  const best = counts[expected.findIndex((each) => each.byLine === byLine)];
  const source = byKicks < byLine ? "the walks that pass lower kick limits" : sourceOf(best, table);
  const standIn = counted.n === table.n ? "" : `, in a stand-in of ${grouped(counted.n)} slots`;
  return { method: "tail", trials, ...reported({ high }, [`the upper end is extrapolated from ${source}${standIn}`]) };
}
