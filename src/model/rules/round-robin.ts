import { type InsertRule, NONE, type StrategyTable } from "../scheme.js";
import { BucketCycle, firstVacancy } from "./steps.js";

/**
 * A new item takes its first vacant candidate, or else evicts from its first bucket. An evicted item goes to its next
 * bucket, and takes a vacancy there or evicts again. Kick number c takes slot c mod k of the bucket.
 */
export function roundRobin(table: StrategyTable): InsertRule {
  const cycle = new BucketCycle(table);
  return (item, from, kicks) => {
    const buckets = table.bucketsOf(item);
    const own = cycle.next(item, from);
    const last = from === NONE ? buckets.length - 1 : own;
    for (let bucket = own; bucket <= last; bucket++) {
      const vacancy = firstVacancy(table, buckets[bucket]);
      if (vacancy !== NONE) return cycle.take(vacancy, bucket);
    }
    return table.mayKick() ? cycle.take(buckets[own][kicks % buckets[own].length], own) : NONE;
  };
}
