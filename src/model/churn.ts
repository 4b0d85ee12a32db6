// Churn R: once a table holds its m items, R·m times the oldest is deleted and a new one inserted. m such steps are a turnover.

/** In a counted trial. With a table's own items, their numbers must fit in 31 bits. */
export const MAX_CHURN_STEPS = 1e9;

export interface Churned {
  items: number;
  churn?: number;
}

/** Any churn at all takes a step. */
export function stepsOf({ items, churn = 0 }: Churned): number {
  return churn > 0 ? Math.max(1, Math.round(churn * items)) : 0;
}

/** How many items a counted life inserts. Commands refuse a life that is too long; here it would wrap round to a short, safe one. */
export function insertsOf(table: Churned): number {
  if (stepsOf(table) > MAX_CHURN_STEPS) throw new RangeError(`a life of ${stepsOf(table)} steps cannot be counted`);
  return table.items + stepsOf(table);
}
