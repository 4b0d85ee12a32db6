// The ways from a request to its table. choice.ts picks one.
import { MAX_SLOTS } from "../../model/shape.js";
import { canSplit, LARGEST_SPLIT } from "../../rare/range.js";
import { boundOf, prepareBounds, whyNoProof } from "../failure/bounds.js";
import type { RowMethod } from "../failure/method-names.js";
import { counting, trialsFor } from "./counting.js";
import { calculating, estimating, REPEATS, SOLVE } from "./estimating.js";
import { countingLives, firstProbe, probing } from "./probing.js";
import { type Request, Scale } from "./scale.js";
import { type Found, rateOf, type Search, search, workAfter } from "./search.js";
import type { byBound, byFormula } from "./solve.js";

export interface Route {
  scale: Scale;
  /** What a row that finds no table rests on. */
  method: RowMethod;
  /** Roughly, for the time left. */
  work: number;
  find(within: Search): Promise<Found | undefined>;
}

/** Past so many slots the formula is as sharp as the splitting, which is then run only if --trials asks for it. */
const LARGEST_ESTIMATED = 1024;
/** Behind the formula's answer for a small table, which is printed only if the search is interrupted. */
const FEW_REPEATS = 3;
/** A graph's estimated size can pass its proved one by the estimate's margin, which is at most about this. */
const GRAPH_MARGIN = 1.25;
/** About what a search by the formula or the bound takes. */
const SOLVING_WORK = 1e6;

export function loadOf(found: Found | undefined): number {
  return found ? found.table.items / found.table.n : 0;
}

async function findProved({ scale, runner, onSafe }: Search): Promise<Found | undefined> {
  const [rank] = await runner.compute<typeof byBound>("searching by the bound", SOLVE, "byBound", [[scale.request]]);
  const found = rank === undefined ? undefined : await rateOf(scale.at(rank), "bound", 0, runner);
  if (found) onSafe(found);
  return found;
}

/** Where the proof is sharp, it can beat an estimate's margin. The next smaller table shows whether it does. */
async function orProved(found: Found | undefined, within: Search): Promise<Found | undefined> {
  const { scale, runner, onSafe } = within;
  if (whyNoProof(scale.request)) return found;
  if (!found) return findProved(within);
  onSafe(found);
  const rank = scale.rankOfTable(found.table) - 1;
  if (rank < scale.least) return found;
  await prepareBounds([scale.at(rank)], runner);
  const proved = Number(boundOf(scale.at(rank))) <= scale.request.target ? await findProved(within) : undefined;
  return loadOf(proved) > loadOf(found) ? proved : found;
}

export function provedRoute(request: Request): Route {
  return { scale: new Scale(request), method: "bound", work: SOLVING_WORK, find: findProved };
}

export function countedRoute(request: Request, trials: number | undefined): Route {
  const scale = new Scale(request, MAX_SLOTS);
  const method = request.churn ? countingLives(scale, trials ?? trialsFor(scale)) : counting(scale, trials);
  const work = workAfter(0, scale.at(scale.guess), method);
  return { scale, method: "trials", work, find: (within) => search(within, method) };
}

export function hazardRoute(request: Request, trials: number | undefined): Route {
  const scale = new Scale(request);
  const method = probing(scale, trials ?? REPEATS.confirming);
  const start = firstProbe(scale);
  return {
    scale,
    method: "rare",
    work: workAfter(0, scale.at(start), method),
    find: (within) => search(within, method, start),
  };
}

/** The search of a table that is small enough to split. */
function findEstimated(within: Search, repeats: number, start: number): Promise<Found | undefined> {
  const scale = new Scale(within.scale.request, LARGEST_SPLIT);
  return search({ ...within, scale }, estimating(scale.request, repeats), Math.min(start, scale.most));
}

/** The formula answers for a large table. For a small one, the estimator starts from its answer. */
export function formulaRoute(request: Request, trials: number | undefined): Route {
  const scale = new Scale(request);
  const repeats = trials ?? REPEATS.confirming;
  const isSmall = (rank: number): boolean =>
    canSplit(scale.at(rank)) && (trials !== undefined || scale.at(rank).n <= LARGEST_ESTIMATED);
  const workAt = (rank: number): number =>
    workAfter(0, scale.at(rank), isSmall(rank) ? estimating(request, repeats) : calculating(request, repeats, rank));
  const find = async (within: Search): Promise<Found | undefined> => {
    const [rank] = await within.runner
      .before(workAt(scale.guess))
      .compute<typeof byFormula>("searching by the formula", SOLVE, "byFormula", [[request, request.target]]);
    if (rank === undefined) return undefined;
    if (!isSmall(rank)) return search(within, calculating(request, repeats, rank));
    const runner = within.runner.before(workAt(rank));
    const calculated = await search({ ...within, runner }, calculating(request, FEW_REPEATS, rank));
    if (calculated) within.onSafe(calculated);
    return (await findEstimated(within, repeats, rank)) ?? calculated;
  };
  return {
    scale,
    method: "formula",
    work: SOLVING_WORK + workAt(scale.guess),
    find: async (within) => orProved(await find(within), within),
  };
}

/** A graph has no formula, so the bound shows whether its table is small enough to estimate. */
export function graphRoute(request: Request, trials: number | undefined): Route {
  const scale = new Scale(request);
  const find = async (within: Search): Promise<Found | undefined> => {
    const proved = await findProved(within);
    if (!proved || !canSplit({ ...proved.table, n: GRAPH_MARGIN * proved.table.n })) return proved;
    const estimated = await findEstimated(within, trials ?? REPEATS.confirming, scale.rankOfTable(proved.table));
    return loadOf(proved) > loadOf(estimated) ? proved : estimated;
  };
  return { scale, method: "bound", work: SOLVING_WORK, find };
}
