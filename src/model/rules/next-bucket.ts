import { type InsertRule, NONE, type StrategyTable } from "../scheme.js";
import { anyOf, BucketCycle, firstVacancy } from "./steps.js";

/** A new item looks at its first bucket only, and an evicted one at its next. If that is full, it evicts from a random slot. */
export function nextBucket(table: StrategyTable): InsertRule {
  const cycle = new BucketCycle(table);
  return (item, from) => {
    const bucket = cycle.next(item, from);
    const slots = table.bucketsOf(item)[bucket];
    const vacancy = firstVacancy(table, slots);
    if (vacancy !== NONE) return cycle.take(vacancy, bucket);
    return table.mayKick() ? cycle.take(anyOf(table, slots), bucket) : NONE;
  };
}
