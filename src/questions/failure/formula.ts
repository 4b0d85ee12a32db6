// The calculated rate of a row's large witnesses.
import type { Churned } from "../../model/churn.js";
import { Planter } from "../../rare/planting.js";
import { Calculation } from "../../run/calculation.js";
import type { Runner } from "../../run/runner.js";
import { roundedUp } from "../../table/cells.js";
import { type FilledTable, largeWitnessRate } from "../../theory/formula/large-witness.js";
import { overLife } from "../../theory/life.js";
import { boundOf, type Loaded } from "./bounds.js";

/** An upper end takes so many times the formula, which has not been seen to be too low by half. */
export const FORMULA_MARGIN = 2;

export function calculateFormula(table: FilledTable & Churned): number {
  const { nextSize } = new Planter(table);
  const rate = overLife(table, (items) => largeWitnessRate({ ...table, items }, nextSize), nextSize);
  // Later digits are those of the solvers.
  return roundedUp(rate, 4);
}

const FORMULAS = new Calculation(calculateFormula, import.meta.url, {
  one: "calculating the formula",
  several: "formulas",
});

function tableOf({ variant, d, k, t, n, hashing, items, stash, churn }: Loaded): FilledTable & Churned {
  return { variant, d, k, t, n, hashing, items, stash, churn };
}

/** It is cut to the proved bound, where there is one. */
export function formulaOf(loaded: Loaded): number {
  return Math.min(FORMULAS.of(tableOf(loaded)), boundOf(loaded) ?? 1);
}

export function prepareFormulas(all: Loaded[], runner: Runner): Promise<void> {
  return FORMULAS.prepare(all.map(tableOf), runner);
}
