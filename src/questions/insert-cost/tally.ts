import { sum } from "../../model/collections.js";
import { Moments } from "../../stats/moments.js";
import { ReachTally } from "../reach.js";
import { type CostSeries, type WindowCosts, windowAround } from "./windows.js";

export class CostTally extends ReachTally<CostSeries & { trials: number }, WindowCosts> {
  readonly probes = new Moments();
  readonly pages = new Moments();
  readonly kicks = new Moments();
  readonly probeCounts = new Map<number, number>();
  /** Trials that reached the load, but failed before the end of its window. */
  cutShort = 0;

  protected countReached(costs: WindowCosts): void {
    const { load, window, n } = this.goal;
    const inserts = sum(costs.probes.map(([, times]) => times));
    this.probes.add(this.inUnits(sum(costs.probes.map(([probes, times]) => probes * times)), inserts));
    this.pages.add(this.inUnits(costs.pages, inserts));
    this.kicks.add(this.inUnits(costs.kicks, inserts));
    for (const [probes, times] of costs.probes) {
      this.probeCounts.set(probes, (this.probeCounts.get(probes) ?? 0) + times);
    }
    if (costs.items < windowAround(load, window, n).to) this.cutShort++;
  }
}
