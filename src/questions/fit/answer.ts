import { fitRows, withEnoughPoints } from "../../curves/fits.js";
import { CURVE_COLUMNS, curveTable, FIT_COLUMNS, fitNotes, fitTable } from "../../curves/rows.js";
import { UsageError } from "../../model/errors.js";
import type { Layout } from "../../read/layout.js";
import { sourceName } from "../../read/source.js";
import { MIN_POINTS } from "../../stats/curve.js";
import type { Inquiry } from "../question.js";

export const LAYOUTS: Layout[] = [
  { command: "fit", columns: FIT_COLUMNS, marks: ["a", "b", "c"], rank: -3, required: [] },
  { command: "fit", columns: CURVE_COLUMNS, marks: ["fit"], rank: -5, required: ["t", "fit"] },
];

/** The column that is fitted, by the command that wrote the results. */
const FITTED: Record<string, string> = { sweep: "load_mean", theory: "limit" };

export const inquire: Inquiry =
  ({ curve }: { curve?: boolean }, [path]) =>
  async ({ read }) => {
    const { command, rows } = await read(path);
    if (!FITTED[command]) {
      throw new UsageError(
        `${sourceName(path)} has no load_mean to fit; give the results of sweep, threshold or theory`,
      );
    }
    const all = fitRows(rows, FITTED[command]);
    const fits = withEnoughPoints(all);
    if (fits.length === 0) {
      throw new UsageError(
        `${sourceName(path)} has fewer than ${MIN_POINTS} page sizes for every variant, d and k; sweep more, as with --t 2..16`,
      );
    }
    return { ...(curve ? curveTable(fits) : fitTable(fits)), notes: fitNotes(all) };
  };
