import { itemsAt, type WindowCosts, windowAround } from "../engine/insert-costs.js";
import { sum } from "../model/collections.js";
import type { Goal, TrialValue } from "../request/series.js";
import { Moments } from "../stats/moments.js";

/** A trial's mean costs are kept as whole multiples of this, so that their sums do not depend on order. */
export const COST_UNIT = 2 ** -16;

/** The insert costs of the trials that reached the load. */
export class CostTotals {
  readonly probes = new Moments();
  readonly pages = new Moments();
  readonly kicks = new Moments();
  readonly probeCounts = new Map<number, number>();
  /** Trials that reached the load, but failed before the end of its window. */
  cutShort = 0;

  add(costs: WindowCosts, windowEnd: number): void {
    const inserts = sum(costs.probes.map(([, times]) => times));
    const mean = (total: number): number => Math.round(total / inserts / COST_UNIT);
    this.probes.add(mean(sum(costs.probes.map(([probes, times]) => probes * times))));
    this.pages.add(mean(costs.pages));
    this.kicks.add(mean(costs.kicks));
    for (const [probes, times] of costs.probes) {
      this.probeCounts.set(probes, (this.probeCounts.get(probes) ?? 0) + times);
    }
    if (costs.items < windowEnd) this.cutShort++;
  }
}

/** What is known so far of one goal. Its size does not grow with the trials unless it keeps each. */
export class Tally {
  /** Of each trial's value, or for costs of the items that it stored. */
  readonly moments = new Moments();
  readonly costs = new CostTotals();
  /** By trial number, with holes. */
  readonly values: TrialValue[] = [];

  constructor(
    readonly goal: Goal,
    private readonly keepValues = false,
  ) {}

  get trials(): number {
    return this.moments.count;
  }

  get complete(): boolean {
    return this.trials === this.goal.trials;
  }

  add(trial: number, value: TrialValue): void {
    const { goal } = this;
    if (trial >= goal.trials) return;
    if (this.keepValues) this.values[trial] = value;
    this.moments.add(typeof value === "number" ? value : value.items);
    if (typeof value !== "number" && goal.kind === "cost" && value.items >= itemsAt(goal.load, goal.n)) {
      this.costs.add(value, windowAround(goal.load, goal.window, goal.n).to);
    }
  }
}
