// Sizing for inserts that never give up: with the formula, or with the estimator of rare failures.
import { largest, sum } from "../../model/collections.js";
import { isGraph } from "../../model/geometry.js";
import type { Goal } from "../../run/series.js";
import { type Measure, Tally } from "../../run/tally.js";
import { MEASURES } from "../failure/methods.js";
import type { Descent } from "./pilot-trial.js";
import type { Request } from "./scale.js";
import type { Method } from "./search.js";
import type { byFormula, byPilot, LargeRates } from "./solve.js";

export const SOLVE = new URL("./solve.js", import.meta.url);
export const REPEATS = { pilot: 6, confirming: 20 };
/** A pilot's runs go on until their rate is below the target by this factor, which leaves room for their noise. */
const PILOT_DEPTH = 16;
/** A pilot speaks for tables whose size is within this share of its own. The formula carries its rates further. */
const PILOT_REACH = { graph: 0.03, other: 0.08 };

class DescentTally extends Tally<Goal, Descent> {
  override values: Descent[] = [];

  protected count(): void {}
}

const DESCENTS: Measure = {
  ...MEASURES.rare,
  trials: new URL("./pilot-trial.js", import.meta.url),
  tally: (goal) => new DescentTally(goal),
};

/** `most` is the most items that could fit, where each descent starts. */
function meanOf(descents: Descent[], n: number, most: number): LargeRates {
  const length = largest(descents.map(({ rates }) => rates.length));
  const meanAt = (index: number): number => sum(descents.map(({ rates }) => rates[index] ?? 0)) / descents.length;
  return {
    n,
    first: most + 1 - length,
    rates: Array.from({ length }, (_, index) => meanAt(index)).reverse(),
    repeats: descents.length,
    deaths: descents.filter(({ died }) => died).map(({ rates }) => most + 1 - rates.length),
  };
}

export function estimating(request: Request, repeats: number): Method {
  const pilot: Method["pilot"] = async ({ items: _, ...table }, runner) => {
    const goal = { ...table, kind: "pilot", floor: request.target / PILOT_DEPTH, trials: REPEATS.pilot };
    const [{ values }] = await runner.tallies<DescentTally>([goal], DESCENTS, "repeats to search");
    const rates = meanOf(values, table.n, table.n + table.stash);
    return {
      choose: async (target) =>
        (await runner.compute<typeof byPilot>("searching", SOLVE, "byPilot", [[request, rates, target, repeats]]))[0],
      speaksFor: ({ n }) => Math.abs(n / table.n - 1) <= PILOT_REACH[isGraph(table) ? "graph" : "other"],
    };
  };
  return { kind: "rare", trials: repeats, pilot, pilots: { usual: 1, most: 6, share: REPEATS.pilot / repeats } };
}

/** The formula is its own pilot, and `first` is its choice for the request's target. */
export function calculating(request: Request, repeats: number, first: number): Method {
  const pilot: Method["pilot"] = async (_table, runner) => ({
    choose: async (target) =>
      target === request.target
        ? first
        : (await runner.compute<typeof byFormula>("searching", SOLVE, "byFormula", [[request, target]]))[0],
    speaksFor: () => true,
  });
  return { kind: "formula", trials: repeats, pilot, pilots: { usual: 0, most: 1, share: 0 } };
}
