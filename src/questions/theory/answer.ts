import { ALL_PAGES, type Flags } from "../../request/flags.js";
import { parseShapes } from "../../request/grid.js";
import type { Inquiry } from "../question.js";
import { COLUMNS, theoryCells } from "./rows.js";

export const inquire: Inquiry = (flags: Flags, _files, notify) => {
  const shapes = parseShapes({ ...ALL_PAGES, ...flags }, notify);
  return async () => ({
    columns: COLUMNS,
    rows: shapes.map((shape) => ({ ...shape, t: shape.t === Infinity ? "n" : shape.t, ...theoryCells(shape) })),
  });
};
