// Churn R: once a table holds its m items, R·m times the oldest is deleted and a new one inserted. m such steps are a turnover.

export interface Churned {
  items: number;
  churn?: number;
}

/** Any churn at all takes a step. */
export function stepsOf({ items, churn = 0 }: Churned): number {
  return churn > 0 ? Math.max(1, Math.round(churn * items)) : 0;
}
