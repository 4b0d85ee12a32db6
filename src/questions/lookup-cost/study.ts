import { itemsAt } from "../../model/geometry.js";
import { COST_DEFAULTS, DEFAULT_WINDOW, type Flags } from "../../request/flags.js";
import { parseLoads } from "../../request/loads.js";
import { parseGoals } from "../../request/setups.js";
import { fillingWork } from "../../simulation/engine/work.js";
import type { Study } from "../question.js";
import { byTable, reachNotes } from "../reach.js";
import { COLUMNS, LookupTally, lookupRow, trialTable } from "./rows.js";
import type { LookupSeries } from "./trial.js";

function notesOn(tallies: LookupTally[]): string[] {
  return byTable(tallies).flatMap(reachNotes);
}

export const STUDY: Study = {
  goals(flags: Flags<"load">, notify) {
    // The default loads are those of insert-cost, so that the two tables join. Each look-up reads the whole table.
    const loadsOf = parseLoads(flags.load, DEFAULT_WINDOW, (load) => load, "give fewer loads");
    return parseGoals({ ...COST_DEFAULTS, ...flags }, notify, (setup) =>
      loadsOf(setup).map((load) => ({ kind: "lookup", load })),
    );
  },
  measures: {
    lookup: {
      trial: "lookupCost",
      sharesStashes: false,
      work: (series: LookupSeries) => fillingWork(series, itemsAt(series.load, series.n)),
      tally: (goal: LookupTally["goal"]) => new LookupTally(goal),
    },
  },
  columns: COLUMNS,
  summarize: (tallies: LookupTally[]) => ({ columns: COLUMNS, rows: tallies.map(lookupRow), notes: notesOn(tallies) }),
  perTrial: trialTable,
  trialNotes: notesOn,
};
