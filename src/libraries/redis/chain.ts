// Measures RedisBloom's chain of sub-filters for a given capacity, and finds the capacity that takes the least memory.

import type { Candidate } from "../../failure/sizing/candidates.js";
import { bestCandidate } from "../../failure/sizing/candidates.js";
import { seedFor } from "../../failure/sizing/method-search.js";
import type { TableRange } from "../../failure/sizing/range.js";
import { falsePositiveRate } from "../../math/theory/false-positives.js";
import type { Runner } from "../../simulation/run/runner.js";
import type { Goal } from "../../simulation/run/series.js";
import { type Measure, Tally } from "../../simulation/run/tally.js";
import { sum } from "../../support/collections.js";
import { type ChainTable, chainWork, growthOf } from "./chain-trial.js";
import { type Grown, MOST_SUB_FILTERS } from "./growth.js";

/** The work to spend on a row's figures, and on a pilot of one capacity, with the fewest and most trials of each. */
const EFFORT = { row: { work: 1.2e7, fewest: 8, most: 2000 }, pilot: { work: 1e6, fewest: 2, most: 100 } };
/** A pilot of two trials can overstate a mean size by this factor, since one more sub-filter can double it. */
const PILOT_ERROR = 1.5;
/** The pilots' error is allowed for only until this many capacities are confirmed, since each takes about a second. */
const MOST_DOUBTED = 2;
/** A capacity that is more halvings than this below the items, and one expansion, only adds small sub-filters in front. */
const MOST_HALVINGS = 5;
/** CF.INFO counts these bytes on top of the slots: once for the filter, and once for each sub-filter. */
const HEADER_BYTES = { filter: 40, subFilter: 16 };

/** What a growing filter comes to. The sizes and the rate are means over `trials` fills. */
export interface Chain {
  table: ChainTable;
  trials: number;
  subFilters: number;
  infoSize: number;
  stored: number;
  falsePositiveRate: number;
  /** The fills that had to grow or refused an add, and the fills after which Redis refuses adds. */
  grown: number;
  refusing: number;
  isScaled: boolean;
}

class ChainTally extends Tally<Goal & ChainTable, Grown> {
  override values: Grown[] = [];

  protected count(): void {}

  get chain(): Chain {
    const { kind: _, trials, ...table } = this.goal;
    const total = (of: (fill: Grown) => number | boolean): number => sum(this.values.map((fill) => Number(of(fill))));
    const [subFilters, slots, stored] = (["subFilters", "slots", "stored"] as const).map(
      (name) => total((fill) => fill[name]) / trials,
    );
    return {
      ...{ table, trials, subFilters, stored },
      infoSize: HEADER_BYTES.filter + HEADER_BYTES.subFilter * subFilters + (slots * Number(table.fingerprint)) / 8,
      falsePositiveRate: falsePositiveRate({ ...table, items: total((fill) => fill.equivalent) / trials }),
      grown: total((fill) => fill.subFilters > 1 || fill.stored < table.items),
      refusing: total((fill) => fill.subFilters === MOST_SUB_FILTERS || fill.stored < table.items),
      isScaled: this.values.some((fill) => fill.isScaled),
    };
  }
}

const CHAINS: Measure = {
  trial: "redisChain",
  sharesStashes: false,
  work: (series: ChainTable & { kind: string }) => chainWork(growthOf(series)),
  bytes: () => 2 ** 27,
  tally: (goal: Goal & ChainTable) => new ChainTally(goal),
};

export const CHAIN_WORK = EFFORT.row.work;

/** `asked` is the value of --trials, if it was given. */
export async function measureChain(
  table: ChainTable,
  runner: Runner,
  asked?: number,
  effort = EFFORT.row,
): Promise<Chain> {
  const trials =
    asked ?? Math.max(effort.fewest, Math.min(effort.most, Math.floor(effort.work / chainWork(growthOf(table)))));
  const [tally] = await runner.tallies<ChainTally>([{ ...table, kind: "chain", trials }], CHAINS, "filters to grow");
  return tally.chain;
}

/** Of the capacities in the range, finds the one with the least memory that stores every item within the rate. */
export async function smallestChain(
  range: TableRange,
  { expansion, items, falsePositive = 1 }: { expansion: number; items: number; falsePositive?: number },
  runner: Runner,
  asked?: number,
): Promise<Chain | undefined> {
  const isGood = (chain: Chain): boolean => chain.refusing === 0 && chain.falsePositiveRate <= falsePositive;
  const roomy = (await range.firstThat(({ n }) => n >= items, range.first)) ?? range.last;
  // A smaller capacity only grows more and is wrong more often, so one that fails rules out all below it.
  let least = Math.max(range.first, roomy - MOST_HALVINGS - Math.log2(expansion));
  let confirmed = 0;

  function candidateAt(index: number): Candidate<Chain> {
    const table = { ...range.at(index), items, expansion };
    let pilot: Chain | undefined;
    // With an expansion of 1 the rate does not depend on the growth, and with more it is never below this.
    if (falsePositiveRate(table) / expansion > falsePositive) least = Math.max(least, index + 1);
    const candidate: Candidate<Chain> = {
      leastCost() {
        if (candidate.result) return candidate.result.infoSize;
        if (index < least) return Infinity;
        if (!pilot) return index > roomy ? table.n : 0;
        return Math.max(table.n, pilot.infoSize / (confirmed < MOST_DOUBTED ? PILOT_ERROR : 1));
      },
      async refine() {
        const piloted = { ...table, seed: seedFor("pilot", 0, table.seed) };
        const chain = await (pilot
          ? measureChain(table, runner, asked)
          : measureChain(piloted, runner, undefined, EFFORT.pilot));
        if (!isGood(chain)) least = Math.max(least, index + 1);
        else if (pilot) [candidate.result, confirmed] = [chain, confirmed + 1];
        else pilot = chain;
      },
    };
    return candidate;
  }

  return bestCandidate(
    Array.from({ length: range.last - least + 1 }, (_, below) => range.last - below).map(candidateAt),
  );
}
