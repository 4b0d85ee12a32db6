import { type Inserter, NOBODY } from "../../engine/inserter.js";
import type { PageCounter } from "../../engine/page-counter.js";
import { itemsAt } from "../../model/geometry.js";
import type { Series } from "../../run/series.js";

/** The costs of the inserts within `window` of `load`. */
export type CostSeries = Series & { load: number; window: number };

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
export function windowAround(load: number, halfWidth: number, n: number): Window {
  return {
    from: Math.max(0, Math.min(itemsAt(load, n) - 1, Math.round((load - halfWidth) * n))),
    to: Math.min(n, itemsAt(load + halfWidth, n)),
  };
}

/** Fills an empty table once for all the windows. The insert that overflows the stash ends it and is not counted. */
export function measureCosts(table: Inserter, pages: PageCounter, windows: Window[], stash: number): WindowCosts[] {
  const meters = windows.map((window) => ({ ...window, pages: 0, kicks: 0, probes: new Map<number, number>() }));
  const edges = [...new Set(windows.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  let stored = 0;
  let stashed = 0;
  for (const edge of edges) {
    const open = meters.filter(({ from, to }) => from <= stored && stored < to);
    const counter = open.length > 0 ? pages : undefined;
    while (stored < edge && stashed <= stash) {
      counter?.restart();
      if (table.insert(stored + stashed, counter) === NOBODY) stored++;
      else if (++stashed > stash) break;
      for (const meter of open) {
        meter.pages += pages.count;
        meter.kicks += table.kicks;
        meter.probes.set(table.probes, (meter.probes.get(table.probes) ?? 0) + 1);
      }
    }
  }
  return meters.map((meter) => ({
    items: Math.min(stored, meter.to),
    pages: meter.pages,
    kicks: meter.kicks,
    probes: [...meter.probes].sort(([a], [b]) => a - b),
  }));
}
