// Sharpening the rows of one call, once their trials are in.

import type { Runner } from "../../simulation/run/runner.js";
import { passKey } from "../../simulation/run/series.js";
import { groupBy } from "../../support/collections.js";
import { FLOOR } from "../witnesses/range.js";
import { HAZARD } from "./hazard.js";
import { goalOf, type Rate, type RateTally } from "./method.js";
import { fillsForRepeats, TAIL } from "./tail.js";

const TAILS = new WeakMap<RateTally, Rate>();

/** Where the hazard gave only an upper end, the tail's is often far lower. */
export async function fallBackOnTail(tallies: RateTally[], runner: Runner): Promise<void> {
  const isLoose = ({ value, high }: Rate): boolean => value === undefined && high > FLOOR;
  const loose = tallies.filter((tally) => tally.goal.kind === HAZARD.kind && tally.complete && isLoose(tally.rate));
  if (loose.length === 0) return;
  const goals = loose.map(({ goal }) => goalOf(TAIL, goal, fillsForRepeats(goal, goal.trials)));
  await TAIL.prepare?.(goals, runner);
  const tails = await runner.tallies<RateTally>(goals, TAIL, "tables for the tail");
  for (const [index, tally] of loose.entries())
    if (tails[index].rate.high < tally.rate.high) TAILS.set(tally, tails[index].rate);
}

/** The rate of each tally. More items can only fail more, so where inserts give up, a heavier row's upper end holds too. */
export function ratesOf(tallies: RateTally[]): Rate[] {
  const rates = new Map(tallies.map((tally) => [tally, TAILS.get(tally) ?? tally.rate]));
  const givingUp = tallies.filter(({ goal }) => goal.kind === HAZARD.kind || goal.kind === TAIL.kind);
  for (const rows of groupBy(givingUp, ({ goal }) => passKey(goal, false))) {
    let heavier: { high: number; items: number } | undefined;
    for (const tally of rows.toSorted((a, b) => b.goal.items - a.goal.items)) {
      const rate = rates.get(tally) as Rate;
      if (heavier && heavier.high < rate.high) {
        const { method, trials, value = Infinity, low } = rate;
        const notes = [...rate.notes, `the upper end is that of ${heavier.items} items, which is lower than its own`];
        rates.set(tally, { method, trials, ...(value < heavier.high && { value, low }), high: heavier.high, notes });
      } else if (rate.high >= 0) heavier = { high: rate.high, items: tally.goal.items };
    }
  }
  return tallies.map((tally) => rates.get(tally) as Rate);
}
