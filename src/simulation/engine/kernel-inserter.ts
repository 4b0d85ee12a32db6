// Inserts by the kernel's fast copy of a strategy.

import type { Key } from "../../model/draw.js";
import type { Geometry } from "../../model/geometry.js";
import { BucketHash } from "../../model/hash.js";
import type { BuiltInStrategy, Strategy } from "../../model/strategies.js";
import { isWalk, kicksWithinProbes, STRATEGIES, strategyTraits } from "../../model/strategies.js";
import type { Filler } from "./fast-filler.js";
import type { Inserter, Policy } from "./inserter.js";
import type { Instance } from "./instance.js";
import type { Kernel, Loader } from "./load-kernel.js";
import { holdTable, kernelArray, loaderOf } from "./load-kernel.js";

/** A built-in strategy whose rule the kernel does not export is a type error here. */
export function kernelRuleOf(kernel: Kernel, strategy: Strategy): number {
  const kernelRule = STRATEGIES[strategy as BuiltInStrategy]?.kernelRule;
  if (!kernelRule) throw new Error(`the kernel has no loop for ${strategy}`);
  return kernel[kernelRule].value;
}

export function setPolicy(kernel: Kernel, { strategy, maxKicks, maxProbes }: Policy): void {
  kernel.setPolicy(kernelRuleOf(kernel, strategy), maxKicks ?? Infinity, maxProbes ?? Infinity);
}

/**
 * A probe limit that falls between two steps of a walk is just a kick limit. It is given to the kernel as one, since
 * the fastest loops count no probes.
 */
function limitsOf(setup: Geometry & Policy): [maxKicks: number, maxProbes: number] {
  const [maxKicks, maxProbes] = [setup.maxKicks ?? Infinity, setup.maxProbes ?? Infinity];
  // The label walk still kicks after its last probe, which leaves the table in another state than a kick limit would.
  if (!isWalk(setup.strategy) || strategyTraits(setup.strategy).kernelRule === "LABEL_WALK")
    return [maxKicks, maxProbes];
  const kicks = kicksWithinProbes(setup);
  return Number.isInteger(kicks) && kicks >= 0 ? [Math.min(maxKicks, kicks), Infinity] : [maxKicks, maxProbes];
}

export function kernelFiller(setup: Geometry & Policy, load: Loader): Filler {
  const [maxKicks, maxProbes] = limitsOf(setup);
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

export class KernelInserter implements Inserter {
  private readonly kernel: () => Kernel;

  constructor(
    private readonly setup: Geometry & Policy,
    private readonly key: Key,
  ) {
    const kernel = loaderOf(setup)(key, 0, 0);
    setPolicy(kernel, setup);
    kernel.setPageSize(setup.t);
    kernel.beginInserts();
    this.kernel = holdTable(kernel);
  }

  insert(item: number, countsPages = false, isLast = false): number {
    return this.kernel().insert(item, countsPages, isLast);
  }

  insertUntilFailure(first: number, end: number, isLast = false): number {
    return this.kernel().insertUntilFailure(first, end, isLast);
  }

  remove(item: number): boolean {
    return this.kernel().remove(item) !== 0;
  }

  churn(first: number, end: number, live: number, stashed: number, stash: number): number {
    return this.kernel().churnRange(first, end, live, stashed, stash);
  }

  get probes(): number {
    return this.kernel().lastProbes();
  }

  get kicks(): number {
    return this.kernel().lastKicks();
  }

  get pages(): number {
    return this.kernel().pages.value;
  }

  get occupants(): Int32Array {
    const kernel = this.kernel();
    return kernelArray(kernel, kernel.occupants, this.setup.n).map((stored) => stored - 1);
  }

  get instance(): Instance {
    return new BucketHash(this.setup, this.key);
  }
}
