import { type InsertRule, NONE, type StrategyTable } from "../scheme.js";
import { anyOf, firstVacancy } from "./steps.js";

/** Takes the first vacant candidate. If there is none, it evicts from any candidate at random. */
export function uniformWalk(table: StrategyTable): InsertRule {
  return (item) => {
    const slots = table.slotsOf(item);
    const vacancy = firstVacancy(table, slots);
    if (vacancy !== NONE) return vacancy;
    return table.mayKick() ? anyOf(table, slots) : NONE;
  };
}
