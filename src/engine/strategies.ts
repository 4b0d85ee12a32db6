import type { Geometry } from "../model/geometry.js";
import type { Setup } from "../model/settings.js";
import { STRATEGIES, type Strategy } from "../model/strategies.js";
import { type Filler, fastFiller } from "./fast-filler.js";
import { type Kernel, kernelArray, type Loader, loaderOf } from "./load-kernel.js";

/** How items are inserted, and when an insert gives up, where null is never. `exact` has no limits. */
export type Policy = Pick<Setup, "strategy" | "maxKicks" | "maxProbes">;

/** A strategy whose rule the kernel does not export is a type error here. */
export function kernelRuleOf(kernel: Kernel, strategy: Strategy): number {
  const { kernelRule } = STRATEGIES[strategy];
  if (kernelRule === null) throw new Error(`${strategy} has no single inserts`);
  return kernel[kernelRule].value;
}

export function setPolicy(kernel: Kernel, { strategy, maxKicks, maxProbes }: Policy): void {
  kernel.setPolicy(kernelRuleOf(kernel, strategy), maxKicks ?? Infinity, maxProbes ?? Infinity);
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
