// Finding a size whose rate is sampled. Pilot runs choose it, and the rate that is reported comes from fresh trials.
import type { Runner } from "../../run/runner.js";
import type { Tally } from "../../run/tally.js";
import type { Row } from "../../table/table.js";
import type { Loaded } from "../failure/bounds.js";
import { goalOf, type Kind, MEASURES, methodCells, prepareRates } from "../failure/methods.js";
import { rateNotes } from "../failure/notes.js";
import type { FailureGoal } from "../failure/trial.js";
import type { Scale } from "./scale.js";

/** After a miss, the next choice aims this far within what would just have done. */
const RETRY_MARGIN = 0.9;
/** After further misses it also moves by at least this share of its rank, and then by `growth` times more each time. */
const RETRY_STRIDE = { first: 1e-4, growth: 8 };

export interface Found {
  table: Loaded;
  cells: Row;
  notes: string[];
}

/** What a pilot run has learnt. */
export interface Pilot {
  /** The first rank at which fresh trials will very likely show a rate within `target`. Undefined if there is none. */
  choose(target: number): Promise<number | undefined>;
  /** Whether it was run close enough to this table to speak for it. */
  speaksFor(table: Loaded): boolean;
  /** A table that its own trials show to meet the target. */
  safe?: Found;
}

export interface Method {
  kind: Kind;
  trials: number;
  pilot(table: Loaded, runner: Runner): Promise<Pilot>;
  /**
   * How many pilots a search usually takes, and the work of each as a share of the confirming trials'. If the `most`
   * pilots do not agree, the confirming trials still decide.
   */
  pilots: { usual: number; most: number; share: number };
}

export interface Search {
  scale: Scale;
  runner: Runner;
  /** Hears of each table that is known to meet the target, for the case that the search is interrupted. */
  onSafe(found: Found): void;
}

/** At the front, since the end of a long seed may be lost. */
function seedFor(purpose: string, round: number, seed: string): string {
  return `${purpose}-${round + 1}-${seed}`;
}

/** What is left of a search after so many pilots. */
export function workAfter(pilotsDone: number, table: Loaded, { kind, trials, pilots }: Method): number {
  const confirming = trials * MEASURES[kind].work(goalOf(table, kind, trials));
  return confirming * (1 + Math.max(0, pilots.usual - pilotsDone) * pilots.share);
}

/** The rate of a table, as `failure` would give it. */
export async function rateOf(table: Loaded, kind: Kind, trials: number, runner: Runner): Promise<Found> {
  const goal = goalOf(table, kind, trials);
  await prepareRates([goal], runner.before(goal.trials * MEASURES[kind].work(goal)));
  const what = `${kind === "failure" ? "tables" : "repeats"} to confirm`;
  const [tally] = await runner.tallies<Tally<FailureGoal>>([goal], MEASURES[kind], what);
  const cells = methodCells(tally);
  return { table, cells, notes: rateNotes(tally, cells) };
}

/** Runs pilots, each on the table that the last one chose, until one speaks for its own choice. */
async function choose({ scale, runner, onSafe }: Search, method: Method, start: number): Promise<[Pilot, number?]> {
  const { target, seed } = scale.request;
  for (let round = 0, rank = start; ; round++) {
    const table = { ...scale.at(rank), seed: seedFor("pilot", round, seed) };
    const pilot = await method.pilot(table, runner.before(workAfter(round + 1, table, method)));
    if (pilot.safe) onSafe(pilot.safe);
    const chosen = await pilot.choose(target);
    if (chosen === undefined || chosen > scale.most) return [pilot];
    if (round + 1 === method.pilots.most || pilot.speaksFor(scale.at(chosen))) return [pilot, chosen];
    rank = chosen;
  }
}

/** Undefined if no table of the scale meets the target. */
export async function search(within: Search, method: Method, start = within.scale.guess): Promise<Found | undefined> {
  const { scale, runner } = within;
  const { target, seed } = scale.request;
  if (scale.least > scale.most) return undefined;
  let [pilot, rank] = await choose(within, method, start);
  for (let attempt = 0, aim = target; rank !== undefined && rank <= scale.most; attempt++) {
    const table = scale.at(rank);
    const own = attempt === 0 ? seed : seedFor("attempt", attempt, seed);
    const { cells, notes } = await rateOf({ ...table, seed: own }, method.kind, method.trials, runner);
    const retried = `the rate is that of choice ${attempt + 1}, with --seed ${own}; the earlier ones missed`;
    const high = Number(cells.failure_ci_high ?? 1);
    if (high <= target) return { table, cells, notes: attempt > 0 ? [...notes, retried] : notes };
    aim *= (RETRY_MARGIN * target) / high;
    // Strides that grow, so that a pilot which was far wrong cannot hold the search up.
    const stride = Math.ceil(Math.abs(rank) * RETRY_STRIDE.first * (RETRY_STRIDE.growth ** attempt - 1)) + 1;
    const least: number = rank < scale.most ? Math.min(rank + stride, scale.most) : rank + stride;
    rank = Math.max(least, (await pilot.choose(aim)) ?? least);
  }
  return undefined;
}
