import { fillingWork } from "../../engine/work.js";
import { COST_DEFAULTS, DEFAULT_WINDOW, type Flags } from "../../request/flags.js";
import { parseLoads } from "../../request/loads.js";
import { parseFraction } from "../../request/numbers.js";
import { parseGoals } from "../../request/setups.js";
import type { Study } from "../question.js";
import { COLUMNS, costNotes, costRow, trialTable } from "./rows.js";
import { CostTally } from "./tally.js";
import { type CostSeries, windowAround } from "./windows.js";

export const STUDY: Study = {
  goals(flags: Flags<"load" | "window">, notify) {
    const window = flags.window === undefined ? DEFAULT_WINDOW : parseFraction("--window", flags.window);
    const loadsOf = parseLoads(flags.load, window);
    return parseGoals({ ...COST_DEFAULTS, ...flags }, notify, (setup) =>
      loadsOf(setup).map((load) => ({ kind: "cost", load, window })),
    );
  },
  measures: {
    cost: {
      trials: new URL("./trial.js", import.meta.url),
      sharesStashes: false,
      work: (series: CostSeries) => fillingWork(series, windowAround(series.load, series.window, series.n).to),
      tally: (goal: CostTally["goal"]) => new CostTally(goal),
    },
  },
  columns: COLUMNS,
  summarize: (tallies: CostTally[]) => ({ columns: COLUMNS, rows: tallies.map(costRow), notes: costNotes(tallies) }),
  perTrial: trialTable,
  trialNotes: costNotes,
};
