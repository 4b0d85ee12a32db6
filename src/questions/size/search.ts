// Finding a size by simulation. Pilot runs choose it, and the rate that is reported comes from fresh trials.
import type { Runner } from "../../run/runner.js";
import type { Tally } from "../../run/tally.js";
import type { Row } from "../../table/table.js";
import { type Loaded, prepareBounds } from "../failure/bounds.js";
import { type FailureGoal, MEASURES, methodCells } from "../failure/methods.js";
import type { Scale } from "./scale.js";

const MOST_PILOTS = 6;

/** What a pilot run has learnt. */
export interface Pilot {
  /** The first place at which fresh trials will very likely show a rate within `target`. Undefined if there is none. */
  choose(target: number): Promise<number | undefined>;
  /** Whether it was run close enough to this table to speak for it. */
  speaksFor(table: Loaded): boolean;
}

export interface Method {
  kind: "rare" | "failure";
  trials: number;
  pilot(table: Loaded): Promise<Pilot>;
}

export interface Found {
  table: Loaded;
  cells: Row;
  /** If the first choice did not stand up: how many were tried, and the seed of the last. */
  retried?: { attempts: number; seed: string };
}

/** At the front, since the end of a long seed may be lost. */
function seedFor(purpose: string, round: number, seed: string): string {
  return `${purpose}-${round + 1}-${seed}`;
}

async function confirm(table: Loaded, { kind, trials }: Method, runner: Runner): Promise<Row> {
  if (kind === "rare") await prepareBounds([table], runner);
  const what = `${kind === "rare" ? "repeats" : "tables"} to confirm`;
  const [tally] = await runner.tallies<Tally<FailureGoal>>([{ ...table, kind, trials }], MEASURES[kind], what);
  return methodCells(tally);
}

export async function search(scale: Scale, method: Method, runner: Runner): Promise<Found | undefined> {
  const { target, seed } = scale.request;
  let place: number | undefined = scale.least > scale.most ? undefined : scale.guess;
  let pilot: Pilot | undefined;
  for (let round = 0; place !== undefined && round < MOST_PILOTS && !pilot?.speaksFor(scale.at(place)); round++) {
    pilot = await method.pilot({ ...scale.at(place), seed: seedFor("pilot", round, seed) });
    place = await pilot.choose(target);
  }
  for (let attempt = 0, aim = target; place !== undefined && place <= scale.most; attempt++) {
    const table = scale.at(place);
    const own = attempt === 0 ? seed : seedFor("attempt", attempt, seed);
    const cells = await confirm({ ...table, seed: own }, method, runner);
    const high = Number(cells.failure_ci_high);
    if (high <= target) return { table, cells, ...(attempt > 0 && { retried: { attempts: attempt + 1, seed: own } }) };
    aim *= (0.9 * target) / high;
    // Strides that grow, so that a pilot which was far wrong cannot hold the search up.
    const least: number = place + Math.ceil(Math.abs(place) * 1e-4 * (8 ** attempt - 1)) + 1;
    place = Math.max(place < scale.most ? Math.min(least, scale.most) : least, (await pilot?.choose(aim)) ?? least);
  }
  return undefined;
}
