// What the questions about costs share: a trial may fail before it reaches the load at which it is to be measured.

import { describeShape, itemsAt } from "../model/geometry.js";
import { decimals } from "../results/rows/cells.js";
import { COMMON, COUNT, SHARE } from "../results/rows/columns.js";
import type { Row } from "../results/rows/output-table.js";
import { setupCells } from "../results/rows/setting-columns.js";
import { type Goal, passKey } from "../simulation/run/series.js";
import { Tally } from "../simulation/run/tally.js";
import { groupBy, largest, smallest } from "../support/collections.js";
import { abridge } from "../support/wording.js";

export const REACH_COLUMNS = {
  load: COMMON.load,
  trials: COMMON.trials,
  trials_reached: { ...COUNT, folds: true, spare: 14 },
} as const;
export const LOAD_REACHED = { ...SHARE, spare: 10 } as const;

/** How far one trial got. */
export interface Reached {
  items: number;
  /** The table took in all its items, and then failed during the churn. */
  failedLater?: true;
}

export abstract class ReachTally<
  Asked extends Goal & { load: number } = Goal & { load: number },
  Value extends Reached = Reached,
> extends Tally<Asked, Value> {
  reached = 0;
  fewestItems = Infinity;

  /** Costs are given only if every trial got there: the survivors alone would be the lucky tables. */
  get allReached(): boolean {
    return this.reached === this.trials;
  }

  get cells(): Row {
    const { goal, trials, reached, fewestItems } = this;
    const loadReached = fewestItems >= itemsAt(goal.load, goal.n) ? null : decimals(fewestItems / goal.n);
    return { ...setupCells(goal), load: goal.load, trials, trials_reached: reached, load_reached: loadReached };
  }

  protected count(value: Value): void {
    this.fewestItems = Math.min(this.fewestItems, value.items);
    if (value.failedLater || value.items < itemsAt(this.goal.load, this.goal.n)) return;
    this.reached++;
    this.countReached(value);
  }

  protected abstract countReached(value: Value): void;
}

export function byTable<Some extends ReachTally>(tallies: Some[]): Some[][] {
  return groupBy(tallies, ({ goal }) => passKey(goal, false));
}

export function loadsOf(tallies: ReachTally[]): string {
  return abridge(tallies.map(({ goal }) => goal.load));
}

/** Says which loads one table did not reach. */
export function reachNotes(table: ReachTally[]): string[] {
  const missed = table.filter(({ allReached }) => !allReached);
  if (missed.length === 0) return [];
  const [{ goal, trials }] = table;
  const lowest = (smallest(missed.map(({ fewestItems }) => fewestItems)) / goal.n).toFixed(5);
  const most = largest(missed.map(({ reached }) => reached));
  const who = most === 0 ? "no trial" : `only ${most} of ${trials} trials`;
  if (goal.churn)
    return [
      `${describeShape(goal)}: ${who} lasted at --load ${loadsOf(missed)}, so no costs are given; failure tells how often`,
    ];
  return [
    `${describeShape(goal)}: ${who} reached --load ${loadsOf(missed)}, so no costs are given; all reached ${lowest}`,
  ];
}
