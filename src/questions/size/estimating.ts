// Sizing with the estimator of rare failures.
import { largest, sum } from "../../model/collections.js";
import { standInFor } from "../../rare/scaling.js";
import type { Runner } from "../../run/runner.js";
import type { Goal } from "../../run/series.js";
import { type Measure, Tally } from "../../run/tally.js";
import type { Loaded } from "../failure/bounds.js";
import { MEASURES } from "../failure/methods.js";
import type { Request } from "./scale.js";
import type { Method, Pilot } from "./search.js";
import type { byCurve } from "./solve.js";

export const SOLVE = new URL("./solve.js", import.meta.url);
const REPEATS = { scout: 2, pilot: 6, confirming: 20 };

class CurveTally extends Tally<Goal, number[]> {
  override values: number[][] = [];

  protected count(): void {}
}

const CURVES: Measure = {
  ...MEASURES.rare,
  trials: new URL("./pilot-trial.js", import.meta.url),
  tally: (goal) => new CurveTally(goal),
};

export function estimating(request: Request, trials: number | undefined, runner: Runner): Method {
  const repeats = trials ?? REPEATS.confirming;
  let pilots = 0;
  const pilot = async ({ items: _, ...table }: Loaded): Promise<Pilot> => {
    const standIn = standInFor(table);
    // Where the size to run on is still a guess, a rough look comes first.
    const isScout = pilots++ === 0 && request.items !== undefined && standIn === table;
    const count = isScout ? REPEATS.scout : REPEATS.pilot;
    const goal = { ...standIn, kind: "curve", floor: request.target / 16, trials: count };
    const [{ values }] = await runner.tallies<CurveTally>([goal], CURVES, "repeats to search");
    const length = largest(values.map((rates) => rates.length));
    const rates = Array.from({ length }, (_, index) => sum(values.map((each) => each[index] ?? 0)) / count).reverse();
    const curve = { n: standIn.n, first: standIn.n + standIn.stash + 1 - length, rates, repeats: count };
    return {
      choose: async (target) =>
        (await runner.compute<typeof byCurve>("searching", SOLVE, "byCurve", [[request, curve, target, repeats]]))[0],
      speaksFor(other: Loaded): boolean {
        const { n, stash } = standInFor(other);
        return !isScout && stash === standIn.stash && Math.abs(n / standIn.n - 1) <= 0.03;
      },
    };
  };
  return { kind: "rare", trials: repeats, pilot };
}
