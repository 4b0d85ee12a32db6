import { type Notify, UsageError } from "../../model/errors.js";
import { describeShape } from "../../model/geometry.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { DEFAULT_TARGET, type Flags } from "../../request/flags.js";
import { parseCalculatedGeometries, parseDesigns } from "../../request/grid.js";
import { parseIntegers, parseRates } from "../../request/lists.js";
import { noteDefaultVariant, parseGoals, parseTrials } from "../../request/setups.js";
import type { Runner } from "../../run/runner.js";
import { inTurn } from "../../run/turns.js";
import type { Row } from "../../table/table.js";
import { whyNoProof } from "../failure/bounds.js";
import type { Answer, Inquiry } from "../question.js";
import { routeFor } from "./choice.js";
import { loadOf, type Route } from "./routes.js";
import { COLUMNS, sizeRow, unmetRow } from "./rows.js";
import { type Request, TARGET_FLOOR_BITS } from "./scale.js";
import type { Found } from "./search.js";

type SizeFlags = Flags<"items" | "failure"> & { proved?: boolean; powerOfTwo?: boolean };

const INTERRUPTED = "the search was interrupted; this table meets the target, but a fuller one may too";

function parseRequests(flags: SizeFlags, notify: Notify): Request[] {
  if ((flags.items === undefined) === (flags.n === undefined)) {
    throw new UsageError("give just one of --items, to find the fewest slots, and --n, to find the most items");
  }
  const floor = flags.proved ? TARGET_FLOOR_BITS.proved : TARGET_FLOOR_BITS.estimated;
  const targets = parseRates("--failure", flags.failure ?? DEFAULT_TARGET, floor);
  const counts =
    flags.items === undefined ? [undefined] : parseIntegers("--items", flags.items, 1, MAX_CALCULATED_SLOTS, notify);
  const sizing = flags.powerOfTwo && { isPowerOfTwo: true };
  const asked = counts.flatMap((items) => targets.map((target) => ({ items, target, ...sizing })));
  noteDefaultVariant(flags, notify);
  const goals = parseGoals(flags, notify, () => asked, flags.n ? parseCalculatedGeometries : parseDesigns);
  return goals.map(({ trials: _, ...request }) => request);
}

/** The rows of a call, found one after another. */
class Sizing {
  private readonly rows: Row[] = [];
  private readonly notes = new Set<string>();
  /** The fullest table that is known to meet the target of the row in hand. */
  private best: Found | undefined;

  constructor(private readonly routes: Route[]) {}

  async answer(runner: Runner): Promise<Answer> {
    const onSafe = (found: Found): void => {
      if (loadOf(found) > loadOf(this.best)) this.best = found;
    };
    for (const [route, own] of inTurn(this.routes, runner))
      this.add(route, await route.find({ scale: route.scale, runner: own, onSafe }));
    return { columns: COLUMNS, rows: this.rows, notes: [...this.notes] };
  }

  soFar(): Answer | undefined {
    const { best, rows, notes } = this;
    if (best) this.add(this.routes[rows.length], { ...best, notes: [INTERRUPTED, ...best.notes] });
    return rows.length > 0 ? { columns: COLUMNS, rows, notes: [...notes] } : undefined;
  }

  private add(route: Route, found: Found | undefined): void {
    const { request } = route.scale;
    const row = found ? sizeRow(request, found) : unmetRow(route);
    for (const note of found?.notes ?? [`${describeShape(request)}: ${row.note}`]) this.notes.add(note);
    this.rows.push(row);
    this.best = undefined;
  }
}

export const inquire: Inquiry = (flags: SizeFlags, _files, notify) => {
  const { proved = false } = flags;
  if (proved && flags.trials !== undefined) throw new UsageError("--proved simulates nothing; drop --trials");
  const trials = flags.trials === undefined ? undefined : parseTrials(flags.trials);
  const requests = parseRequests(flags, notify);
  if (proved && requests.every(whyNoProof)) {
    throw new UsageError(
      `--proved has no bound for this table, since ${whyNoProof(requests[0])}; change the table, or drop --proved`,
    );
  }
  const sizing = new Sizing(requests.map((request) => routeFor(request, proved, trials)));
  return { columns: COLUMNS, answer: ({ runner }) => sizing.answer(runner), soFar: () => sizing.soFar() };
};
