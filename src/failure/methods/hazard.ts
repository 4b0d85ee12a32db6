// The method `rare` for inserts that give up. It adds the rate of giving up to that of the witnesses, which no insert
// could place.

import type { RateRange } from "../../math/stats/intervals.js";
import { fingerprintWitnesses } from "../../math/theory/fingerprint-witnesses.js";
import { poissonTail } from "../../math/theory/poisson.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { canGiveUp, isSearch, isWalk, strategyTraits } from "../../model/strategies.js";
import { isAligned } from "../../model/variants.js";
import { significant } from "../../results/rows/cells.js";
import type { Runner } from "../../simulation/run/runner.js";
import { counted } from "../../support/wording.js";
import { equivalentSum } from "../hazard/churn.js";
import { Hazards } from "../hazard/rate.js";
import { HUGE_HAZARD } from "../hazard/repeat.js";
import { idealTwin, LARGEST_READ, standInGeometry, whyNoHazard } from "../hazard/scope.js";
import { sureKicksOf } from "../tail/limits.js";
import { witnessRate } from "../tail/planted.js";
import { Repeats } from "../witnesses/interval.js";
import { bracketingPilot } from "./bracketing.js";
import type { HazardRepeat } from "./hazard-trial.js";
import { formulaOf, prepareFormulas } from "./large-witnesses.js";
import type { RateGoal, RateSeries } from "./method.js";
import {
  type Glance,
  type GlancingMethod,
  type Rate,
  type RateMethod,
  type RateQuery,
  RateTally,
  type TrialParts,
  tallyOf,
} from "./method.js";
import { CALCULATED_MARGIN, calculatedPart, REPEAT_BYTES, reported, sumOfParts, USUAL_REPEATS } from "./parts.js";
import { prepareTraps, trapsOf } from "./traps.js";

/**
 * Below this many slots, tables differ so much that counts have shown the estimates with a stash or churn to be
 * unsound.
 */
export const SMALL_TABLE = 16_000;
/**
 * The work that is allowed for a repeat, which sets how many are run. `walk` reads a walk of `walkKicks` kicks, and `searchKick`
 * reads one kick of `bfs` for one slot. `paged` and `churn` are factors.
 */
const WORK = { walk: 4e5, walkKicks: 500, searchKick: 2, paged: 1.8, churn: 4 };
/**
 * The work for the confirming repeats. `plain` is that of about twenty full-size trials, and the pilot gets as much again.
 * A faint hazard falls so steeply with the load that more repeats than its budget buys would not give a smaller table.
 */
const BUDGET = { plain: 2.5e7, faint: 1e7, churned: 6e7 };
/** A hazard is faint if the target leaves each insert a lower chance than this of giving up. */
const FAINT = 1e-17;
/** With fewer repeats the interval is too wide to beat the tail's. */
const FEWEST_REPEATS = 5;
/** A larger --trials than this is meant as the fills of a count, and not as repeats. */
const MOST_REPEATS = 999;
/**
 * An insert with more kicks than these is measured with these, unless --trials is given. That costs up to 2% of its
 * load, and keeps a higher limit from being too slow to measure.
 */
const QUICK_KICKS = { walk: 1000, search: 12, churnedSearch: 8 };
/** A pilot's run has a `share` of the confirming repeats, but at least `fewestRepeats`, which is also what a glance has. */
const PILOT = { share: 1 / 4, fewestRepeats: 3, mostRuns: 6 };
/**
 * With fewer items than `rate`, the hazard varies so much from table to table that its upper end is of no use. With fewer
 * than `size`, it is of use only in some runs, and a size that rested on it would jump about as the limits change.
 */
export const FEWEST_ITEMS = { rate: 1000, size: 2500 };
/** Earlier releases cut short the copies of a walk in a trap, which made sums below this much per slot too low. */
const UNDERSTATED_BELOW = 1e-8;

