import { ALL_PAGES, type Flags } from "../../request/flags.js";
import { parseShapes } from "../../request/grid.js";
import { columnsWanted } from "../../request/lists.js";
import type { CheckedCall, DirectCommand } from "../question.js";
import { prepareTheory, theoryCells } from "../theory-cells.js";
import { COLUMNS } from "./rows.js";

export const checkCall: DirectCommand = (flags: Flags<"columns"> & { plot?: unknown }, _files, notify) => {
  const columns = columnsWanted(flags);
  const shapes = parseShapes({ ...ALL_PAGES, ...flags }, notify);
  const answer: CheckedCall["answer"] = async ({ runner }) => {
    await prepareTheory(shapes, runner, columns);
    const rows = shapes.map((shape) => ({
      ...shape,
      t: shape.t === Infinity ? "n" : shape.t,
      ...theoryCells(shape, columns),
    }));
    return { columns: COLUMNS, rows };
  };
  return { columns: COLUMNS, answer };
};
