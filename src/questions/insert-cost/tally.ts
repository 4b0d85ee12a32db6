import { Histogram, totalOf } from "../../math/stats/histogram.js";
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
  readonly probeCounts = new Histogram();
  readonly kickCounts = new Histogram();
  readonly pageCounts = new Histogram();
  /** This is false if some trial comes from a journal that has only its totals of kicks and pages. */
  hasAllCounts = true;
  /** The number of trials that reached the load, but failed before the end of its window. */
  cutShort = 0;

  protected countReached(costs: WindowCosts): void {
    const { load, window, n, churn } = this.goal;
    const inserts = sum(costs.probes.map(([, times]) => times));
    const mean = (total: number): number => Math.round(total / inserts / COST_UNIT);
    this.probes.add(mean(totalOf(costs.probes)));
    this.pages.add(mean(costs.pages));
    this.kicks.add(mean(costs.kicks));
    this.probeCounts.addAll(costs.probes);
    this.kickCounts.addAll(costs.kickCounts ?? []);
    this.pageCounts.addAll(costs.pageCounts ?? []);
    this.hasAllCounts &&= costs.kickCounts !== undefined;
    if (!churn && costs.items < windowAround(load, window, n).to) this.cutShort++;
  }
}
