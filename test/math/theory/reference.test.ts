import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { limit } from "../../../src/math/theory/limit.js";
import { lowerBounds } from "../../../src/math/theory/lower-bound.js";
import type { Shape, VariantName } from "../../../src/model/shape.js";

const rows = parse<Record<string, string>>(
  readFileSync(new URL("../../fixtures/reference-values.csv", import.meta.url)),
  {
    columns: true,
  },
);

const QUANTITIES: Record<string, (shape: Shape) => number | undefined> = {
  lower_bound: (shape) => lowerBounds(shape)?.printed,
  lower_bound_tight: (shape) => lowerBounds(shape)?.tight,
  limit: (shape) => limit(shape).value,
};

describe.each(Object.entries(QUANTITIES))("the reference values of %s", (quantity, compute) => {
  it.each(rows.filter((row) => row.quantity === quantity))("hold for $variant, d=$d, k=$k, t=$t", (row) => {
    const t = row.t === "n" ? Infinity : Number(row.t);
    const value = compute({ variant: row.variant as VariantName, d: Number(row.d), k: Number(row.k), t });
    expect(Math.abs(Number(value) - Number(row.value))).toBeLessThanOrEqual(Number(row.tolerance));
  });
});
