import type { Geometry } from "../model/geometry.js";
import { SETTINGS, type Setup, type ValueOf } from "../model/settings.js";
import { type Filler, fastFiller } from "./fast-filler.js";
import { type Kernel, kernelArray, type Loader, loaderOf } from "./load-kernel.js";

export type Strategy = ValueOf<"strategy">;

/** How items are inserted, and when an insert gives up, where null is never. `exact` has no limits. */
export type Policy = Pick<Setup, "strategy" | "maxKicks" | "maxProbes">;

export function isWalk(strategy: Strategy): boolean {
  return strategy !== "exact" && strategy !== "bfs";
}

/** If not, the table takes every item that can be placed, as theory assumes. */
export function canGiveUp({ maxKicks, maxProbes }: Policy): boolean {
  return maxKicks !== null || maxProbes !== null;
}

/** The kernel knows a strategy by its place among the choices. */
export function setPolicy(kernel: Kernel, { strategy, maxKicks, maxProbes }: Policy): void {
  kernel.setPolicy(SETTINGS.strategy.choices.indexOf(strategy), maxKicks ?? Infinity, maxProbes ?? Infinity);
}

export function createFiller(setup: Geometry & Policy, load: Loader = loaderOf(setup)): Filler {
  if (setup.strategy === "exact") return fastFiller(setup, load);
  return (key, limit, wanted) => {
    const kernel = load(key, limit, wanted);
    setPolicy(kernel, setup);
    const count = kernel.fillByInserts(limit, wanted);
    return count === 0 ? [] : Array.from(kernelArray(kernel, kernel.rejected, count));
  };
}
