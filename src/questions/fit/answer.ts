import { MIN_POINTS } from "../../math/stats/curve.js";
import type { Flags } from "../../request/flags.js";
import { fitRows, withEnoughPoints } from "../../results/curves/fits.js";
import { CURVE_COLUMNS, curveTable, FIT_COLUMNS, fitNotes, fitTable } from "../../results/curves/rows.js";
import type { Layout, Results } from "../../results/read/layout.js";
import { sourceName } from "../../results/read/source.js";
import { groupBy } from "../../support/collections.js";
import { UsageError } from "../../support/errors.js";
import type { DirectCommand } from "../question.js";

export const LAYOUTS: Layout[] = [
  { command: "fit", columns: FIT_COLUMNS, marks: ["a", "b", "c"], rank: -3, required: [] },
  { command: "fit", columns: CURVE_COLUMNS, marks: ["fit"], rank: -5, required: ["t", "fit"] },
];

/** The column that is fitted, by the command that wrote the results. */
const FITTED: Record<string, string> = { sweep: "load_mean", theory: "limit" };

export const checkCall: DirectCommand = ({ curve }: Flags & { curve?: boolean }, paths) => ({
  columns: curve ? CURVE_COLUMNS : FIT_COLUMNS,
  async answer({ read }) {
    const results: Results[] = [];
    for (const path of paths) {
      results.push(await read(path));
      if (FITTED[results[results.length - 1].command]) continue;
      throw new UsageError(
        `${sourceName(path)} has no load_mean to fit; give the results of sweep, threshold or theory`,
      );
    }
    const all = groupBy(results, ({ command }) => command).flatMap((alike) =>
      fitRows(
        alike.flatMap(({ rows }) => rows),
        FITTED[alike[0].command],
      ),
    );
    const fits = withEnoughPoints(all);
    if (fits.length === 0) {
      throw new UsageError(
        `${paths.map(sourceName).join(" with ")} has fewer than ${MIN_POINTS} page sizes for every variant, d and k; sweep more, as with --t 2..16`,
      );
    }
    return { ...(curve ? curveTable(fits) : fitTable(fits)), notes: fitNotes(all) };
  },
});
