// Everything that a worker thread can be asked to do. Each entry loads its code when it is first needed, so that a
// worker starts quickly. Callers name an entry, and the compiler checks their arguments against its function.
import type { ModuleFile } from "../simulation/modules/registry.js";
import { type Block, measure, type TrialMaker } from "../simulation/run/measure.js";
import type { TrialValue } from "../simulation/run/series.js";

/** The kinds of trial. Each module exports `trialOf`. */
const TRIALS = {
  fill: () => import("../questions/fill-trial.js"),
  insertCost: () => import("../questions/insert-cost/trial.js"),
  lookupCost: () => import("../questions/lookup-cost/trial.js"),
  counting: () => import("../failure/methods/counting-trial.js"),
  stop: () => import("../failure/methods/stop-trial.js"),
  splitting: () => import("../failure/methods/splitting-trial.js"),
  descent: () => import("../failure/methods/descent-trial.js"),
  formula: () => import("../failure/methods/formula-trial.js"),
  hazard: () => import("../failure/methods/hazard-trial.js"),
  tail: () => import("../failure/methods/tail-trial.js"),
  records: () => import("../failure/methods/records-trial.js"),
  redisChain: () => import("../libraries/redis/chain-trial.js"),
} satisfies Record<string, () => Promise<{ trialOf: TrialMaker<never> }>>;

export type TrialName = keyof typeof TRIALS;

export async function runBlock(block: Block, trial: TrialName): Promise<TrialValue[][]> {
  const { trialOf } = await TRIALS[trial]();
  // A measure names the trial of its own series, so the block has the fields that the trial reads.
  return measure<never>(block as Block<never>, trialOf);
}

export const TASKS = {
  runBlock: async () => runBlock,
  theory: async () => (await import("../questions/theory-cells.js")).calculateTheory,
  examine: async () => (await import("../questions/check/examine.js")).examine,
  costs: async () => (await import("../questions/size/costs.js")).costCells,
  instance: async () => (await import("../questions/instance/drawn.js")).drawItems,
  bound: async () => (await import("../failure/methods/bound.js")).calculateBound,
  formula: async () => (await import("../failure/methods/large-witnesses.js")).calculateFormula,
  plantForFormula: async () => (await import("../failure/methods/formula.js")).plantOnce,
  traps: async () => (await import("../failure/traps/rate.js")).trapRate,
  plantForTail: async () => (await import("../failure/tail/planted.js")).plantForTail,
};

export type TaskName = keyof typeof TASKS;
type TaskFunction<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskArguments<Name extends TaskName> = Parameters<TaskFunction<Name>>;
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<TaskFunction<Name>>>;

/** The message that a worker is sent. */
export interface Task<Name extends TaskName = TaskName> {
  name: Name;
  args: TaskArguments<Name>;
  /** The user's modules that the arguments name. The pool adds them. */
  modules?: ModuleFile[];
}

/** The message that a worker sends back. An error loses its class between threads, so `refusal` names the class. */
export type Reply = { result: unknown; seconds: number } | { refusal: string; message: string };
