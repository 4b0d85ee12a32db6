import { fillsInBulk } from "../../model/strategies.js";
import { COST_DEFAULTS, DEFAULT_WINDOW, type Flags } from "../../request/flags.js";
import { parseLoads } from "../../request/loads.js";
import { parseFraction } from "../../request/numbers.js";
import { parseGoals } from "../../request/setups.js";
import { fillingWork } from "../../simulation/engine/work.js";
import { UsageError } from "../../support/errors.js";
import type { Study } from "../question.js";
import { COLUMNS, costNotes, costRow, trialTable } from "./rows.js";
import { CostTally } from "./tally.js";
import { type CostSeries, windowAround } from "./windows.js";

function parseWindow(text: string | undefined): CostSeries["window"] {
  if (text === undefined) return DEFAULT_WINDOW;
  return text.trim().toLowerCase() === "all" ? "all" : parseFraction("--window", text);
}

export const STUDY: Study = {
  goals(flags: Flags<"load" | "window">, notify) {
    const window = parseWindow(flags.window);
    const shareAt = (load: number): number =>
      window === "all" ? load : Math.min(1, load + window) - Math.max(0, load - window);
    const margin = window === "all" ? DEFAULT_WINDOW : window;
    const loadsOf = parseLoads(flags.load, margin, shareAt, "give fewer loads, or a narrower --window");
    return parseGoals({ ...COST_DEFAULTS, ...flags }, notify, (setup) => {
      if (fillsInBulk(setup.strategy))
        throw new UsageError("--strategy exact fills in bulk and has no cost for one item; use bfs or random-walk");
      return loadsOf(setup).map((load) => ({ kind: "cost", load, window }));
    });
  },
  measures: {
    cost: {
      trial: "insertCost",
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
