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
  // Later digits are those of the solvers.
  return roundedUp(rate, 4);
}

const FORMULAS = new Calculation("formula", calculateFormula, {
  one: "calculating the formula",
  several: "formulas",
});

/** With random buckets, and nothing that theory does not read. */
export function geometryOf({ variant, d, k, t, n, hashing, items, stash, churn }: LoadedTable): LoadedGeometry {
  return { variant, d, k, t, n, hashing, items, stash, churn };
}

/** It is cut to the proved bound, where there is one. */
export function formulaOf(table: LoadedTable): number {
  return Math.min(FORMULAS.of(geometryOf(table)), boundOf(table) ?? 1);
}

export async function prepareFormulas(tables: LoadedTable[], runner: Runner): Promise<void> {
  await prepareBounds(tables, runner);
  await FORMULAS.prepare(tables.map(geometryOf), runner);
}

/** For a search, which has no time for the bound. */
export function uncutFormula(table: LoadedTable, runner: Runner): Promise<number> {
  return FORMULAS.on(runner, geometryOf(table));
}
