// Measures RedisBloom's chain of sub-filters for a given capacity.

import type { TableRange } from "../../failure/sizing/range.js";
import { seedFor } from "../../failure/sizing/search.js";
import { falsePositiveRate } from "../../math/theory/false-positives.js";
import type { Runner } from "../../simulation/run/runner.js";
import type { Goal } from "../../simulation/run/series.js";
import { type Measure, Tally } from "../../simulation/run/tally.js";
import { sum } from "../../support/collections.js";
import { type ChainTable, chainWork, growthOf } from "./chain-trial.js";
import { type Grown, MOST_SUB_FILTERS } from "./growth.js";

/** The work to spend on a row's figures, and on a pilot of one capacity, with the fewest and most trials of each. */
const EFFORT = { row: { work: 1.2e7, fewest: 8, most: 2000 }, look: { work: 1e6, fewest: 2, most: 100 } };
/** A first look of two trials can miss a mean size by this factor, as one sub-filter more can double it. */
const LOOK_ERROR = 1.5;
/** Capacities further than this many halvings below the items, and one expansion, only add small sub-filters in front. */
const DEEPEST_LOOK = 5;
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

/**
 * Of the capacities in the range, the one with the least memory that stores every item within the rate. A smaller one
 * only grows more and is wrong more often, so they are looked at from the largest that could win down to the first that fails.
 */
export async function smallestChain(
  range: TableRange,
  { expansion, items, falsePositive = 1 }: { expansion: number; items: number; falsePositive?: number },
  runner: Runner,
  asked?: number,
): Promise<Chain | undefined> {
  const at = (index: number): ChainTable => ({ ...range.at(index), items, expansion });
  const isGood = (chain: Chain): boolean => chain.refusing === 0 && chain.falsePositiveRate <= falsePositive;
  const look = (index: number): Promise<Chain> =>
    measureChain({ ...at(index), seed: seedFor("pilot", 0, range.open.seed) }, runner, undefined, EFFORT.look);
  const roomy = (await range.firstThat(({ n }) => n >= items, range.first)) ?? range.last;
  const looks = new Map<number, Chain>();
  const leastSize = (): number => Math.min(...[...looks.values()].filter(isGood).map(({ infoSize }) => infoSize));
  for (let index = roomy; index <= range.last && at(index).n < leastSize(); index++) {
    // With an expansion of 1 the rate does not depend on the growth, and with more it is never below this.
    if (falsePositiveRate(at(index)) / expansion <= falsePositive) looks.set(index, await look(index));
  }
  for (
    let index = roomy - 1;
    index >= Math.max(range.first, roomy - DEEPEST_LOOK - Math.log2(expansion)) &&
    looks.has(index + 1) &&
    isGood(looks.get(index + 1) as Chain);
    index--
  )
    looks.set(index, await look(index));
  // A first look is rough, so fresh trials decide between the best two, and a larger capacity stands by.
  const hopeful = [...looks].filter(([, chain]) => isGood(chain)).sort(([, a], [, b]) => a.infoSize - b.infoSize);
  const good: Chain[] = [];
  const larger = range.nearest(Math.max(...looks.keys(), roomy) + 1);
  for (const [turn, index] of [...hopeful.map(([each]) => each), larger].entries()) {
    const toBeat = good[0]?.infoSize ?? Infinity;
    if (good.length > 0 && (turn > 1 || (looks.get(index)?.infoSize ?? Infinity) > LOOK_ERROR * toBeat)) break;
    const chain = at(index).n < toBeat ? await measureChain(at(index), runner, asked) : undefined;
    if (chain && isGood(chain)) good.push(chain);
  }
  return good.sort((a, b) => a.infoSize - b.infoSize)[0];
}
