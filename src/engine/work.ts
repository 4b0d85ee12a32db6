import type { Setup } from "../model/settings.js";
import { isWalk } from "./strategies.js";

/**
 * Roughly how long it takes to insert so many items, in the time that the exact filler spends on one slot of a full
 * table. It sizes blocks and weighs the time left, and never enters a result.
 */
export function fillingWork({ d, k, n, strategy, maxKicks, maxProbes }: Setup, items = n): number {
  const load = Math.min(1, items / n);
  const width = Math.max(1, Math.sqrt((d * k) / 4));
  if (strategy === "exact" || isWalk(strategy) || d * k === 2) return n * load * width;
  // Searches grow long only near the threshold, and there a limit cuts them short.
  const longest = Math.min(n, maxProbes ?? n, (d * k) ** ((maxKicks ?? Infinity) + 1), 4 / (1 - load) ** 2);
  return n * load * width * Math.max(1, longest ** 0.5 / 12);
}
