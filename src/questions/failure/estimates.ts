// From the repeats of `rare` and `formula` to a rate and its interval. What no repeat saw is calculated, or unknown.
import { isGraph } from "../../model/geometry.js";
import { type Estimate, MINOR_SHARE } from "../../rare/estimate.js";
import { Repeats } from "../../rare/interval.js";
import { canSplit } from "../../rare/range.js";
import { Tally } from "../../run/tally.js";
import type { Rate } from "../../stats/intervals.js";
import { boundOf } from "./bounds.js";
import { FORMULA_MARGIN, formulaOf } from "./formula.js";
import type { FailureGoal } from "./trial.js";

/** A repeat of `formula` has only its small part. */
export type Repeat = Pick<Estimate, "small"> & Partial<Estimate>;

/** With more than this share of it unknown, a rate is given by its upper end alone. */
export const MOST_UNKNOWN = 1 / 4;

/** Release eb2b1b1 scaled large tables from small ones, and missed witnesses of graphs. Only `merge` meets such goals. */
export function isOutdated(goal: FailureGoal): boolean {
  return goal.kind === "rare" && (!canSplit(goal) || (isGraph(goal) && goal.planting === undefined));
}

/** What stands in for the large witnesses that a repeat did not sample: the formula, or for a graph an upper end. */
export function unsampledPart(goal: FailureGoal, { small, large, unseen }: Repeat): number {
  if (large === undefined) return formulaOf(goal);
  if (large > 0 || unseen === 0 || isOutdated(goal)) return 0;
  if (isGraph(goal)) return unseen ?? 0;
  if (unseen !== undefined) return Math.min(unseen, formulaOf(goal));
  // A journal of version 2 does not say whether a run died out. Only with a minor part can it have lost the roulette.
  return formulaOf(goal) > small * MINOR_SHARE ? formulaOf(goal) : 0;
}

export class EstimateTally extends Tally<FailureGoal, Repeat> {
  private readonly sampled = new Repeats();
  /** The same with the unsampled parts. */
  private readonly whole = new Repeats();

  /** Whether any large part was not sampled, beyond the rounding of the rate. */
  get hasUnsampled(): boolean {
    return this.whole.mean > this.sampled.mean * (1 + 1e-7);
  }

  get rate(): Rate {
    const { sampled, whole } = this;
    const [low, high] = sampled.interval;
    if (this.goal.kind === "rare" && !this.hasUnsampled) return { rate: sampled.mean, low, high };

    const unsampled = whole.mean - sampled.mean;
    const cut = (value: number): number => Math.min(value, boundOf(this.goal) ?? 1);
    if (this.goal.kind === "formula") {
      // Under churn a large witness comes and goes many times over, and the formula counts each time.
      const isKnown = !this.goal.churn || unsampled <= MOST_UNKNOWN * whole.mean;
      return { ...(isKnown && { rate: cut(whole.mean) }), high: cut(high + FORMULA_MARGIN * unsampled) };
    }
    if (isGraph(this.goal)) {
      return {
        ...(unsampled <= MOST_UNKNOWN * whole.mean && { rate: sampled.mean, low }),
        high: cut(high + unsampled),
      };
    }
    const wholeHigh = whole.interval[1] + (FORMULA_MARGIN - 1) * unsampled;
    return { rate: cut(whole.mean), low: cut(low), high: cut(wholeHigh) };
  }

  protected count(repeat: Repeat): void {
    const { small, large = 0 } = repeat;
    this.sampled.add(small, large);
    this.whole.add(small, large + unsampledPart(this.goal, repeat));
  }
}
