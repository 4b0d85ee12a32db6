import type { Geometry } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import { kernelArray, type Loader } from "./load-kernel.js";

/** Inserts items 0 to `limit` − 1 of the key's instance, and returns the numbers of the first `wanted` that fail. */
export type Filler = (key: Key, limit: number, wanted: number) => number[];

const NONE = new Int32Array();

interface WalkPhase {
  /** The number of walks that run at once, which is at most 128. */
  lanes: number;
  /** The phase ends after this many rounds in which no item finds a vacancy. */
  patience: number;
}

/** How the walks are run. It changes the speed and never the result. */
export interface Tuning {
  early: WalkPhase;
  late: WalkPhase;
}

/** More walks at once hide more cache misses, but run further past the first failure. So the late phase has fewer. */
export function defaultTuning({ d, k, n }: Geometry): Tuning {
  // With two candidates, walks stay short until the first failure. A stuck one is then soon noticed, and cheap to
  // search.
  const isSudden = d * k === 2;
  const lanes = n < 32768 ? 8 : n < 2 ** 18 ? 16 : n < 2 ** 22 ? 32 : 64;
  // In a large table a survey costs less than the walks' last placements.
  const share = n < 2 ** 18 ? 1 / 16 : n < 2 ** 22 ? 1 / 32 : 1 / 64;
  const steps = isSudden ? Math.min(16 * Math.sqrt(n), n / 2) : Math.max(n * share, Math.min(n / 4, 2048));
  return {
    early: { lanes: 128, patience: isSudden || n < 2 ** 18 ? 0 : Math.floor(n / 2 ** 15) },
    late: { lanes, patience: Math.ceil(steps / lanes) },
  };
}

/**
 * Like a `Filler`, but it gives all the rejections that it found, which may be more than were wanted. They are in the
 * kernel's own array, which the next fill overwrites.
 */
export function rejectionFinder(
  geometry: Geometry,
  load: Loader,
  { early, late }: Tuning = defaultTuning(geometry),
): (...call: Parameters<Filler>) => Int32Array {
  return (key, limit, wanted) => {
    const kernel = load(key, limit, wanted);
    kernel.beginWalks(limit);
    kernel.walk(limit, early.lanes, early.patience);
    kernel.walk(limit, late.lanes, late.patience);
    const count = kernel.finish(limit, wanted);
    return count === 0 ? NONE : kernelArray(kernel, kernel.rejected, count).sort();
  };
}

export function fastFiller(geometry: Geometry, load: Loader, tuning?: Tuning): Filler {
  const find = rejectionFinder(geometry, load, tuning);
  return (key, limit, wanted) => firstOf(find(key, limit, wanted), wanted);
}

export function firstOf(rejected: Int32Array, wanted: number): number[] {
  const first: number[] = [];
  for (let index = 0; index < Math.min(wanted, rejected.length); index++) first.push(rejected[index]);
  return first;
}
