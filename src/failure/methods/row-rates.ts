// Sharpens the rates of one call by comparing its rows, once their trials are in.

import { passKey } from "../../simulation/run/series.js";
import { groupBy } from "../../support/collections.js";
import { HAZARD } from "./hazard.js";
import type { Rate, RateTally } from "./method.js";
import { TAIL } from "./tail.js";

function lowerRate({ rate, fallback }: RateTally): Rate {
  return fallback && fallback.high < rate.high ? fallback : rate;
}

/** The rate of each tally. More items can only fail more, so where inserts give up, a heavier row's upper end holds too. */
export function ratesOf(tallies: RateTally[]): Rate[] {
  const rates = new Map(tallies.map((tally) => [tally, lowerRate(tally)]));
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
