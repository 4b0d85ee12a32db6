// With a churn of R, once a table holds its m items, the oldest is deleted and a new one inserted, R·m times over. One
// delete and insert is a step, and m steps are a turnover.

/** A counted trial takes at most this many steps, since the numbers of all its items must fit in 31 bits. */
export const MAX_CHURN_STEPS = 1e9;

export interface Churned {
  items: number;
  churn?: number;
}

/** The steps of a table's churn. Any churn above 0 takes at least one. */
export function stepsOf({ items, churn = 0 }: Churned): number {
  return churn > 0 ? Math.max(1, Math.round(churn * items)) : 0;
}

/**
 * The items that a counted trial inserts in all. Commands refuse a life that is too long, and this is a last guard,
 * since the item numbers would wrap round and make the table look safe.
 */
export function insertsOf(table: Churned): number {
  if (stepsOf(table) > MAX_CHURN_STEPS) throw new RangeError(`a life of ${stepsOf(table)} steps cannot be counted`);
  return table.items + stepsOf(table);
}
