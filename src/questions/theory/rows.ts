import type { Shape } from "../../model/shape.js";
import type { Layout } from "../../results/read/layout.js";
import type { RowOf } from "../../results/rows/columns.js";
import { SETTING_COLUMNS } from "../../results/rows/setting-columns.js";
import { BOUNDS, LIMIT, type THEORY_CELLS } from "../theory-cells.js";

export type TheoryRow = Omit<Shape, "t"> & { t: number | "n" } & RowOf<typeof THEORY_CELLS, keyof typeof LIMIT>;

const { variant, d, k, t } = SETTING_COLUMNS;
export const COLUMNS = { variant, d, k, t, ...BOUNDS, ...LIMIT };

export const LAYOUTS: Layout[] = [
  { command: "theory", columns: COLUMNS, marks: ["limit"], rank: -4, required: ["t", "limit"] },
];
