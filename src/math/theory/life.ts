// Turns the chance that m items do not fit into that of failing at some time in a life with churn. The live items are
// always m fresh ones. So a step is the first to fail only if they do not fit and all but the newest do.
// docs/appendix/derivations.md has more.
import { type Churned, stepsOf } from "../../model/churn.js";

/** The formula's own rates end near this value, so below it they say nothing of their slope. */
const LEAST_SLOPED = 2 ** -70;
/** The slope of a rate is taken over this many times √m items. */
const SLOPE_SPAN = 0.1;

/**
 * How many times a witness of `confined` items counts over a whole life. At each step, the newest item belongs to it
 * with a chance of `confined`/m.
 */
export function lifeWeight(table: Churned, confined: number): number {
  return 1 + stepsOf(table) * Math.min(1, confined / table.items);
}

/**
 * Like `lifeWeight`, where an item that finds no slot stays in the stash until it is the oldest. The items that then
 * overflow the stash need not all be live at once, but they come within two turnovers.
 */
export function stashedLifeWeight(table: Churned & { stash: number }, confined: number): number {
  return lifeWeight(table, confined) * (table.churn && table.stash > 0 ? 2 ** confined : 1);
}

/**
 * The rate over a life, from a rate P(m) whose logarithm is concave and whose witnesses have at least `fewestItems`.
 * Each step adds at most P(m) − P(m − 1), and so at most P(m) times the slope of ln P a little before.
 */
export function overLife(table: Churned, rateAt: (items: number) => number, fewestItems: number): number {
  const rate = rateAt(table.items);
  if (!table.churn || rate === 0) return rate;
  const span = Math.ceil(SLOPE_SPAN * Math.sqrt(table.items));
  const slope = rate > LEAST_SLOPED ? Math.log(rate / rateAt(table.items - span)) / span : 1;
  return Math.min(1, rate * lifeWeight(table, Math.max(fewestItems, slope > 0 ? slope * table.items : Infinity)));
}
