// Chooses what runs a table: the fast filler, one of the kernel's loops, or a rule in plain JavaScript.

import type { Key } from "../../model/draw.js";
import type { Geometry } from "../../model/geometry.js";
import { BucketHash } from "../../model/hash.js";
import { fillsInBulk, strategyTraits } from "../../model/strategies.js";
import { isDrawnByRule } from "../../model/variants.js";
import { drawnFiller } from "./drawn-filler.js";
import { DrawnInstance } from "./drawn-instance.js";
import type { Filler } from "./fast-filler.js";
import { fastFiller } from "./fast-filler.js";
import type { Inserter, Policy } from "./inserter.js";
import type { Instance } from "./instance.js";
import { KernelInserter, kernelFiller } from "./kernel-inserter.js";
import type { Loader } from "./load-kernel.js";
import { loaderOf } from "./load-kernel.js";
import { RuleInserter } from "./rule-inserter.js";

/** Whether the kernel has a loop for this strategy on these buckets. If not, the strategy's own rule is run. */
export function runsInKernel(setup: Geometry & Policy): boolean {
  return strategyTraits(setup.strategy).kernelRule !== null && !isDrawnByRule(setup);
}

export function createInserter(setup: Geometry & Policy, key: Key): Inserter {
  return runsInKernel(setup) ? new KernelInserter(setup, key) : new RuleInserter(setup, key);
}

function ruleFiller(setup: Geometry & Policy, load: Loader | undefined): Filler {
  return (key, limit, wanted) => {
    const table = new RuleInserter(setup, key, load?.(key, limit, 0));
    const rejected: number[] = [];
    for (let item = 0; item < limit && rejected.length < wanted; item++) {
      item = table.insertUntilFailure(item, limit);
      if (item < limit) rejected.push(item);
    }
    return rejected;
  };
}

/** `load` gives the kernel other candidates than the variant's own, such as those of a user's file. */
export function createFiller(setup: Geometry & Policy, load?: Loader): Filler {
  if (!fillsInBulk(setup.strategy))
    return runsInKernel(setup) ? kernelFiller(setup, load ?? loaderOf(setup)) : ruleFiller(setup, load);
  return isDrawnByRule(setup) && !load ? drawnFiller(setup) : fastFiller(setup, load ?? loaderOf(setup));
}

/** No item before `first` may be asked for. */
export function instanceOf(geometry: Geometry, key: Key, first = 0): Instance {
  return isDrawnByRule(geometry) ? new DrawnInstance(geometry, key, first) : new BucketHash(geometry, key);
}
