// The library. Options have the names, defaults and spellings of the flags, and a wrong one throws a UsageError.
import { PagedTable } from "./engine/paged-table.js";
import type { Strategy } from "./engine/strategies.js";
import { UsageError } from "./model/errors.js";
import type { VariantName } from "./model/shape.js";
import { suggest } from "./model/suggest.js";
import type { SweepRow } from "./report/rows/load.js";
import { type FlagValues, type StudyFlags, toFlags } from "./request/flags.js";
import { parseGeometry } from "./request/grid.js";
import { MAX_JOBS, MAX_STEPS, MAX_TRIALS } from "./request/limits.js";
import { parseInteger } from "./request/numbers.js";
import { parseSeed, parseStudy } from "./request/study.js";
import { execute } from "./run/execute.js";
import { Ledger } from "./run/ledger.js";
import { measure } from "./run/measure.js";

export type { TableKey } from "./engine/paged-table.js";
export { RunError } from "./model/errors.js";
export type { PagedTable, Strategy, SweepRow, VariantName };
export { UsageError };

export interface TableOptions {
  variant?: VariantName;
  d?: number;
  k?: number;
  t?: number | "n";
  /** Rounded down to whole pages. */
  n?: number;
  seed?: string;
  maxKicks?: number;
}

export interface TrialOptions extends TableOptions {
  strategy?: Strategy;
  maxProbes?: number;
  stash?: number;
  trial?: number;
}

export interface TrialResult {
  /** The items in slots when the trial ended. */
  items: number;
  load: number;
  n: number;
}

type Lists<Options> = { [Name in keyof Options]?: Options[Name] | readonly NonNullable<Options[Name]>[] };

export interface SweepOptions extends Lists<Omit<TrialOptions, "seed" | "trial">> {
  seed?: string;
  trials?: number;
  jobs?: number;
  /** Stops the workers, and rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

const TABLE_OPTIONS = ["variant", "d", "k", "t", "n", "seed", "maxKicks"];
const TRIAL_OPTIONS = [...TABLE_OPTIONS, "strategy", "maxProbes", "stash"];

const ignoreNotes = (): void => {};

/** Without types, a misspelt option would silently get its default. */
function flagsOf(options: FlagValues, known: string[]): StudyFlags {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new UsageError(`there is no option ${unknown}; ${suggest(unknown, known)}`);
  return toFlags(options);
}

/** Fills one table on this thread. It is the trial of that number in `threshold --per-trial`. */
export function runTrial({ trial = 0, ...options }: TrialOptions = {}): TrialResult {
  const { goals } = parseStudy("threshold", flagsOf(options, TRIAL_OPTIONS), ignoreNotes);
  if (goals.length > 1) throw new UsageError("runTrial fills one table; give single values, or use sweep");
  const first = parseInteger("trial", String(trial), 0, MAX_TRIALS - 1);
  const items = measure({ series: goals, first, step: 1, count: 1 })[0][0] as number;
  return { items, load: items / goals[0].n, n: goals[0].n };
}

/** The rows of the `sweep` command, computed on worker threads. */
export async function sweep({ jobs, signal, onProgress, ...options }: SweepOptions = {}): Promise<SweepRow[]> {
  const { goals } = parseStudy("sweep", flagsOf(options, [...TRIAL_OPTIONS, "trials"]), ignoreNotes);
  const ledger = new Ledger(goals);
  await execute(ledger, {
    jobs: jobs === undefined ? undefined : parseInteger("jobs", String(jobs), 1, MAX_JOBS),
    signal,
    onProgress,
  });
  signal?.throwIfAborted();
  const [{ sweepRows }, { loadPaper }] = await Promise.all([
    import("./report/rows/load.js"),
    import("./reproduce/paper.js"),
  ]);
  return sweepRows(ledger.talliesOf(goals), await loadPaper()).rows;
}

export function createTable<Value>({ seed, maxKicks, ...options }: TableOptions = {}): PagedTable<Value> {
  const kicks = maxKicks === undefined ? Infinity : parseInteger("maxKicks", String(maxKicks), 0, MAX_STEPS);
  return new PagedTable(
    parseGeometry(flagsOf(options, TABLE_OPTIONS), ignoreNotes),
    parseSeed(seed?.toString(), ignoreNotes),
    kicks,
  );
}
