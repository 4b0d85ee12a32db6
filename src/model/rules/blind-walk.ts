import type { InsertRule, StrategyTable } from "../scheme.js";
import { NONE } from "../scheme.js";
import { anyOf } from "./steps.js";

/** Never looks for a vacancy. It swaps with a random candidate, and the insert ends if that slot was vacant. */
export function blindWalk(table: StrategyTable): InsertRule {
  return (item) => {
    const slot = anyOf(table, table.slotsOf(item));
    return table.look(slot) === NONE || table.mayKick() ? slot : NONE;
  };
}
