import { Histogram, totalOf } from "../../math/stats/histogram.js";
import { itemsAt } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import { fillSlots, type Inserter, NOBODY } from "../../simulation/engine/inserter.js";
import type { Series } from "../../simulation/run/series.js";
import { liveAt } from "../lived.js";
import type { Reached } from "../reach.js";

/** A series of the costs of the inserts within `window` of `load`, or of all inserts up to it. */
export type CostSeries = Series & { load: number; window: number | "all" };

/** A window holds the inserts that begin with at least `from` and fewer than `to` items in slots. */
export interface Window {
  from: number;
  to: number;
}

/** What the inserts of one window cost in one trial. `items` were in slots at its end, or when the table failed. */
export interface WindowCosts extends Reached {
  pages: number;
  kicks: number;
  /** Pairs of a probe count and how many inserts had it, by rising probe count. */
  probes: [number, number][];
  /** The same for kicks and pages. The journals of release 1.0.0 lack these. */
  kickCounts?: [number, number][];
  pageCounts?: [number, number][];
}

/** The inserts within `halfWidth` of a load. There is always at least the insert that reaches the load. */
export function windowAround(load: number, halfWidth: number | "all", n: number): Window {
  if (halfWidth === "all") return { from: 0, to: itemsAt(load, n) };
  return {
    from: Math.max(0, Math.min(itemsAt(load, n) - 1, Math.round((load - halfWidth) * n))),
    to: Math.min(n, itemsAt(load + halfWidth, n)),
  };
}

type Meter = Record<"probes" | "kicks" | "pages", Histogram>;

function newMeter(): Meter {
  return { probes: new Histogram(), kicks: new Histogram(), pages: new Histogram() };
}

function meterLast(meter: Meter, table: Inserter): void {
  meter.probes.add(table.probes);
  meter.kicks.add(table.kicks);
  meter.pages.add(table.pages);
}

function costsOf(meter: Meter, reached: Reached): WindowCosts {
  const [probes, kickCounts, pageCounts] = [meter.probes.pairs, meter.kicks.pairs, meter.pages.pairs];
  return { ...reached, pages: totalOf(pageCounts), kicks: totalOf(kickCounts), probes, kickCounts, pageCounts };
}

/** With churn there is no window: the inserts are those of the last turnover. */
export function measureChurn(series: CostSeries, key: Key): WindowCosts {
  const meter = newMeter();
  return costsOf(meter, liveAt(series, key, (table) => meterLast(meter, table)).reached);
}

/**
 * Fills an empty table once for all the windows. The insert that overflows the stash ends the fill, and is not counted.
 */
export function measureCosts(table: Inserter, windows: Window[], stash: number): WindowCosts[] {
  const meters = windows.map((window) => ({ ...window, ...newMeter() }));
  const waiting = meters.toSorted((a, b) => b.from - a.from);
  const edges = [...new Set(windows.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  let open: typeof meters = [];
  const fill = { stored: 0, stashed: 0 };
  for (const edge of edges) {
    while (waiting.length > 0 && waiting[waiting.length - 1].from <= fill.stored) open.push(...waiting.splice(-1));
    open = open.filter(({ to }) => fill.stored < to);
    // The inserts up to the next edge are metered once, however many windows hold them.
    const stretch = newMeter();
    if (open.length === 0) fillSlots(table, fill, edge, stash);
    while (fill.stored < edge && fill.stashed <= stash) {
      if (table.insert(fill.stored + fill.stashed, true, fill.stashed === stash) === NOBODY) fill.stored++;
      else if (++fill.stashed > stash) break;
      meterLast(stretch, table);
    }
    for (const cost of ["probes", "kicks", "pages"] as const) {
      const { pairs } = stretch[cost];
      for (const meter of open) meter[cost].addAll(pairs);
    }
  }
  return meters.map((meter) => costsOf(meter, { items: Math.min(fill.stored, meter.to) }));
}
