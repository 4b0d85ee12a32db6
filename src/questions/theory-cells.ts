// The limit and the lower bounds as cells, which stand alone or follow a simulated load.

import { hasLimit, limit } from "../math/theory/limit.js";
import { lowerBounds } from "../math/theory/lower-bound.js";
import type { Shape } from "../model/shape.js";
import { traitsOf } from "../model/variants.js";
import { decimals, significant } from "../results/rows/cells.js";
import { FRACTION, type RowOf, SHARE } from "../results/rows/columns.js";
import { Calculation } from "../simulation/run/calculation.js";
import type { Runner } from "../simulation/run/runner.js";

export const LIMIT = {
  limit: { ...SHARE, label: "limit of the load as n → ∞" },
  limit_error: { ...FRACTION, spare: 4 },
} as const;
export const BOUNDS = {
  lower_bound: { ...SHARE, spare: 16, label: "lower bound on the load" },
  lower_bound_tight: { ...SHARE, spare: 5, label: "tight lower bound on the load" },
} as const;
/** The order of these columns after a simulated load. */
export const THEORY_CELLS = { ...LIMIT, ...BOUNDS } as const;

type TheoryCells = RowOf<typeof THEORY_CELLS>;

export const NO_THEORY: TheoryCells = { lower_bound: null, lower_bound_tight: null, limit: null, limit_error: null };

export function calculateTheory(shape: Shape): TheoryCells {
  if (!hasLimit(shape)) return NO_THEORY;
  const bounds = traitsOf(shape).theory && lowerBounds(shape);
  const { value, error } = limit(shape);
  return {
    lower_bound: decimals(bounds?.printed),
    lower_bound_tight: decimals(bounds?.tight),
    // The limit has two more places than are promised, so that rounding does not eat into the stated error.
    limit: decimals(value, 10),
    limit_error: significant(error, 2),
  };
}

const THEORY = new Calculation("theory", calculateTheory, {
  one: "calculating the limit and bounds",
  several: "limits and bounds",
});

export function theoryCells(shape: Shape): TheoryCells {
  return THEORY.of(shape);
}

export function prepareTheory(shapes: Shape[], runner: Runner): Promise<void> {
  return THEORY.prepare(shapes, runner);
}
