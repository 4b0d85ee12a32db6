import { type Inserter, NOBODY } from "../../engine/inserter.js";
import { itemsAt } from "../../model/geometry.js";
import type { Series } from "../../run/series.js";
import { addCount } from "../../stats/histogram.js";

/** The costs of the inserts within `window` of `load`, or of all up to it. */
export type CostSeries = Series & { load: number; window: number | "all" };

/** The inserts that begin with at least `from` and fewer than `to` items in slots. */
export interface Window {
  from: number;
  to: number;
}

/** What the inserts of one window cost in one trial. */
export interface WindowCosts {
  /** The items in slots at the window's end, or when the table failed before it. */
  items: number;
  pages: number;
  kicks: number;
  /** Pairs of a probe count and how many inserts had it, by rising probe count. */
  probes: [number, number][];
}

/** The inserts within `halfWidth` of a load. There is always one: the insert that reaches it. */
export function windowAround(load: number, halfWidth: number | "all", n: number): Window {
  if (halfWidth === "all") return { from: 0, to: itemsAt(load, n) };
  return {
    from: Math.max(0, Math.min(itemsAt(load, n) - 1, Math.round((load - halfWidth) * n))),
    to: Math.min(n, itemsAt(load + halfWidth, n)),
  };
}

interface Meter {
  pages: number;
  kicks: number;
  probes: Map<number, number>;
}

/** Fills an empty table once for all the windows. The insert that overflows the stash ends it and is not counted. */
export function measureCosts(table: Inserter, windows: Window[], stash: number): WindowCosts[] {
  const newMeter = (): Meter => ({ pages: 0, kicks: 0, probes: new Map() });
  const meters = windows.map((window) => ({ ...window, ...newMeter() }));
  const waiting = meters.toSorted((a, b) => b.from - a.from);
  const edges = [...new Set(windows.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  let open: typeof meters = [];
  let [stored, stashed] = [0, 0];
  for (const edge of edges) {
    while (waiting.length > 0 && waiting[waiting.length - 1].from <= stored) open.push(...waiting.splice(-1));
    open = open.filter(({ to }) => stored < to);
    // The inserts up to the next edge are metered once, however many windows hold them.
    const stretch = newMeter();
    while (stored < edge && stashed <= stash) {
      if (table.insert(stored + stashed, open.length > 0, stashed === stash) === NOBODY) stored++;
      else if (++stashed > stash) break;
      if (open.length === 0) continue;
      stretch.pages += table.pages;
      stretch.kicks += table.kicks;
      addCount(stretch.probes, table.probes, 1);
    }
    for (const meter of open) {
      meter.pages += stretch.pages;
      meter.kicks += stretch.kicks;
      for (const [probes, times] of stretch.probes) addCount(meter.probes, probes, times);
    }
  }
  return meters.map((meter) => ({
    items: Math.min(stored, meter.to),
    pages: meter.pages,
    kicks: meter.kicks,
    probes: [...meter.probes].sort(([a], [b]) => a - b),
  }));
}
