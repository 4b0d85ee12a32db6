import { type InsertRule, NONE, type StrategyTable } from "../scheme.js";
import { victimElsewhere } from "./random-walk.js";

/** Takes the first vacancy of the bucket with the most vacancies. If there is none, it evicts as `random-walk` does. */
export function emptierBucket(table: StrategyTable): InsertRule {
  return (item, from) => {
    let most: number[] = [];
    for (const bucket of table.bucketsOf(item)) {
      const vacancies = bucket.filter((slot) => table.look(slot) === NONE);
      if (vacancies.length > most.length) most = vacancies;
    }
    if (most.length > 0) return most[0];
    return table.mayKick() ? victimElsewhere(table, item, from) : NONE;
  };
}
