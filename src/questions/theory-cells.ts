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

/** A limit can take seconds to sample, so a shape says which of its cells are needed. */
type AskedShape = Shape & { needsLimit: boolean; needsBounds: boolean };

function asked(shape: Shape, columns: string[] | undefined): AskedShape {
  const needs = (some: object): boolean => !columns || columns.some((name) => name in some);
  return { ...shape, needsLimit: needs(LIMIT), needsBounds: needs(BOUNDS) };
}

export function calculateTheory({ needsLimit, needsBounds, ...shape }: AskedShape): TheoryCells {
  if (!hasLimit(shape)) return NO_THEORY;
  const bounds = needsBounds && traitsOf(shape).theory ? lowerBounds(shape) : undefined;
  const found = needsLimit ? limit(shape) : undefined;
  return {
    lower_bound: decimals(bounds?.printed),
    lower_bound_tight: decimals(bounds?.tight),
    // The limit has two more places than are promised, so that rounding does not eat into the stated error.
    limit: decimals(found?.value, 10),
    limit_error: found ? significant(found.error, 2) : null,
  };
}

const THEORY = new Calculation("theory", calculateTheory, {
  one: "calculating the limit and bounds",
  several: "limits and bounds",
});

/** If `columns` are given, the cells of all others are empty. */
export function theoryCells(shape: Shape, columns?: string[]): TheoryCells {
  return THEORY.of(asked(shape, columns));
}

export function prepareTheory(shapes: Shape[], runner: Runner, columns?: string[]): Promise<void> {
  const wanted = shapes.map((shape) => asked(shape, columns));
  return THEORY.prepare(
    wanted.filter(({ needsLimit, needsBounds }) => needsLimit || needsBounds),
    runner,
  );
}
