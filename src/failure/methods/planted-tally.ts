// Turns the repeats of `rare` and `formula` into a rate, for inserts that never give up. Planting samples the small
// witnesses. Splitting samples the large ones, and whatever it did not see is calculated, or else unknown.

import type { RateRange } from "../../math/stats/intervals.js";
import { isGraph } from "../../model/geometry.js";
import { significant } from "../../results/rows/cells.js";
import { type Estimate, MINOR_SHARE } from "../witnesses/estimate.js";
import { Repeats } from "../witnesses/interval.js";
import { canSplit } from "../witnesses/range.js";
import { boundOf } from "./bound.js";
import { formulaOf } from "./large-witnesses.js";
import { type Rate, type RateGoal, RateTally, type TrialParts } from "./method.js";
import { calculatedPart, MOST_UNKNOWN, OUTDATED, reported, sumOfParts } from "./parts.js";

/** A repeat of `formula` has only its small part. */
export type Repeat = Pick<Estimate, "small"> & Partial<Estimate>;

/** Whether there are too few items for any witness. The smallest fills one bucket, or d if the buckets must differ. */
function alwaysFits({ d, k, items, stash, hashing }: RateGoal): boolean {
  return items <= stash + k * (hashing ? d : 1);
}

abstract class PlantedTally extends RateTally<Repeat> {
  protected readonly sampled = new Repeats();
  /** The same repeats, with their unsampled parts added. */
  protected readonly whole = new Repeats();

  /** The rate that stands in for the large witnesses that a repeat did not sample. */
  protected abstract unsampledIn(repeat: Repeat): number;

  partsOf(repeat: Repeat): TrialParts {
    const unsampled = this.unsampledIn(repeat);
    const estimate = significant(repeat.small + (repeat.large ?? 0) + unsampled, 8);
    return { estimate, small_witnesses: repeat.small, unsampled };
  }

  protected count(repeat: Repeat): void {
    const { small, large = 0 } = repeat;
    this.sampled.add(small, large);
    this.whole.add(small, large + this.unsampledIn(repeat));
  }

  /** Lowers a range to the proved bound, which no calculated part may exceed. */
  protected cut({ value, low, high }: RateRange): RateRange {
    const most = boundOf(this.goal) ?? 1;
    return { value: value && Math.min(value, most), low: low && Math.min(low, most), high: Math.min(high, most) };
  }

  protected rateOf(method: Rate["method"], range: RateRange, note: string | false): Rate {
    const { goal, trials } = this;
    const never = { value: 0, low: method === "formula" ? undefined : 0, high: 0, notes: note ? [note] : [] };
    return { method, trials, bound: boundOf(goal), ...(alwaysFits(goal) ? never : reported(range, [note])) };
  }
}

export class FormulaTally extends PlantedTally {
  get rate(): Rate {
    const { sampled, whole } = this;
    const unsampled = whole.mean - sampled.mean;
    const range = this.cut(sumOfParts({ value: sampled.mean, high: sampled.interval[1] }, calculatedPart(unsampled)));
    // Under churn a large witness comes and goes many times over, and the formula counts each time.
    if (!this.goal.churn || unsampled <= MOST_UNKNOWN * whole.mean)
      return this.rateOf("formula", range, "large witnesses are calculated, not proved, and the rate has no lower end");
    const note = "under churn the formula gives only an upper end for large witnesses; --method trials counts them";
    return this.rateOf("formula", { high: range.high }, note);
  }

  protected unsampledIn(): number {
    return formulaOf(this.goal);
  }
}

export class SplittingTally extends PlantedTally {
  /** Release eb2b1b1 scaled large tables from small ones, and missed witnesses of graphs. Only `merge` meets such goals. */
  private get isOutdated(): boolean {
    return !canSplit(this.goal) || (isGraph(this.goal) && this.goal.planting === undefined);
  }

  get rate(): Rate {
    const { goal, sampled, whole } = this;
    const [low, high] = sampled.interval;
    const seen = { value: sampled.mean, low, high };
    const unsampled = whole.mean - sampled.mean;
    // An unsampled part as small as this would be lost in the rounding of the rate.
    if (unsampled <= 1e-7 * sampled.mean) {
      return this.rateOf(canSplit(goal) ? "rare" : "scaled", seen, this.isOutdated && OUTDATED);
    }
    if (isGraph(goal)) {
      const unseen = { ...(unsampled <= MOST_UNKNOWN * whole.mean && { value: 0, low: 0 }), high: unsampled };
      const range = sumOfParts(seen, unseen);
      const note = "the splitting died out, so large witnesses have only an upper end";
      return this.rateOf("rare", { ...range, high: this.cut(range).high }, note);
    }
    // The repeats also differ in what they did not see, so the interval is that of the whole.
    const range = sumOfParts({ ...seen, high: whole.interval[1] - unsampled }, calculatedPart(unsampled));
    const note = "the splitting died out, so large witnesses are calculated, and can be some bits too high";
    return this.rateOf("rare", this.cut(range), note);
  }

  /** The unsampled part is the formula's rate, or for a graph an upper end. */
  protected unsampledIn({ small, large = 0, unseen }: Repeat): number {
    const { goal } = this;
    if (large > 0 || unseen === 0 || this.isOutdated) return 0;
    if (isGraph(goal)) return unseen ?? 0;
    if (unseen !== undefined) return Math.min(unseen, formulaOf(goal));
    // A journal of version 2 does not say whether a run died out. A run is dropped on purpose only if its part is
    // minor, so any other is taken to have died.
    return formulaOf(goal) > small * MINOR_SHARE ? formulaOf(goal) : 0;
  }
}
