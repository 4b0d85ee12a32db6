// The rate of a table whose inserts give up: that of their hazard, plus that of the witnesses, which no insert could place.
import { equivalentSum } from "../../hazard/churn.js";
import { Hazards } from "../../hazard/rate.js";
import { HUGE_HAZARD } from "../../hazard/repeat.js";
import { idealTwin, probedGeometry } from "../../hazard/scope.js";
import { Repeats } from "../../rare/interval.js";
import { Tally } from "../../run/tally.js";
import type { Rate } from "../../stats/intervals.js";
import { fingerprintWitnesses } from "../../theory/fingerprint-witnesses.js";
import { MOST_UNKNOWN } from "./estimates.js";
import { FORMULA_MARGIN, formulaOf } from "./formula.js";
import type { HazardRepeat } from "./hazard-trial.js";
import type { FailureGoal } from "./trial.js";

/** In fewer slots, a rate with a stash is too far overstated to be more than an upper end. */
const FEWEST_WITH_STASH = 16_000;

function ofFingerprints(goal: FailureGoal, stash: number): number {
  return goal.fingerprint === undefined ? 0 : fingerprintWitnesses({ ...goal, stash });
}

/** The witnesses that are not sampled: large ones, and those of a fingerprint. */
export function calculatedPart(goal: FailureGoal): number {
  return formulaOf(idealTwin(goal)) - Math.expm1(-ofFingerprints(goal, goal.stash));
}

export class HazardTally extends Tally<FailureGoal, HazardRepeat> {
  private readonly hazards = new Hazards();
  private readonly planted = new Repeats();
  /** A fingerprint's witnesses that would each take a place in the stash. Calculated at the first repeat that needs them. */
  private singleFingerprints: number | undefined;

  get rate(): Rate {
    return this.rateFor(this.trials);
  }

  /** With the interval that so many repeats like these would give. */
  rateFor(count: number): Rate {
    const { goal, planted } = this;
    // A long life meets as many tables as it has turnovers. A stash overflows within one.
    const averaged = (goal.n / probedGeometry(goal).n) * (goal.stash > 0 ? 1 : Math.max(1, goal.churn ?? 0));
    const { rate, low, high } = this.hazards.rate({ stash: goal.stash, averaged }, count);
    const calculated = calculatedPart(goal);
    const witnesses = planted.mean + calculated;
    const upperEnd = high + planted.interval[1] + FORMULA_MARGIN * calculated;
    // Each item that goes to the stash makes room, so the count is less spread than Poisson's, above all in a small table.
    if (rate !== undefined && (goal.stash === 0 || (goal.n >= FEWEST_WITH_STASH && !goal.churn)))
      return { rate: rate + witnesses, ...(goal.stash === 0 && { low }), high: upperEnd };
    return {
      ...(high <= MOST_UNKNOWN * witnesses && !(goal.churn && goal.stash) && { rate: witnesses }),
      high: upperEnd,
    };
  }

  protected count({ small, single, hazards, busiest }: HazardRepeat): void {
    const { stash, churn = 0 } = this.goal;
    this.planted.add(small, 0);
    if (single !== undefined) this.singleFingerprints ??= ofFingerprints(this.goal, 0);
    const inStash = (single ?? 0) + (this.singleFingerprints ?? 0);
    const sums = hazards.map((sum, rung) => {
      const life = Math.min(HUGE_HAZARD, Math.abs(sum) + inStash);
      if (!busiest || life === HUGE_HAZARD) return Math.sign(sum) * life;
      // The fill and one turnover have no more than this share of a life's witnesses.
      return Math.sign(sum) * equivalentSum(life, Math.abs(busiest[rung]) + inStash * Math.min(1, 2 / churn), stash);
    });
    this.hazards.add(sums);
  }
}
