// From the tallies of a study to what its command prints.
import type { StudyCommand } from "../request/study.js";
import type { Tally } from "../run/tally.js";
import { type GroupFit, withEnoughPoints } from "./fits.js";
import type { Paper } from "./paper.js";
import type { ResultKind } from "./read/results.js";
import { COST_COLUMNS, costNotes, costRow, costTrialTable } from "./rows/cost.js";
import { FAILURE_COLUMNS, failureRow, failureTrialTable } from "./rows/failure.js";
import { fitNotes } from "./rows/fit.js";
import { loadTrialTable, SWEEP_COLUMNS, sweepRows, THRESHOLD_COLUMNS, thresholdRow } from "./rows/load.js";
import type { Row, Table } from "./table.js";

export interface Summary extends Table {
  rows: Row[];
  notes: string[];
  fits: GroupFit[];
}

interface Reporter {
  kind: ResultKind;
  columns: string[];
  summarize(tallies: Tally[], paper: Paper): Pick<Summary, "rows"> & Partial<Summary>;
  perTrial(tallies: Tally[]): Table;
}

function summarizeSweep(tallies: Tally[], paper: Paper): Pick<Summary, "rows" | "fits" | "notes"> {
  const { rows, fits } = sweepRows(tallies, paper);
  const fitted = withEnoughPoints(fits);
  const hint = `four or more page sizes, as in --t ${rows[0]?.k}..${Math.max(16, 4 * rows[0]?.k)}, also give a fitted curve`;
  return { rows, fits: fitted, notes: fitted.length > 0 || rows.length === 0 ? fitNotes(fitted, paper) : [hint] };
}

export const REPORTERS: Record<StudyCommand, Reporter> = {
  threshold: {
    kind: "load",
    columns: THRESHOLD_COLUMNS,
    summarize: (tallies) => ({ rows: tallies.map(thresholdRow) }),
    perTrial: loadTrialTable,
  },
  sweep: { kind: "load", columns: SWEEP_COLUMNS, summarize: summarizeSweep, perTrial: loadTrialTable },
  "insert-cost": {
    kind: "cost",
    columns: COST_COLUMNS,
    summarize: (tallies) => ({ rows: tallies.map(costRow), notes: costNotes(tallies) }),
    perTrial: costTrialTable,
  },
  failure: {
    kind: "failure",
    columns: FAILURE_COLUMNS,
    summarize: (tallies) => ({ rows: tallies.map(failureRow) }),
    perTrial: failureTrialTable,
  },
};

export function summarize(command: StudyCommand, tallies: Tally[], paper: Paper): Summary {
  const { columns, summarize: rowsOf } = REPORTERS[command];
  return { columns, notes: [], fits: [], ...rowsOf(tallies, paper) };
}
