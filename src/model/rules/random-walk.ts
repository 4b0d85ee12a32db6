import { type InsertRule, NONE, type StrategyTable } from "../scheme.js";
import { anyOf, firstVacancy } from "./steps.js";

/** A random slot of any bucket but the one that the item was just evicted from. An item with one bucket stays in it. */
export function victimElsewhere(table: StrategyTable, item: number, from: number): number {
  const buckets = table.bucketsOf(item);
  const left = buckets.length > 1 ? buckets.findIndex((bucket) => bucket.includes(from)) : NONE;
  const others: number[] = [];
  for (let index = 0; index < buckets.length; index++) if (index !== left) others.push(...buckets[index]);
  return anyOf(table, others);
}

/** Takes the first vacant candidate. If there is none, it evicts at random from another bucket than the one it came from. */
export function randomWalk(table: StrategyTable): InsertRule {
  return (item, from) => {
    const vacancy = firstVacancy(table, table.slotsOf(item));
    if (vacancy !== NONE) return vacancy;
    return table.mayKick() ? victimElsewhere(table, item, from) : NONE;
  };
}
