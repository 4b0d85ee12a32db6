import type { Geometry } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { fillsInBulk, STRATEGIES, type Strategy } from "../../model/strategies.js";
import { type Filler, fastFiller } from "./fast-filler.js";
import { type Kernel, type Loader, loaderOf } from "./load-kernel.js";

/** How items are inserted, and when an insert gives up. A limit of null is no limit, and `exact` has none. */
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
  if (fillsInBulk(setup.strategy)) return fastFiller(setup, load);
  const [maxKicks, maxProbes] = [setup.maxKicks ?? Infinity, setup.maxProbes ?? Infinity];
  let rule: number | undefined;
  return (key, limit, wanted) => {
    const kernel = load(key, limit, wanted);
    rule ??= kernelRuleOf(kernel, setup.strategy);
    kernel.setPolicy(rule, maxKicks, maxProbes);
    const rejected: number[] = [];
    for (let index = 0, count = kernel.fillByInserts(limit, wanted); index < count; index++)
      rejected.push(kernel.rejection(index));
    return rejected;
  };
}
