import type { Strategy } from "../../engine/strategies.js";
import type { VariantName } from "../../model/shape.js";
import type { Setup } from "../../request/series.js";
import type { Tally } from "../../run/tally.js";
import { lazyRows, type Row } from "../table.js";

export type SetupCells = {
  variant: VariantName;
  d: number;
  k: number;
  t: number;
  n: number;
  seed: string;
  strategy: Strategy;
  max_kicks: number | null;
  max_probes: number | null;
  stash: number;
};

export function setupCells({ variant, d, k, t, n, seed, strategy, maxKicks, maxProbes, stash }: Setup): SetupCells {
  return { variant, d, k, t, n, seed, strategy, max_kicks: maxKicks, max_probes: maxProbes, stash };
}

/** A row for each trial that the tallies kept. `cells` gives the part that follows the settings. */
export function perTrialRows(tallies: Tally[], cells: (tally: Tally, trial: number) => Row): Iterable<Row> {
  return lazyRows(function* () {
    for (const tally of tallies) {
      for (let trial = 0; trial < tally.values.length; trial++) {
        if (trial in tally.values) yield Object.assign(setupCells(tally.goal), { trial }, cells(tally, trial));
      }
    }
  });
}
