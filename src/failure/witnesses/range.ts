// The sizes and rates for which the estimator works.
import type { Geometry } from "../../model/geometry.js";

/** A run of splitting takes some 30,000 fills, which is too many for a larger table. */
export const LARGEST_SPLIT = 4096;
/** Few runs of splitting are followed below DEEPEST, so no rate under FLOOR is reported. */
export const DEEPEST = 2 ** -70;
export const FLOOR = 2 ** -64;

export type StashedTable = Geometry & { stash: number };

/** The splitting knows nothing of churn. */
export function canSplit({ n, churn }: Geometry & { churn?: number }): boolean {
  return n <= LARGEST_SPLIT && !churn;
}