const ONLY_UPPER_END =
  "the rate rests on untypical tables or on what no repeat saw, so only an upper end is known; --method trials counts it";
const OUTDATED = "an earlier release made this estimate, and it can be far too low; run the call with a new journal";
const NO_LOWER_END = "part of the rate is calculated, and errs high, so it has no lower end";

/** The rate of the witnesses that are not sampled: the large ones, and those that a fingerprint causes. */
function calculatedWitnesses(table: LoadedTable): number {
  return formulaOf(idealTwin(table)) - Math.expm1(-fingerprintWitnesses(table));
}

class HazardTally extends RateTally<HazardRepeat> {
  private readonly hazards = new Hazards();
  private readonly planted = new Repeats();
  /** The expected number of a fingerprint's witnesses that would each take a place in the stash. */
  private singleFingerprints: number | undefined;
  private hasUnderstatedRepeat = false;

  get rate(): Rate {
    const range = this.rangeFor(this.trials);
    const note = range.value === undefined ? ONLY_UPPER_END : Number.isNaN(Number(range.low)) && NO_LOWER_END;
    return { method: "rare", trials: this.trials, ...reported(range, [note, this.hasUnderstatedRepeat && OUTDATED]) };
  }

  /** Predicts, for a pilot, the upper end that `repeats` repeats would give. */
  foresee(repeats: number, isCautious: boolean): number {
    // A search's steepest sums are of use only by luck. In a large table they gain too little to be worth a miss.
    return this.rangeFor(repeats, isCautious || this.goal.n >= LARGEST_READ).high;
  }

  glance(target: number): Glance {
    const { goal, hazards, planted } = this;
    if (this.rate.high <= target) return "safe";
    const givingUp = hazards.lowestHigh(goal.stash);
    if (givingUp > target) return hazards.isMostlyUnseen ? "too light" : "too full";
    const calculated = calculatedPart(calculatedWitnesses(goal) + trapsOf(goal)).high;
    return givingUp + planted.mean + calculated <= target ? "unclear" : "too full";
  }

