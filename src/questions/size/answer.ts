import { openCells } from "../../failure/sizing/cells.js";
import { marginNote } from "../../failure/sizing/margin.js";
import type { Sized } from "../../failure/sizing/method-search.js";
import { loadOf } from "../../failure/sizing/method-search.js";
import { searchCost, smallestSafe } from "../../failure/sizing/search.js";
import { describeShape } from "../../model/geometry.js";
import { strategyTraits } from "../../model/strategies.js";
import { traitsOf } from "../../model/variants.js";
import type { Row } from "../../results/rows/output-table.js";
import type { Runner } from "../../simulation/run/runner.js";
import { inTurn } from "../../simulation/run/turns.js";
import type { Answer, DirectCommand } from "../question.js";
import { briefTable } from "./brief.js";
import { parseRequests, type SizeFlags, type SizeRequest } from "./request.js";
import { buildForRequest, columnsFor, sizeRow, unmetRow } from "./rows.js";

const INTERRUPTED = "the search was interrupted; this table meets the target, but a fuller one may too";

/**
 * Requests with the same key have the same answer. At k = t a bucket of any variant is its whole page, and only the
 * order of its slots differs. That order matters to some strategies, to a probe limit and to a filter's layout.
 */
function tableKey({ range: { open }, target }: SizeRequest): string {
  const { k, t, strategy, maxProbes, fingerprint } = open;
  const isWholePage =
    k === t && !strategyTraits(strategy).followsSlotOrder && maxProbes === null && fingerprint === undefined;
  return JSON.stringify({ ...open, ...(isWholePage && traitsOf(open).theory && { variant: null }), target });
}

export const checkCall: DirectCommand = (flags: SizeFlags, _files, notify) => {
  const requests = parseRequests(flags, notify);
  const columns = columnsFor(flags);
  const [rows, notes] = [[] as Row[], new Set<string>()];
  const answerOf = (all: Row[], more: string[] = []): Answer => ({
    ...{ columns, rows: all, notes: [...notes, ...more] },
    brief: briefTable(all, requests),
  });
  /** The fullest table that is known to meet the target of the row in hand. */
  let best: Sized | undefined;
  const onSafe = (sized: Sized): void => {
    if (loadOf(sized) > loadOf(best)) best = sized;
  };

  async function rowFor(request: SizeRequest, runner: Runner): Promise<Row> {
    const sized = await smallestSafe(request, runner, onSafe);
    if (!sized) return unmetRow(request);
    if (sized.rate.advice) notes.add(sized.rate.advice);
    const margin = await marginNote(request, sized, runner);
    if (margin) notes.add(requests.length > 1 ? `row ${rows.length + 1}: ${margin}` : margin);
    for (const note of buildForRequest(request, sized).notes) notes.add(note);
    const [costs] = await runner.compute("measuring costs", "costs", flags.costs ? [[sized.table]] : []);
    return { ...sizeRow(request, sized), ...costs };
  }

  return {
    columns,
    asked: requests.map(({ range, target }) => ({ ...openCells(range.open), failure_target: target })),
    async answer({ runner }) {
      const known = new Map<string, Row>();
      for (const [{ request }, own] of inTurn(
        requests.map((each) => ({ request: each, work: searchCost(each) })),
        runner,
      )) {
        const { open } = request.range;
        // With --proved, the variant decides whether there is a bound.
        const twin = request.method ? undefined : known.get(tableKey(request));
        const row = twin ?? (await rowFor(request, own));
        known.set(tableKey(request), row);
        const same = twin && `this is the same table as ${twin.variant}, whose figures these are`;
        rows.push({ ...row, variant: open.variant, note: [same, row.note].filter(Boolean).join("; ") || null });
        if (row.load === undefined) notes.add(`${describeShape(open)}: ${row.note}`);
        best = undefined;
      }
      return answerOf(rows);
    },
    soFar() {
      if (best) return answerOf([...rows, sizeRow(requests[rows.length], best, [INTERRUPTED])], [INTERRUPTED]);
      return rows.length > 0 ? answerOf(rows) : undefined;
    },
  };
};
