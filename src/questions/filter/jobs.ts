// The work behind one row of `filter`.

import { bestRate, expectedCost } from "../../failure/methods/choose.js";
import { countedRate } from "../../failure/methods/counting.js";
import type { Sized } from "../../failure/sizing/method-search.js";
import { TableRange } from "../../failure/sizing/range.js";
import { CHAIN_WORK, type Chain, measureChain, smallestChain } from "../../libraries/redis/chain.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Runner } from "../../simulation/run/runner.js";
import { UsageError } from "../../support/errors.js";
import { Design } from "./design.js";
import { bitsAllowed, describedBy } from "./reach.js";
import type { KnownFilter } from "./rows.js";
import { type FilterSpec, isDescribed, withBits } from "./spec.js";

/** A job finds one row. */
export interface Job {
  spec: FilterSpec;
  work: number;
  /** The best filter that the job has found so far. */
  found: KnownFilter | undefined;
  run(runner: Runner): Promise<void>;
}

export interface JobOptions {
  /** The value of --trials, if it was given. */
  trials: number | undefined;
  /** These are false if --columns leaves out all the cells that need the work. */
  wantsOverflow: boolean;
  wantsChain: boolean;
}

/** Adds the filter's chance of overflow. For a filter that grows, that is the chance that it has to grow. */
async function withOverflow(
  known: KnownFilter,
  { target }: FilterSpec,
  options: JobOptions,
  runner: Runner,
): Promise<KnownFilter> {
  const { table, chain } = known;
  if (!options.wantsOverflow) return known;
  // The fills that measured the chain also count this chance, unless they used a stand-in that might not have grown.
  const isCounted = chain && (table.items > table.n || (!chain.isScaled && chain.grown >= 10));
  return {
    ...known,
    rate: isCounted
      ? countedRate(chain.grown, chain.trials)
      : await bestRate(table, { target, trials: options.trials }, runner),
  };
}

async function withChain(
  known: KnownFilter,
  { expansion }: FilterSpec,
  options: JobOptions,
  runner: Runner,
): Promise<KnownFilter> {
  if (expansion === undefined || !options.wantsChain) return known;
  // A larger --trials is meant for the chance of overflow, and not for the chain.
  const trials = Number(options.trials) <= 10_000 ? options.trials : undefined;
  return { ...known, chain: await measureChain({ ...known.table, expansion }, runner, trials) };
}

function designing(spec: FilterSpec, options: JobOptions): Job {
  const design = new Design(spec, options.trials);
  const hear = (found: Sized): void => {
    if (!job.found || design.costOf(found.table) < design.costOf(job.found.table)) job.found = found;
  };
  const job: Job = {
    spec,
    work: design.work,
    found: undefined,
    async run(runner) {
      const sized = await design.find(runner, hear);
      job.found = sized && (await withChain(sized, spec, { ...options, trials: undefined }, runner));
    },
  };
  return job;
}

function designingChain(spec: FilterSpec & { items: number; expansion: number }, options: JobOptions): Job {
  const range = TableRange.of({ ...spec.setup, fingerprint: bitsAllowed(spec)[0], items: 1 }, spec.rules);
  const knownOf = (chain: Chain): KnownFilter => {
    const { expansion: _, ...table } = chain.table;
    return { table, chain };
  };
  const job: Job = {
    spec,
    work: 2 * CHAIN_WORK,
    found: undefined,
    async run(runner) {
      const chain = await smallestChain(range, spec, runner, options.trials);
      job.found = chain && (await withOverflow(knownOf(chain), spec, options, runner));
    },
  };
  return job;
}

/** A filter that grows may be given more items than its first sub-filter holds. */
function firstSubFilter(spec: FilterSpec): LoadedTable {
  const setup = withBits(spec, bitsAllowed(spec)[0]);
  if (!setup) throw new UsageError(`--memory ${spec.memory} holds no bucket; raise it`);
  return { ...setup, items: Number(spec.items) };
}

function describing(spec: FilterSpec, options: JobOptions): Job {
  const table = spec.expansion === undefined ? describedBy(spec) : firstSubFilter(spec);
  const overflowWork =
    options.wantsOverflow && table.items <= table.n ? expectedCost(table, { ...spec, ...options }) : 0;
  const job: Job = {
    spec,
    work: overflowWork + (spec.expansion === undefined ? 0 : CHAIN_WORK),
    found: { table },
    async run(runner) {
      job.found = await withChain({ table }, spec, options, runner);
      job.found = await withOverflow(job.found, spec, options, runner);
    },
  };
  return job;
}

export function jobFor(spec: FilterSpec, options: JobOptions): Job {
  const { items, expansion, isTargetBinding } = spec;
  if (isDescribed(spec)) return describing(spec, options);
  if (items === undefined || expansion === undefined || isTargetBinding) return designing(spec, options);
  return designingChain({ ...spec, items, expansion }, options);
}
