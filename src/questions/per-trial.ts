import { lazyRows, type Row } from "../results/rows/output-table.js";
import { setupCells } from "../results/rows/setting-columns.js";
import type { Tally } from "../simulation/run/tally.js";

/** Makes a row for each trial that the tallies kept. `cells` gives the cells that are not settings. */
export function perTrialRows<Some extends Tally>(
  tallies: Some[],
  cells: (value: NonNullable<Some["values"]>[number], goal: Some["goal"]) => Row,
): Iterable<Row> {
  return lazyRows(function* () {
    for (const { goal, values = [] } of tallies) {
      const settings = setupCells(goal);
      for (let trial = 0; trial < values.length; trial++) {
        if (trial in values) yield Object.assign({}, settings, cells(values[trial], goal), { trial });
      }
    }
  });
}
