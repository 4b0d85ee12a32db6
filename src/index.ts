// The library. Options have the names, defaults and spellings of the flags, and a wrong one throws a UsageError.
import { PagedTable } from "./engine/paged-table.js";
import type { Strategy } from "./engine/strategies.js";
import { UsageError } from "./model/errors.js";
import { MAX_STEPS, SETTING_NAMES } from "./model/settings.js";
import type { VariantName } from "./model/shape.js";
import { suggest } from "./model/suggest.js";
import { loadStudy } from "./questions/index.js";
import type { SweepRow } from "./questions/load/rows.js";
import { trialOf } from "./questions/load/trial.js";
import { type Flags, TABLE_SETTINGS } from "./request/flags.js";
import { parseGeometry } from "./request/grid.js";
import { parseInteger } from "./request/numbers.js";
import { parseGoals, parseTrial } from "./request/setups.js";
import { toFlags } from "./request/shell.js";
import { parseSeed } from "./request/values.js";
import { parseJobs } from "./run/jobs.js";
import { Ledger } from "./run/ledger.js";
import { measure } from "./run/measure.js";
import { Runner } from "./run/runner.js";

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
  hashing?: "independent" | "distinct" | "split";
  fingerprint?: number;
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

const TABLE_OPTIONS = [...TABLE_SETTINGS, "maxKicks"];
const TRIAL_OPTIONS = SETTING_NAMES;

const ignoreNotes = (): void => {};

/** Without types, a misspelt option would silently get its default. */
function flagsOf(options: object, known: string[]): Flags {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new UsageError(`there is no option ${unknown}; ${suggest(unknown, known)}`);
  return toFlags(options);
}

/** Fills one table on this thread. It is the trial of that number in `threshold --per-trial`. */
export function runTrial({ trial = 0, ...options }: TrialOptions = {}): TrialResult {
  const goals = parseGoals(flagsOf(options, TRIAL_OPTIONS), ignoreNotes, () => [{ kind: "fill" }]);
  if (goals.length > 1) throw new UsageError("runTrial fills one table; give single values, or use sweep");
  const first = parseTrial(String(trial));
  const items = measure({ series: goals, first, step: 1, count: 1 }, trialOf)[0][0] as number;
  return { items, load: items / goals[0].n, n: goals[0].n };
}

/** The rows of the `sweep` command, computed on worker threads. */
export async function sweep({ jobs, signal, onProgress, ...options }: SweepOptions = {}): Promise<SweepRow[]> {
  const study = await loadStudy("sweep");
  const goals = study.goals(flagsOf(options, [...TRIAL_OPTIONS, "trials"]), ignoreNotes);
  const ledger = new Ledger(goals, study.measures);
  const runner = new Runner({
    jobs: parseJobs(jobs?.toString()),
    signal,
    onStatus: ({ what, done = 0, total = 0 }) => what === "tables" && onProgress?.(done, total),
  });
  await runner.complete(ledger).finally(() => runner.close());
  return study.summarize(ledger.talliesOf(goals)).rows as SweepRow[];
}

export function createTable<Value>({ seed, maxKicks, ...options }: TableOptions = {}): PagedTable<Value> {
  const kicks = maxKicks === undefined ? Infinity : parseInteger("maxKicks", String(maxKicks), 0, MAX_STEPS);
  return new PagedTable(
    parseGeometry(flagsOf(options, TABLE_OPTIONS), ignoreNotes),
    parseSeed(seed?.toString(), ignoreNotes),
    kicks,
  );
}
