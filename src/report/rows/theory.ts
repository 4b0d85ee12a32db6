import type { Shape } from "../../model/shape.js";
import { limit } from "../../theory/limit.js";
import { lowerBounds } from "../../theory/lower-bound.js";
import { decimals, significant, type Table } from "../table.js";

export type TheoryCells = {
  lower_bound: number | null;
  lower_bound_tight: number | null;
  limit: number | null;
  limit_error: number | null;
};

export const NO_THEORY: TheoryCells = { lower_bound: null, lower_bound_tight: null, limit: null, limit_error: null };

export function theoryCells(shape: Shape): TheoryCells {
  const bounds = lowerBounds(shape);
  const { value, error } = limit(shape);
  return {
    lower_bound: decimals(bounds?.printed),
    lower_bound_tight: decimals(bounds?.tight),
    // Two more places than are promised, so that rounding does not eat into the stated error.
    limit: decimals(value, 10),
    limit_error: significant(error, 2),
  };
}

export function theoryTable(shapes: Shape[]): Table {
  return {
    columns: ["variant", "d", "k", "t", ...Object.keys(NO_THEORY)],
    rows: shapes.map((shape) => ({ ...shape, t: shape.t === Infinity ? "n" : shape.t, ...theoryCells(shape) })),
  };
}
