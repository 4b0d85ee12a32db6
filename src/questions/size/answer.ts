import { canGiveUp } from "../../engine/strategies.js";
import { type Notify, UsageError } from "../../model/errors.js";
import { describeShape } from "../../model/geometry.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { isScaled } from "../../rare/scaling.js";
import type { Flags } from "../../request/flags.js";
import { parseDesigns } from "../../request/grid.js";
import { parseIntegers, splitList } from "../../request/lists.js";
import { parseRate } from "../../request/numbers.js";
import { parseGoals, parseTrials } from "../../request/setups.js";
import type { Runner } from "../../run/runner.js";
import type { Row } from "../../table/table.js";
import { prepareBounds, whyNoProof } from "../failure/bounds.js";
import { MEASURES, methodCells } from "../failure/methods.js";
import { SCALED_NOTE } from "../failure/rows.js";
import type { Inquiry, Plan } from "../question.js";
import { allowedFailures, counting, whyNotCount } from "./counting.js";
import { estimating, SOLVE } from "./estimating.js";
import { DEFAULT_TARGET } from "./index.js";
import { COLUMNS, sizeRow, unmetRow } from "./rows.js";
import { type Request, Scale } from "./scale.js";
import { type Found, search } from "./search.js";
import type { byBound } from "./solve.js";

type SizeFlags = Flags<"items" | "failure"> & { proved?: boolean };

/** The least target, as a power of two. */
const FLOOR_BITS = { estimated: 60, proved: 256 };

function parseRequests(flags: SizeFlags, notify: Notify): Request[] {
  if ((flags.items === undefined) === (flags.n === undefined)) {
    throw new UsageError("give just one of --items, to find the fewest slots, and --n, to find the most items");
  }
  const floor = flags.proved ? FLOOR_BITS.proved : FLOOR_BITS.estimated;
  const targets = new Set(
    splitList(flags.failure ?? DEFAULT_TARGET).map((text) => parseRate("--failure", text, floor)),
  );
  const counts = flags.items === undefined ? [undefined] : parseIntegers("--items", flags.items, 1, MAX_SLOTS, notify);
  const asked = counts.flatMap((items) => [...targets].map((target) => ({ items, target })));
  const goals = parseGoals(flags, notify, () => asked, flags.n ? undefined : parseDesigns);
  return goals.map(({ trials: _, ...request }) => request);
}

async function proved(scale: Scale, runner: Runner): Promise<Found | undefined> {
  const [place] = await runner.compute<typeof byBound>("searching by the bound", SOLVE, "byBound", [[scale.request]]);
  if (place === undefined) return undefined;
  const goal = { ...scale.at(place), kind: "bound", trials: 0 };
  await prepareBounds([goal], runner);
  return { table: goal, cells: methodCells(MEASURES.bound.tally(goal)) };
}

/** Makes the checks of one row, and returns what answers it. */
function plan(
  request: Request,
  { proved: isProved }: SizeFlags,
  trials: number | undefined,
): (runner: Runner) => Promise<Row> {
  const scale = new Scale(request);
  const noProof = whyNoProof(request);
  const rowOf = (found: Found | undefined, method: string): Row =>
    found ? sizeRow(request, found) : unmetRow(request, method);
  const count = async (runner: Runner): Promise<Row> =>
    rowOf(await search(scale, counting(scale, trials, runner), runner), "trials");
  const estimate = async (runner: Runner, knownProof?: Found): Promise<Row> => {
    const found = await search(scale, estimating(request, trials, runner), runner);
    // Where the proof is sharp, it can beat an estimate's margin.
    const other = noProof ? undefined : (knownProof ?? (await proved(scale, runner)));
    const loadOf = (some: Found | undefined): number => (some ? some.table.items / some.table.n : 0);
    return rowOf(loadOf(other) > loadOf(found) ? other : found, "rare");
  };
  if (isProved && noProof) return async () => unmetRow(request, "bound", `there is no bound, since ${noProof}`);
  if (isProved) return async (runner) => rowOf(await proved(scale, runner), "bound");

  const isGraph = request.d * request.k === 2;
  const refusal =
    trials === undefined
      ? whyNotCount(scale)
      : allowedFailures(request.target, trials) < 0 &&
        `--trials ${trials} cannot show a rate of ${request.target}; give at least ${Math.ceil(3.7 / request.target)}`;
  if (canGiveUp(request) || request.fingerprint !== undefined || (isGraph && noProof)) {
    if (refusal)
      throw new UsageError(
        isGraph && !canGiveUp(request) ? `${refusal}, or use --variant disjoint with --proved` : refusal,
      );
    return count;
  }
  if (trials === 1) throw new UsageError("--trials 1 gives no interval; give at least 2, or leave it out");
  if (!isGraph) return estimate;
  // A random graph does not scale, so the bound shows whether the table is small enough to estimate.
  if (!refusal) return count;
  return async (runner) => {
    const found = await proved(scale, runner);
    return found && !isScaled({ ...found.table, n: 1.25 * found.table.n })
      ? estimate(runner, found)
      : rowOf(found, "bound");
  };
}

export const inquire: Inquiry = (flags: SizeFlags, _files, notify) => {
  if (flags.proved && flags.trials !== undefined) throw new UsageError("--proved simulates nothing; drop --trials");
  const trials = flags.trials === undefined ? undefined : parseTrials(flags.trials);
  const requests = parseRequests(flags, notify);
  if (flags.proved && requests.every(whyNoProof)) {
    throw new UsageError(
      `--proved has no bound for this table, since ${whyNoProof(requests[0])}; change the table, or drop --proved`,
    );
  }
  const plans = requests.map((request) => plan(request, flags, trials));
  const answer: Plan["answer"] = async ({ runner }) => {
    const rows: Row[] = [];
    for (const answer of plans)
      rows.push(await answer(runner.during(plans.length > 1 ? `row ${rows.length + 1} of ${plans.length}` : "")));
    const notes = rows.flatMap(({ note, n, items }, index) =>
      n === null || items === null ? [`${describeShape(requests[index])}: ${note}`] : [],
    );
    if (rows.some(({ method }) => method === "scaled")) notes.push(SCALED_NOTE);
    return { columns: COLUMNS, rows, notes };
  };
  return { columns: COLUMNS, answer };
};
