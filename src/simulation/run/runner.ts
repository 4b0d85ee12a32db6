import type { Watcher } from "../../support/status.js";
import type { Task, TaskArguments, TaskName, TaskResult } from "../../worker/tasks.js";
import { BYTES_PER_SLOT } from "../engine/load-kernel.js";
import { Forecast, type Surroundings } from "./forecast.js";
import { chooseJobs } from "./jobs.js";
import { Ledger } from "./ledger.js";
import type { Block } from "./measure.js";
import { type PlannedBlock, planTrials } from "./plan.js";
import { Pool } from "./pool.js";
import type { Goal, TrialValue } from "./series.js";
import { type Shard, WHOLE } from "./shard.js";
import type { Measure, Tally } from "./tally.js";

/** A store keeps finished trials. The journal is one. */
export interface Store {
  /** Enters the trials that the store has in the ledger. */
  restore(ledger: Ledger): void;
  append(block: Block, values: TrialValue[][]): void;
}

/** After an abort the workers have stopped, and a ledger keeps what had finished. */
export interface RunnerOptions extends Watcher {
  jobs?: number;
  shard?: Shard;
  store?: Store;
}

const NO_TABLE = { slots: 0, bytes: 0 };

export function jobsFor(ledger: Ledger, asked: number | undefined): number {
  const tables = ledger.passes.map(([{ series, measure }]) => ({
    slots: series.n,
    bytes: measure.bytes?.(series) ?? BYTES_PER_SLOT * series.n,
  }));
  return chooseJobs(
    asked,
    tables.reduce((most, table) => (table.bytes > most.bytes ? table : most), NO_TABLE),
  );
}

function* tasksOf(blocks: Iterable<PlannedBlock>): Generator<Task<"runBlock"> & PlannedBlock> {
  for (const planned of blocks)
    yield { ...planned, name: "runBlock", args: [planned.block, planned.accounts[0].measure.trial] };
}

/** Does a call's work on worker threads. */
export class Runner {
  constructor(
    readonly options: RunnerOptions = {},
    private readonly pool = new Pool(),
    private readonly call: Surroundings = { spent: { work: 0, seconds: 0 }, later: 0 },
  ) {}

  /** Returns a runner with the same workers, whose progress also names `part`. */
  during(part: string): Runner {
    const { onStatus } = this.options;
    if (part === "" || !onStatus) return this;
    return new Runner(
      { ...this.options, onStatus: (status) => onStatus({ ...status, what: `${status.what} (${part})` }) },
      this.pool,
      this.call,
    );
  }

  /** Returns a runner with the same workers, whose forecast of the time left allows for `work` more afterwards. */
  before(work: number): Runner {
    return new Runner(this.options, this.pool, { ...this.call, later: this.call.later + work });
  }

  /** Runs the trials that the ledger lacks, and enters them. */
  async complete(ledger: Ledger, what = "tables"): Promise<void> {
    const { shard = WHOLE, signal, store, onStatus } = this.options;
    const jobs = jobsFor(ledger, this.options.jobs);
    const { total, work, blocks } = planTrials(ledger.passes, shard, jobs);
    const forecast = new Forecast(work, Math.min(jobs, total), this.call);
    const status = { what, done: 0, total, forecast: () => forecast.now() };
    const enter = ({ block, accounts, pass, work: spent }: PlannedBlock, result: unknown, seconds: number): void => {
      const values = result as TrialValue[][];
      store?.append(block, values);
      for (const [column, account] of accounts.entries()) {
        for (let i = 0; i < block.count; i++) account.add(block.first + i * block.step, values[column][i]);
      }
      forecast.enter(pass, spent, seconds);
      status.done += block.count;
      onStatus?.(status);
    };
    onStatus?.(status);
    await this.pool.run(tasksOf(blocks), enter, jobs, signal);
  }

  /**
   * Runs some goals from trial `first` on, and returns their tallies. It is for a command that chooses trials as it
   * goes.
   */
  async tallies<Some extends Tally>(goals: Goal[], measure: Measure, what: string, first = 0): Promise<Some[]> {
    const ledger = new Ledger(goals, Object.fromEntries(goals.map(({ kind }) => [kind, measure])));
    for (const account of ledger.passes.flat()) account.first = first;
    this.options.store?.restore(ledger);
    await this.complete(ledger, what);
    return ledger.talliesOf(goals) as Some[];
  }

  /** Runs a task once for each list of arguments. `what` names the work in the progress, in the plural if there are several. */
  async compute<Name extends TaskName>(
    what: string,
    name: Name,
    calls: TaskArguments<Name>[],
  ): Promise<TaskResult<Name>[]> {
    if (calls.length === 0) return [];
    const { signal, onStatus } = this.options;
    const jobs = chooseJobs(this.options.jobs, NO_TABLE);
    const forecast = new Forecast([calls.length], Math.min(jobs, calls.length));
    // A single call has no progress of its own to show, and is short beside the trials that follow it.
    const ahead = this.call.later > 0 && { forecast: () => new Forecast([], jobs, this.call).now() };
    const status = {
      what,
      done: 0,
      ...(calls.length > 1 ? { total: calls.length, forecast: () => forecast.now() } : ahead),
    };
    const results: TaskResult<Name>[] = [];
    const enter = ({ index }: { index: number }, result: unknown, seconds: number): void => {
      results[index] = result as TaskResult<Name>;
      forecast.enter(0, 1, seconds);
      status.done++;
      onStatus?.(status);
    };
    onStatus?.(status);
    await this.pool.run(calls.map((args, index) => ({ name, args, index })).values(), enter, jobs, signal);
    return results;
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
