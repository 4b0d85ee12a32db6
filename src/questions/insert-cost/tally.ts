import { addCount } from "../../math/stats/histogram.js";
import { Moments } from "../../math/stats/moments.js";
import { sum } from "../../support/collections.js";
import { ReachTally } from "../reach.js";
import { type CostSeries, type WindowCosts, windowAround } from "./windows.js";

/** A trial's mean costs are kept as whole multiples of this, so that their sums do not depend on order. */
export const COST_UNIT = 2 ** -16;

export class CostTally extends ReachTally<CostSeries & { trials: number }, WindowCosts> {
  readonly probes = new Moments();
  readonly pages = new Moments();
  readonly kicks = new Moments();
  readonly probeCounts = new Map<number, number>();
  /** The number of trials that reached the load, but failed before the end of its window. */
  cutShort = 0;

  protected countReached(costs: WindowCosts): void {
    const { load, window, n, churn } = this.goal;
    const inserts = sum(costs.probes.map(([, times]) => times));
    const mean = (total: number): number => Math.round(total / inserts / COST_UNIT);
    this.probes.add(mean(sum(costs.probes.map(([probes, times]) => probes * times))));
    this.pages.add(mean(costs.pages));
    this.kicks.add(mean(costs.kicks));
    for (const [probes, times] of costs.probes) addCount(this.probeCounts, probes, times);
    if (!churn && costs.items < windowAround(load, window, n).to) this.cutShort++;
  }
}
