// One count of the tail, and the failures that it leads us to expect of a table that is at least as large.

import { rateInterval } from "../../math/stats/intervals.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { RAMP_CHURN } from "./counted.js";
import type { TailLine } from "./line.js";
import { expectedFailures, extended, lineThrough, timesAsOften } from "./line.js";
import type { Stops } from "./stops.js";

/**
 * Under churn a table's hazard falls from that of the fill as it settles. On the way it adds at most this many fills'
 * worth.
 */
const SETTLING_FILLS = 4;
/** A settled table's hazard is taken to be this many times that of a ramp at the same load. */
const RAMP_MARGIN = 2;
/**
 * A stash holds what gave up during the last turnover, in which a ramp grows by this factor. So a ramp's stash speaks
 * only for a settled table that is that much lighter.
 */
const GROWTH_IN_TURNOVER = RAMP_CHURN / (RAMP_CHURN - 1);

/** Upper ends for the expected number of failures. */
interface ExpectedFailures {
  /** This one is read from the count alone, and so includes every kind of failure. */
  byCount: number;
  /** This one is lower where the line can be extended. A line misses the witnesses, so the caller must add those. */
  byLine: number;
}

export class TailCount {
  readonly line: TailLine | undefined;
  private readonly rampLine: TailLine | undefined;

  constructor(
    readonly counted: Setup,
    readonly fills: Stops,
    private readonly ramps?: Stops,
  ) {
    this.line = lineThrough(fills, counted);
    this.rampLine = ramps && lineThrough(ramps, counted);
  }

  /** Covers the table's whole life, as if it had this count's kick limit and stash. */
  expectedOf(asked: LoadedTable): ExpectedFailures {
    const { counted, ramps, line, rampLine } = this;
    const table = { ...asked, maxKicks: counted.maxKicks, stash: counted.stash };
    const fill = this.expectedIn(this.fills, line, table, 1);
    if (!ramps) return fill;
    const { churn = 0, stash, items } = table;
    const ramp = this.expectedIn(
      ramps,
      rampLine,
      { ...table, items: items * (stash > 0 ? GROWTH_IN_TURNOVER : 1) },
      1 + RAMP_CHURN,
    );
    // If the failures rise as m^a for m items, their hazard is a/m times their number. A life has churn·m steps. With
    // no line the exponent is taken to be n, by which each further item would raise the rate about e-fold.
    const [fillExponent, rampExponent] = [line?.exponent ?? counted.n, rampLine?.exponent ?? counted.n];
    const settling = (1 + Math.min(SETTLING_FILLS, (churn * fillExponent) / (stash + 1))) ** (stash + 1);
    const settled = (RAMP_MARGIN * ramp.byLine * churn * rampExponent) / (1 + RAMP_CHURN);
    return { byCount: Infinity, byLine: fill.byLine * settling + settled };
  }

  private expectedIn(
    stops: Stops,
    line: TailLine | undefined,
    table: LoadedTable,
    insertsPerItem: number,
  ): ExpectedFailures {
    const { counted } = this;
    const items = (table.items * counted.n) / table.n;
    const [, high] = rateInterval(stops.failuresWith(Math.ceil(items)), stops.trials);
    const byCount = expectedFailures(high) * timesAsOften(table.n / counted.n, counted);
    if (!line || items >= line.items) return { byCount, byLine: byCount };
    return { byCount, byLine: Math.min(byCount, extended(line, items / line.items, table, counted, insertsPerItem)) };
  }
}
