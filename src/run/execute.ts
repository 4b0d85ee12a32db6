import { largest } from "../model/collections.js";
import type { TrialValue } from "../request/series.js";
import { chooseJobs } from "./jobs.js";
import type { Ledger } from "./ledger.js";
import type { Block } from "./measure.js";
import { planTrials } from "./plan.js";
import { runBlocks } from "./pool.js";
import { type Shard, WHOLE } from "./shard.js";

export interface ExecuteOptions {
  jobs?: number;
  shard?: Shard;
  /** Stops the workers and returns, leaving in the ledger what had finished. */
  signal?: AbortSignal;
  /** Sees each block before it is counted. */
  onBlock?: (block: Block, values: TrialValue[][]) => void;
  /** Counts tables filled, and is first called with none done. */
  onProgress?: (done: number, total: number) => void;
}

export function jobsFor(ledger: Ledger, asked: number | undefined): number {
  return chooseJobs(asked, largest(ledger.passes.map(([{ series }]) => series.n)));
}

/** Runs the trials that the ledger lacks, and enters them. */
export async function execute(ledger: Ledger, options: ExecuteOptions = {}): Promise<void> {
  const jobs = jobsFor(ledger, options.jobs);
  const { fills, blocks } = planTrials(ledger.passes, options.shard ?? WHOLE, jobs);
  let done = 0;
  const enter = (block: Block, values: TrialValue[][]): void => {
    options.onBlock?.(block, values);
    for (const [column, series] of block.series.entries()) {
      const account = ledger.accountOf(series);
      for (let i = 0; i < block.count; i++) account?.add(block.first + i * block.step, values[column][i]);
    }
    done += block.count;
    options.onProgress?.(done, fills);
  };
  options.onProgress?.(0, fills);
  await runBlocks(blocks, enter, { jobs, signal: options.signal });
}