  /** The rate, with the interval that `repeats` repeats like these would give. */
  private rangeFor(repeats: number, isCautious = false): RateRange {
    const { goal, planted } = this;
    const { n, stash, churn = 0 } = goal;
    // The rate is an average over this many stand-ins. A long life meets a new table in each turnover, but a stash
    // overflows within one.
    const averaged = (n / standInGeometry(goal).n) * (stash > 0 ? 1 : Math.max(1, churn));
    const own = this.hazards.rate({ stash, averaged, isSmallLife: churn > 0 && n < SMALL_TABLE, isCautious }, repeats);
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

function repeatWork(table: Setup): number {
  const { n, strategy, maxKicks, churn } = table;
  const [slots, kicks] = [Math.min(n, LARGEST_READ), Number(maxKicks)];
  const reading = isSearch(strategy)
    ? WORK.searchKick * kicks * slots
    : WORK.walk * Math.sqrt(kicks / WORK.walkKicks) * (isAligned(table) ? 1 : WORK.paged);
  return (slots + reading) * (churn ? WORK.churn : 1);
}

function affordableRepeats(table: LoadedTable, { target }: RateQuery): number {
  const budget = BUDGET[table.churn ? "churned" : target / table.items < FAINT ? "faint" : "plain"];
  // A walk's repeats must be the same under every limit, so that its sizes keep their order.
  return Math.floor(budget / repeatWork(isWalk(table.strategy) ? { ...table, maxKicks: WORK.walkKicks } : table));
}

/** The value of --trials, if it is small enough to be meant as repeats. */
function repeatsIn({ trials = Infinity }: RateQuery): number | undefined {
  return trials <= MOST_REPEATS ? trials : undefined;
}

/**
 * The tail has a wider margin for small witnesses, and sizes the tables whose hazard cannot be read. The hazard keeps that
 * margin too, or a table with more kicks could be the larger one.
 */
async function allowsWitnesses(table: LoadedTable, target: number, runner: Runner): Promise<boolean> {
  return CALCULATED_MARGIN * (await witnessRate(table, runner)) <= target;
}

async function glanceAt(method: RateMethod, table: LoadedTable, target: number, runner: Runner): Promise<Glance> {
  if (!(await allowsWitnesses(table, target, runner))) return "too full";
  const tally = (await tallyOf(method, table, PILOT.fewestRepeats, runner, "trials to search")) as HazardTally;
  return tally.glance(target);
}

/** `asRead` gives the table that is measured in place of the one that was asked about, and any further fields of its series. */
function hazardMethod(
  asRead: (table: Setup) => Pick<RateSeries, "maxKicks" | "maxProbes" | "reads">,
  tally: RateMethod["tally"],
): RateMethod {
  const read = <Table extends Setup>(table: Table): Table => ({ ...table, ...asRead(table) });
  const method: RateMethod = {
    name: "rare",
    kind: "hazard",
    mostSlots: MAX_CALCULATED_SLOTS,
    whyNot: (table) => whyNoHazard(read(table)),
    trialsFor: (table, query) =>
      repeatsIn(query) ?? Math.max(FEWEST_REPEATS, Math.min(USUAL_REPEATS, affordableRepeats(read(table), query))),
    fieldsFor: asRead,
    trial: "hazard",
    sharesStashes: false,
    work: repeatWork,
    bytes: () => REPEAT_BYTES,
    async prepare(tables, runner) {
      await prepareFormulas(tables.map(idealTwin), runner);
      await prepareTraps(tables.map(read), runner);
    },
    tally,
    pilot(query, repeats) {
      const runTrials = Math.max(PILOT.fewestRepeats, Math.ceil(PILOT.share * Math.min(USUAL_REPEATS, repeats)));
      const foresee = (run: RateTally, isCautious: boolean): number =>
        (run as HazardTally).foresee(repeats, isCautious);
      return {
        ...bracketingPilot(method, query.target, { runTrials, mostRuns: PILOT.mostRuns }, foresee),
        allows: (table, runner) => allowsWitnesses(table, query.target, runner),
      };
    },
  };
  return method;
}

export const HAZARD = hazardMethod(
  ({ maxKicks, maxProbes }) => ({ maxKicks, maxProbes }),
  (goal) => new HazardTally(goal),
);

/** The table that was read gives up sooner than the real one, so its rate is only an upper end. */
class FewerKicksTally extends HazardTally {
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

/** The form of the hazard that `size` and `filter` use for a table, if any is likely to be of use. */
export function hazardFor(table: LoadedTable, query: RateQuery): RateMethod | GlancingMethod | undefined {
  const { strategy, churn, items, maxKicks } = table;
  const fewest = FEWEST_ITEMS[query.seeks === "slots" ? "size" : "rate"];
  if (items < fewest || !strategyTraits(strategy).estimates || !canGiveUp(table)) return undefined;
  const quick = QUICK_KICKS[isWalk(strategy) ? "walk" : churn ? "churnedSearch" : "search"];
  const canReadOwn = whyNoHazard(table) === undefined;
  const mostKicks = repeatsIn(query) && canReadOwn ? Infinity : quick;
  const asRead = (each: Setup) => ({
    maxKicks: Math.min(mostKicks, sureKicksOf(each)),
    maxProbes: null,
    reads: "every limit" as const,
  });
  const isOwn = asRead(table).maxKicks === maxKicks;
  const method = hazardMethod(asRead, (goal) =>
    isOwn ? new HazardTally(goal) : new FewerKicksTally(goal, canReadOwn),
  );
  if (method.whyNot(table)) return undefined;
  return isWalk(strategy)
    ? { ...method, glance: (each, target, runner) => glanceAt(method, each, target, runner) }
    : method;
}
