// The method `formula` plants the small witnesses, and calculates the large ones. Its time does not grow with n.

import { whyNot } from "../../math/theory/scope.js";
import { isGraph, type LoadedGeometry, type LoadedTable } from "../../model/geometry.js";
import { configurationKey } from "../../model/keys.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { Calculation } from "../../simulation/run/calculation.js";
import type { Runner } from "../../simulation/run/runner.js";
import { LARGEST_WITH_REST, plantedRate } from "./formula-trial.js";
import { geometryOf, prepareFormulas, uncutFormula } from "./large-witnesses.js";
import type { PilotedMethod } from "./method.js";
import { CALCULATED_MARGIN, REPEAT_BYTES, USUAL_REPEATS } from "./parts.js";
import { FormulaTally } from "./planted-tally.js";

/** The measured work of one repeat of the planting, in a large table and in a small one. */
const PLANTING_WORK = { large: 1e5, small: 5e5 };
/** With the usual repeats, the upper end is about this many times the planted rate. */
const SMALL_MARGIN = 1.03;
/** If two planted rates differ by less than this share of the target, no load between them is planted. */
const PLANTING_PRECISION = 0.002;

/** One key serves all sizes, so that their estimates share their noise. */
export function plantOnce(table: LoadedGeometry & { seed: string }): number {
  return plantedRate(table, configurationKey(`planting-${table.seed}`, { ...table, t: 0, n: 0 }));
}

const PLANTINGS = new Calculation("plantForFormula", plantOnce, {
  one: "estimating small tables",
  several: "estimates",
});

/** The small witnesses of one search's tables. Their rate rises with the load, so few of them need be planted. */
export class SmallWitnesses {
  private readonly byLoad = new Map<number, number>();

  /** Whether the small witnesses fit in what is left of the target after the `large` ones. */
  async leaveRoom(table: LoadedTable, large: number, target: number, runner: Runner): Promise<boolean> {
    const [load, room] = [table.items / table.n, (target - large) / SMALL_MARGIN];
    if (!(room >= 0)) return false;
    const most = Math.min(...[...this.byLoad].map(([at, rate]) => (at >= load ? rate : Infinity)));
    const least = Math.max(0, ...[...this.byLoad].map(([at, rate]) => (at <= load ? rate : 0)));
    if (most <= room || least > room || most - least < PLANTING_PRECISION * target) return most <= room;
    const rate = await PLANTINGS.on(runner, { ...geometryOf(table), seed: table.seed });
    this.byLoad.set(load, rate);
    return rate <= room;
  }
}

export const FORMULA: PilotedMethod = {
  name: "formula",
  kind: "formula",
  mostSlots: MAX_CALCULATED_SLOTS,
  whyNot: (table) => whyNot("estimate", table) ?? (isGraph(table) ? "d=2 with k=1" : undefined),
  trialsFor: (_table, { trials }) => trials ?? USUAL_REPEATS,
  trial: "formula",
  sharesStashes: false,
  work: ({ n }) => PLANTING_WORK[n > LARGEST_WITH_REST ? "large" : "small"],
  bytes: () => REPEAT_BYTES,
  prepare: prepareFormulas,
  tally: (goal) => new FormulaTally(goal),
  pilot() {
    const small = new SmallWitnesses();
    return {
      expectsWithin: async (table, target, runner) =>
        small.leaveRoom(table, CALCULATED_MARGIN * (await uncutFormula(table, runner)), target, runner),
    };
  },
};
