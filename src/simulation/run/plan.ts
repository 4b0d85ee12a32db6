// Works out which trials are still to run, and cuts them into blocks for the workers.
import { largest, sum } from "../../support/collections.js";
import type { Account } from "./ledger.js";
import type { Block } from "./measure.js";
import { type Shard, shardOf } from "./shard.js";

/** A block has at most this much work, which is far more than its message costs, but little to lose in a crash. */
const WORK_PER_BLOCK = 2 ** 20;
/** With more values, those of a block would outlast a worker's quick garbage collections, and need its slow ones. */
const MAX_VALUES_PER_BLOCK = 2 ** 12;

export interface PlannedBlock {
  block: Block;
  /** There is one account for each of the block's series. */
  accounts: Account[];
  pass: number;
  work: number;
}

export interface Plan {
  /** The number of trials that the blocks will run, and the work of each pass. */
  total: number;
  work: number[];
  blocks: Iterable<PlannedBlock>;
}

/** A stretch is the trials first, first + step, … that the same accounts need. */
interface Stretch {
  accounts: Account[];
  first: number;
  count: number;
}

function* stretchesOf(pass: Account[], first: number, step: number, end: number): Generator<Stretch> {
  if (pass.every((account) => account.needsAll && account.trials === end)) {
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

function workOf(accounts: Account[]): number {
  return largest(accounts.map(({ series, measure }) => measure.work(series)));
}

function* blocksOf(passes: Stretch[][], step: number, mostWork: number): Generator<PlannedBlock> {
  for (const [pass, stretches] of passes.entries()) {
    for (const { accounts, first, count } of stretches) {
      const series = accounts.map((account) => account.series);
      const work = workOf(accounts);
      const size = Math.max(1, Math.floor(Math.min(mostWork / work, MAX_VALUES_PER_BLOCK / series.length)));
      for (let done = 0; done < count; done += size) {
        const block = { series, first: first + done * step, step, count: Math.min(size, count - done) };
        yield { block, accounts, pass, work: work * block.count };
      }
    }
  }
}

export function planTrials(passes: Account[][], shard: Shard, jobs: number): Plan {
  const stretches = passes.map((pass, index) => {
    const end = largest(pass.map(({ trials }) => trials));
    let first = 0;
    while (first < end && shardOf(first, index, passes.length, shard.count) !== shard.index) first++;
    return first < end ? [...stretchesOf(pass, first, shard.count, end)] : [];
  });
  const work = stretches.map((some) => sum(some.map(({ accounts, count }) => count * workOf(accounts))));
  // Each thread gets several blocks, so that none is left to finish alone.
  const blocks = blocksOf(stretches, shard.count, Math.min(WORK_PER_BLOCK, sum(work) / (8 * jobs)));
  return { total: sum(stretches.flat().map(({ count }) => count)), work, blocks };
}
