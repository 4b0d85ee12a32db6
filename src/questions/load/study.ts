import { holds } from "../../math/theory/scope.js";
import { shapeOf } from "../../model/geometry.js";
import { ALL_PAGES, type Flags } from "../../request/flags.js";
import { parseFills } from "../../request/setups.js";
import { withEnoughPoints } from "../../results/curves/fits.js";
import { fitNotes, fitTable } from "../../results/curves/rows.js";
import type { CountTally } from "../../simulation/run/tally.js";
import { FILL } from "../fills.js";
import type { Study } from "../question.js";
import { prepareTheory } from "../theory-cells.js";
import { SWEEP_COLUMNS, sweepRows, THRESHOLD_COLUMNS, thresholdRow, trialTable } from "./rows.js";

export const THRESHOLD: Study = {
  goals: (flags: Flags, notify) => parseFills(flags, notify),
  measures: { fill: FILL },
  columns: THRESHOLD_COLUMNS,
  prepare: (goals, runner, columns) =>
    prepareTheory(goals.filter((goal) => holds("limit", goal)).map(shapeOf), runner, columns),
  summarize: (tallies: CountTally[], columns) => ({
    columns: THRESHOLD_COLUMNS,
    rows: tallies.map((tally) => thresholdRow(tally, columns)),
  }),
  perTrial: trialTable,
};

export const SWEEP: Study = {
  ...THRESHOLD,
  goals: (flags, notify) => THRESHOLD.goals({ ...ALL_PAGES, ...flags }, notify),
  columns: SWEEP_COLUMNS,
  summarize(tallies: CountTally[], columns) {
    const { rows, fits } = sweepRows(tallies, columns);
    const fitted = withEnoughPoints(fits);
    const hint = `four or more page sizes, as in --t ${rows[0]?.k}..${Math.max(16, 4 * rows[0]?.k)}, also give a fitted curve`;
    const notes = fitted.length > 0 || rows.length === 0 ? fitNotes(fitted) : [hint];
    return { columns: SWEEP_COLUMNS, rows, notes, extras: { fitOut: fitTable(fitted) } };
  },
};
