// Which trials are still to run, in blocks for the workers.
import { largest, sum } from "../model/collections.js";
import type { Account } from "./ledger.js";
import type { Block } from "./measure.js";
import { type Shard, shardOf } from "./shard.js";

/** A block fills about this many slots: long enough to dwarf a message, and short enough to lose without regret. */
const SLOTS_PER_BLOCK = 2 ** 20;
const MAX_VALUES_PER_BLOCK = 2 ** 16;

export interface Plan {
  /** The tables that the blocks will fill. */
  fills: number;
  blocks: Iterator<Block>;
}

/** Trials first, first + step, … that the same accounts need. */
interface Stretch {
  accounts: Account[];
  first: number;
  count: number;
}

function* stretchesOf(pass: Account[], first: number, step: number, end: number): Generator<Stretch> {
  if (pass.every((account) => !account.hasRestored && account.trials === end)) {
    yield { accounts: pass, first, count: Math.ceil((end - first) / step) };
    return;
  }
  let stretch: Stretch = { accounts: [], first, count: 0 };
  for (let trial = first; trial < end; trial += step) {
    const accounts = pass.filter((account) => account.needs(trial));
    if (accounts.length !== stretch.accounts.length || accounts.some((each, i) => each !== stretch.accounts[i])) {
      if (stretch.accounts.length > 0) yield stretch;
      stretch = { accounts, first: trial, count: 0 };
    }
    stretch.count++;
  }
  if (stretch.accounts.length > 0) yield stretch;
}

function* blocksOf(stretches: Stretch[], step: number, mostTrials: number): Generator<Block> {
  for (const { accounts, first, count } of stretches) {
    const series = accounts.map((account) => account.series);
    const fitting = Math.min(SLOTS_PER_BLOCK / series[0].n, MAX_VALUES_PER_BLOCK / series.length, mostTrials);
    const size = Math.max(1, Math.floor(fitting));
    for (let done = 0; done < count; done += size) {
      yield { series, first: first + done * step, step, count: Math.min(size, count - done) };
    }
  }
}

export function planTrials(passes: Account[][], shard: Shard, jobs: number): Plan {
  const stretches = passes.flatMap((pass, index) => {
    const end = largest(pass.map(({ trials }) => trials));
    let first = 0;
    while (first < end && shardOf(first, index, passes.length, shard.count) !== shard.index) first++;
    return first < end ? [...stretchesOf(pass, first, shard.count, end)] : [];
  });
  const fills = sum(stretches.map(({ count }) => count));
  // Several blocks for each thread, so that none is left to finish alone.
  return { fills, blocks: blocksOf(stretches, shard.count, fills / (8 * jobs)) };
}
