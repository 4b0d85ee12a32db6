// Plans the series of trials from which the tail sizes a table. Whatever count could sharpen the answer for some limits
// is also run for higher ones, unless those are sure to do better without it. That keeps the tail's sizes in order.

import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { isWalk } from "../../model/strategies.js";
import { roundedUp } from "../../results/rows/cells.js";
import { withUsualLimits } from "../../simulation/engine/work.js";
import type { RateQuery } from "../methods/method.js";
import { ALWAYS_OWN, recordedFor, tailWork } from "./counted.js";
import { circles, escapesTraps, escapingKicks, kicksOf, rungUpTo } from "./limits.js";

/** The usual count takes this work, which is about that of ten exact trials of 1,209,600 slots. */
const USUAL_WORK = 1e7;
/** Fewer fills than these give no line. */
export const FEWEST_FILLS = 750;
/**
 * Walks of up to `kicks` kicks fill a table so quickly that they get more trials. Those are no more than `mostTrials`,
 * since a tiny table's trials take far longer than its fills do.
 */
const SHORT_WALKS = { kicks: 8, mostTrials: 120_000 };

export type RecordedSeries = Setup & { trials: number };
type CountQuery = Pick<RateQuery, "trials" | "seeks">;

export function fillsOf(counted: Setup): number {
  return Math.max(FEWEST_FILLS, Math.ceil(roundedUp(USUAL_WORK / tailWork(counted), 2)));
}

/** Fewer trials than usual would only make the upper end looser, so a small --trials is overruled. */
export function recordedTrials(table: LoadedTable, { trials = 0, seeks }: CountQuery): number {
  return Math.max(trials, fillsOf(withUsualLimits(recordedFor(table, seeks === "slots"))));
}

/**
 * Whether the table gets the further trials of SHORT_WALKS. A walk that escapes traps does far better without them. A walk
 * that can circle gains little from more kicks, so if its short form had them, it would need them under every limit.
 */
function countsShortWalks(table: Setup): boolean {
  return isWalk(table.strategy) && table.n <= ALWAYS_OWN && !table.churn && !circles(table) && !escapesTraps(table);
}

/**
 * A fill's records give the lines for fewer kicks only with no stash. So a table with one is also counted on the rung
 * below, whose line may be lower by chance. Inserts that escape traps get another kind of line, which may be the higher
 * one, so they are counted on the last rung that does not.
 */
function onRungBelow(own: RecordedSeries): RecordedSeries[] {
  if (own.stash === 0 || !own.maxKicks) return [];
  return [{ ...own, maxKicks: rungUpTo((escapesTraps(own) ? escapingKicks(own) : own.maxKicks) - 1) }];
}

/** The series that a table's counts come from, with the most kicks first. */
export function recordedSeries(table: LoadedTable, query: CountQuery): RecordedSeries[] {
  const own = { ...recordedFor(table, query.seeks === "slots"), trials: recordedTrials(table, query) };
  const short = { ...own, maxKicks: SHORT_WALKS.kicks, maxProbes: null };
  const trials = Math.min(SHORT_WALKS.mostTrials, fillsOf(short));
  if (!countsShortWalks(table) || trials <= own.trials) return [own, ...onRungBelow(own)];
  if (kicksOf(table) > SHORT_WALKS.kicks) return [own, ...onRungBelow(own), { ...short, trials }];
  return [{ ...own, trials }, ...onRungBelow({ ...own, trials })];
}
