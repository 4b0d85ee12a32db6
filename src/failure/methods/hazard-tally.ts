// Turns the repeats of the hazard into a rate. It adds the rate of giving up to that of the witnesses, which no insert
// could place.

import type { RateRange } from "../../math/stats/intervals.js";
import { fingerprintWitnesses } from "../../math/theory/fingerprint-witnesses.js";
import { poissonTail } from "../../math/theory/poisson.js";
import type { LoadedTable } from "../../model/geometry.js";
import { isWalk } from "../../model/strategies.js";
import { significant } from "../../results/rows/cells.js";
import { counted, percent } from "../../support/wording.js";
import { equivalentSum } from "../hazard/churn.js";
import { Hazards } from "../hazard/rate.js";
import { HUGE_HAZARD } from "../hazard/repeat.js";
import { idealTwin, standInGeometry } from "../hazard/scope.js";
import { Repeats } from "../witnesses/interval.js";
import type { HazardRepeat } from "./hazard-trial.js";
import { formulaOf } from "./large-witnesses.js";
import { type Glance, type Rate, type RateGoal, RateTally, type TrialParts } from "./method.js";
import { CALCULATED_MARGIN, calculatedPart, OUTDATED, reported, sumOfParts, USUAL_REPEATS } from "./parts.js";
import { trapsOf } from "./traps.js";

/**
 * Below this many slots, tables differ so much that counts have shown the estimates with a stash or churn to be
 * unsound.
 */
const SMALL_TABLE = 16_000;
/** Earlier releases cut short the copies of a walk in a trap, which made sums below this much per slot too low. */
const UNDERSTATED_BELOW = 1e-8;
/** A stand-in that is fuller than the table by more than this factor gives only an upper end. */
const LIKE_LOAD = 1.0025;
/** A glance must foresee an upper end this many times below the target. Any nearer, the costly full run would often miss. */
const ROOM_TO_CONFIRM = 1.5;

const ONLY_UPPER_END =
  "the rate rests on untypical tables or on what no repeat saw, so only an upper end is known; --method trials counts it";
const NO_LOWER_END = "part of the rate is calculated, and errs high, so it has no lower end";

/** The rate of the witnesses that are not sampled: the large ones, and those that a fingerprint causes. */
function calculatedWitnesses(table: LoadedTable): number {
  return formulaOf(idealTwin(table)) - Math.expm1(-fingerprintWitnesses(table));
}

export class HazardTally extends RateTally<HazardRepeat> {
  private readonly hazards = new Hazards();
  private readonly planted = new Repeats();
  /** The expected number of a fingerprint's witnesses that would each take a place in the stash. */
  private singleFingerprints: number | undefined;
  private hasUnderstatedRepeat = false;

  get rate(): Rate {
    const { trials, goal } = this;
    const range = this.rangeFor(trials);
    const { readLoad = 0, items, n } = goal;
    if (readLoad > (LIKE_LOAD * items) / n) {
      const note = `its failures are those of a load of ${percent(readLoad)}, which can only be more`;
      return { method: "rare", trials, ...reported({ high: range.high }, [note]) };
    }
    const note = range.value === undefined ? ONLY_UPPER_END : Number.isNaN(Number(range.low)) && NO_LOWER_END;
    return { method: "rare", trials, ...reported(range, [note, this.hasUnderstatedRepeat && OUTDATED]) };
  }

  /** `repeats` is the number that would confirm the table. */
  glance(target: number, repeats: number): Glance {
    const { goal, hazards } = this;
    const { strategy, stash } = goal;
    if (this.rate.high <= target) return { verdict: "safe" };
    const isWorthConfirming = ROOM_TO_CONFIRM * this.rangeFor(repeats).high <= target;
    // The upper end of `bfs` is traced back from a fuller table, so it goes on falling where nothing is seen.
    if (!isWalk(strategy) || !hazards.isMostlyUnseen) return { verdict: "too full", isWorthConfirming };
    return { verdict: hazards.lowestHigh(stash) > target ? "too light" : "unsafe", isWorthConfirming };
  }

  /** The rate, with the interval that `repeats` repeats like these would give. */
  private rangeFor(repeats: number): RateRange {
    const { goal, planted } = this;
    const { n, readSlots = n, stash, churn = 0 } = goal;
    // The rate is an average over this many stand-ins. A long life meets a new table in each turnover, but a stash
    // overflows within one.
    const averaged = (n / standInGeometry(goal).n) * (stash > 0 ? 1 : Math.max(1, churn));
    const isSmallLife = churn > 0 && readSlots < SMALL_TABLE;
    const own = this.hazards.rate({ stash, averaged, isSmallLife }, repeats);
    // Each item that goes to the stash leaves more room, so the count varies less than Poisson's, most of all in a
    // small table.
    const givingUp = stash === 0 ? own : { value: n < SMALL_TABLE ? undefined : own.value, high: own.high };
    const small = { value: planted.mean, low: 0, high: planted.interval[1] };
    // The few tables that a repeat reads have no trap, so the hazard leaves traps out.
    const traps = { high: CALCULATED_MARGIN * trapsOf(goal), low: 0 };
    const whole = sumOfParts(givingUp, small, traps, calculatedPart(calculatedWitnesses(goal)));
    return churn > 0 && stash > 0 ? { high: whole.high } : whole;
  }

  partsOf({ small, hazards: [hazard], busiest }: HazardRepeat): TrialParts {
    const { stash } = this.goal;
    const unsampled = calculatedWitnesses(this.goal);
    const once = busiest ? equivalentSum(hazard, Math.abs(busiest[0]), stash) : hazard;
    const estimate = significant(Math.min(1, poissonTail(once, stash + 1) + small + unsampled), 8);
    return { ...(hazard >= 0 && { estimate, hazard }), small_witnesses: small, unsampled: significant(unsampled, 8) };
  }

  protected count({ small, single, hazards, busiest, enriched }: HazardRepeat): void {
    const { n, strategy, stash, churn = 0 } = this.goal;
    this.planted.add(small, 0);
    this.hasUnderstatedRepeat ||= isWalk(strategy) && !enriched && hazards[0] < UNDERSTATED_BELOW * n;
    if (single !== undefined) this.singleFingerprints ??= fingerprintWitnesses({ ...this.goal, stash: 0 });
    const inStash = (single ?? 0) + (this.singleFingerprints ?? 0);
    const sums = hazards.map((sum, index) => {
      const life = Math.min(HUGE_HAZARD, Math.abs(sum) + inStash);
      if (!busiest || life === HUGE_HAZARD) return Math.sign(sum) * life;
      // The fill and one turnover have no more than this share of a life's witnesses.
      return Math.sign(sum) * equivalentSum(life, Math.abs(busiest[index]) + inStash * Math.min(1, 2 / churn), stash);
    });
    this.hazards.add(sums);
  }
}

/** The table that was read gives up sooner than the real one, so its rate is only an upper end. */
export class FewerKicksTally extends HazardTally {
  constructor(
    goal: RateGoal,
    private readonly canReadOwn: boolean,
  ) {
    super(goal);
  }

  override get rate(): Rate {
    const { method, trials, high } = super.rate;
    const note = `its failures are those of ${counted(Number(this.goal.maxKicks), "kick")}, which can only be more`;
    const advice = this.canReadOwn ? `${note}; --trials ${USUAL_REPEATS} takes longer, and reads its own` : undefined;
    return { method, trials, high, advice, notes: [advice ?? note] };
  }
}
