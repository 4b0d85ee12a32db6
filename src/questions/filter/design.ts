// Finds the best filter for a specification. Each fingerprint width is a candidate, whose sizes are searched.

import { fewestEstimatedBits } from "../../failure/hazard/scope.js";
import { chooseMethods } from "../../failure/methods/choose.js";
import { COUNTING } from "../../failure/methods/counting.js";
import { CALCULATED_MARGIN } from "../../failure/methods/parts.js";
import type { Candidate } from "../../failure/sizing/candidates.js";
import { bestCandidate, ranked } from "../../failure/sizing/candidates.js";
import type { Sized } from "../../failure/sizing/method-search.js";
import { loadOf } from "../../failure/sizing/method-search.js";
import { TableRange } from "../../failure/sizing/range.js";
import { queryOf, type Search, searchCost, smallestSafe } from "../../failure/sizing/search.js";
import { falsePositiveRate } from "../../math/theory/false-positives.js";
import { fingerprintWitnesses } from "../../math/theory/fingerprint-witnesses.js";
import { limit } from "../../math/theory/limit.js";
import { type LoadedTable, shapeOf } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import type { Runner } from "../../simulation/run/runner.js";
import { bitsAllowed, checkRate, checkRoom } from "./reach.js";
import { bytesOf, type FilterSpec, hasSize, withBits } from "./spec.js";

/**
 * The share of the target that a fingerprint's calculated witnesses may take up. An estimate adds them with their
 * margin, so it leaves them less. A count can show that the calculation overstated them by up to twice.
 */
const WITNESS_SHARE = { estimated: 1 / CALCULATED_MARGIN, counted: 2 };
/** Witnesses below this share of the target do not hold the load down, so more bits would not raise it. */
const MINOR_WITNESSES = 0.1;

interface Width {
  /** The tables to search. The range starts at the fullest table that is not yet ruled out. */
  range: TableRange;
  /** The slots that the filter has, if the user gave both its items and its size. */
  mostSlots: number;
  /** The range already leaves out the tables with too many false positives or witnesses. */
  isNarrowed?: boolean;
}

export class Design {
  private readonly widths: Width[];
  /** No fingerprint width is expected to allow a higher load than this. */
  private mostLoad: number;

  /** Throws if the specification cannot be met. `trials` is the value of --trials, if it was given. */
  constructor(
    private readonly spec: FilterSpec,
    private readonly trials: number | undefined,
  ) {
    const allowed = bitsAllowed(spec, fewestEstimatedBits(spec.setup));
    checkRate(spec);
    if (hasSize(spec)) checkRoom(spec, allowed[0]);
    this.widths = allowed.flatMap((bits) => withBits(spec, bits) ?? []).map((setup) => this.widthFor(setup));
    this.mostLoad = limit(shapeOf(spec.setup)).value;
  }

  /** The rough work of the search, for the forecast of the time left. */
  get work(): number {
    return searchCost(this.searchOf(this.widths[0].range));
  }

  /** Returns undefined if no filter meets the specification. `onSafe` is called with each one that does. */
  find(runner: Runner, onSafe: (sized: Sized) => void): Promise<Sized | undefined> {
    // If the most promising width has no table at all, the other widths are not searched.
    let hasGivenUp = false;
    const candidates = this.widths.map((width) => {
      const candidate: Candidate<Sized> = {
        leastCost: () => (hasGivenUp && !candidate.result ? Infinity : this.leastCostOf(width, candidate.result)),
        refine: async () => {
          if (!width.isNarrowed)
            return void Object.assign(width, { range: await this.narrowed(width.range), isNarrowed: true });
          const toBeat = ranked(candidates).find(({ result }) => result)?.result;
          candidate.result = await this.search(width, toBeat, runner, onSafe);
          hasGivenUp = !candidate.result;
        },
      };
      return candidate;
    });
    return bestCandidate(candidates);
  }

  private async search(
    width: Width,
    toBeat: Sized | undefined,
    runner: Runner,
    onSafe: (sized: Sized) => void,
  ): Promise<Sized | undefined> {
    const range = toBeat ? await this.betterThan(toBeat, width.range) : width.range;
    const onFitting = (sized: Sized): void => void (sized.table.n <= width.mostSlots && onSafe(sized));
    const sized = await smallestSafe(this.searchOf(range), runner, onFitting);
    if (!sized) return undefined;
    const isHeldByInserts = fingerprintWitnesses(sized.table) < MINOR_WITNESSES * this.spec.target;
    if (range.indexOf(sized.table) > range.first && isHeldByInserts) this.mostLoad = loadOf(sized);
    return sized;
  }

  /** Cuts off the tables that could not beat the best filter so far, which makes the search far quicker. */
  private async betterThan({ table: best }: Sized, range: TableRange): Promise<TableRange> {
    const firstWorse = await range.firstThat((table) => this.costOf(table) >= this.costOf(best), range.first);
    return range.upTo((firstWorse ?? Infinity) - 1);
  }

  /** A lower cost is better: the fewest bytes, the most items or the most bits, whichever is sought. */
  costOf(table: LoadedTable): number {
    if (this.spec.items === undefined) return -table.items;
    return hasSize(this.spec) ? -Number(table.fingerprint) : bytesOf(table, this.spec);
  }

  /**
   * Even if the size is fixed, larger tables are searched too, since the load that they allow rules out other widths.
   */
  private widthFor(setup: Setup): Width {
    const { items, rules } = this.spec;
    if (items === undefined || !hasSize(this.spec))
      return { range: TableRange.of({ ...setup, items }, rules), mostSlots: Infinity };
    const whole = TableRange.of({ ...setup, n: Infinity, t: setup.t === setup.n ? Infinity : setup.t, items }, rules);
    return { range: whole.from(whole.indexOf({ ...setup, items })), mostSlots: setup.n };
  }

  private searchOf(range: TableRange): Search {
    return { range, target: this.spec.target, trials: this.trials };
  }

  /** Leaves out the tables that calculation alone rules out. */
  private async narrowed(whole: TableRange): Promise<TableRange> {
    const { target, falsePositive = 1 } = this.spec;
    const within = async (share: number): Promise<TableRange> => {
      const passes = (table: LoadedTable): boolean =>
        falsePositiveRate(table) <= falsePositive && fingerprintWitnesses(table) <= share * target;
      return whole.from((await whole.firstThat(passes, whole.guess(target))) ?? Infinity);
    };
    const loose = await within(WITNESS_SHARE.counted);
    if (loose.isEmpty) return loose;
    const methods = chooseMethods(loose.at(loose.guess(target)), queryOf(this.searchOf(loose)));
    return methods.includes(COUNTING) ? loose : within(WITNESS_SHARE.estimated);
  }

  private leastCostOf({ range, mostSlots }: Width, sized: Sized | undefined): number {
    if (range.isEmpty) return Infinity;
    const best = sized?.table ?? range.at(range.indexAtLoad(this.mostLoad));
    return best.n <= mostSlots ? this.costOf(best) : Infinity;
  }
}
