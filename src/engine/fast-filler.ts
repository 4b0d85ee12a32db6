import type { Geometry } from "../model/geometry.js";
import type { Key } from "../model/keys.js";
import { kernelArray, kernelFor } from "./load-kernel.js";

/** Inserts items 0 to `limit` − 1 of the key's instance, and returns the numbers of the first `wanted` that fail. */
export type Filler = (key: Key, limit: number, wanted: number) => number[];

/** How the walks are run. It changes the speed and never the result. */
export interface Tuning {
  /** Walks in flight, up to 32. */
  lanes: number;
  /** Rounds without a placement after which the exact ending takes over. */
  patience: number;
}

function defaultTuning({ d, k, n }: Geometry): Tuning {
  // Two dozen walks hide the memory's latency. More would only overshoot further, as would so many in a small table.
  const lanes = n < 512 ? 8 : n < 32768 ? 16 : 24;
  // With two candidates the components are small, so a stuck walk shows early and its search is cheap.
  const steps = d * k === 2 ? Math.min(16 * Math.sqrt(n), n / 2) : n / 2;
  return { lanes, patience: Math.ceil(steps / lanes) };
}

export function fastFiller(geometry: Geometry, { lanes, patience }: Tuning = defaultTuning(geometry)): Filler {
  return (key: Key, limit: number, wanted: number): number[] => {
    const kernel = kernelFor(geometry, key, wanted);
    const count = kernel.fill(limit, wanted, lanes, patience);
    if (count === 0) return [];
    return Array.from(kernelArray(kernel, kernel.rejected, count).sort().subarray(0, wanted));
  };
}
