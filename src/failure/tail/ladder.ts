// Turns the trials of one table into counts for each smaller kick limit and stash. A table's upper end is the lowest of
// those that its counts give, so it is never above that of a table with fewer kicks or a smaller stash.

import { addCount } from "../../math/stats/histogram.js";
import type { RecordedFill } from "../../simulation/engine/records.js";
import { runsInKernel } from "../../simulation/engine/strategies.js";
import type { Goal } from "../../simulation/run/series.js";
import { Tally } from "../../simulation/run/tally.js";
import { TailCount } from "./count.js";
import { RUNGS } from "./limits.js";
import { Stops } from "./stops.js";

/** The stops of some fills under each of the kick limits `limits`, and with each of the stashes `stashes`. */
class StopsByRung {
  readonly byStash: Stops[];
  /** Entry i says how the number of fills at each stop changes from limit i − 1 to limit i. */
  private readonly changes: Map<number, number>[];

  constructor(
    private readonly limits: number[],
    private readonly stashes: number[],
  ) {
    this.byStash = stashes.map(() => new Stops());
    this.changes = limits.map(() => new Map());
  }

  add({ stops, records }: RecordedFill): void {
    const { limits, changes } = this;
    for (const [index, stash] of this.stashes.entries()) this.byStash[index].add(stops[stash]);
    // Under a given limit, the fill would have stopped at the first record that took more kicks than the limit. If no
    // record did, it would have stopped where it really did.
    for (let at = 0, rung = 0; rung < limits.length; at += 2) {
      const [item, kicks] = at < records.length ? [records[at], records[at + 1]] : [stops[0], Infinity];
      if (kicks <= limits[rung]) continue;
      addCount(changes[rung], item, 1);
      while (rung < limits.length && limits[rung] < kicks) rung++;
      if (rung < limits.length) addCount(changes[rung], item, -1);
    }
  }

  get byLimit(): Stops[] {
    const fills = new Map<number, number>();
    return this.changes.map((changes) => {
      for (const [stop, change] of changes) addCount(fills, stop, change);
      const stops = new Stops();
      for (const [stop, count] of fills) if (count > 0) stops.add(stop, count);
      return stops;
    });
  }
}

export class RecordsTally extends Tally<Goal, RecordedFill & { ramp?: RecordedFill }> {
  private readonly limits = RUNGS.filter((rung) => runsInKernel(this.goal) && rung < (this.goal.maxKicks ?? Infinity));
  /** The table's own stash comes first. */
  private readonly stashes = [this.goal.stash, ...RUNGS.filter((rung) => rung < this.goal.stash)];
  private readonly fills = new StopsByRung(this.limits, this.stashes);
  private readonly ramps = this.goal.churn ? new StopsByRung(this.limits, this.stashes) : undefined;

  /** The first count is that of the table itself. Those with fewer kicks come last, in rising order, and have no stash. */
  get counts(): TailCount[] {
    const { goal, fills, ramps } = this;
    const [byLimit, rampsByLimit] = [fills.byLimit, ramps?.byLimit];
    return [
      ...this.stashes.map((stash, at) => new TailCount({ ...goal, stash }, fills.byStash[at], ramps?.byStash[at])),
      ...this.limits.map(
        (maxKicks, at) => new TailCount({ ...goal, maxKicks, stash: 0 }, byLimit[at], rampsByLimit?.[at]),
      ),
    ];
  }

  protected count(value: RecordedFill & { ramp?: RecordedFill }): void {
    this.fills.add(value);
    if (value.ramp) this.ramps?.add(value.ramp);
  }
}
