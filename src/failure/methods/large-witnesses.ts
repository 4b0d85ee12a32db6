// The calculated rate of a table's large witnesses.

import { largeWitnessRate } from "../../math/theory/formula/large-witness.js";
import { overLife } from "../../math/theory/life.js";
import type { LoadedGeometry, LoadedTable } from "../../model/geometry.js";
import { roundedUp } from "../../results/rows/cells.js";
import { Calculation } from "../../simulation/run/calculation.js";
import type { Runner } from "../../simulation/run/runner.js";
import { Planter } from "../witnesses/planting.js";
import { boundOf, prepareBounds } from "./bound.js";

export function calculateFormula(table: LoadedGeometry): number {
  const { nextSize } = new Planter(table);
  const rate = overLife(table, (items) => largeWitnessRate({ ...table, items }, nextSize), nextSize);
  // The digits after the fourth would only show the solvers' noise.
  return roundedUp(rate, 4);
}

const FORMULAS = new Calculation("formula", calculateFormula, {
  one: "calculating the formula",
  several: "formulas",
});

/** The settings that theory reads. The fingerprint is left out, so the buckets count as random. */
export function geometryOf({ variant, d, k, t, n, hashing, items, stash, churn }: LoadedTable): LoadedGeometry {
  return { variant, d, k, t, n, hashing, items, stash, churn };
}

/** The formula's rate, or the proved bound if there is one and it is lower. */
export function formulaOf(table: LoadedTable): number {
  return Math.min(FORMULAS.of(geometryOf(table)), boundOf(table) ?? 1);
}

export async function prepareFormulas(tables: LoadedTable[], runner: Runner): Promise<void> {
  await prepareBounds(tables, runner);
  await FORMULAS.prepare(tables.map(geometryOf), runner);
}

/** The formula's rate without the bound, which would be too slow for a search. */
export function uncutFormula(table: LoadedTable, runner: Runner): Promise<number> {
  return FORMULAS.on(runner, geometryOf(table));
}
