import { retryNotes } from "../../failure/sizing/cells.js";
import { columnsWanted } from "../../request/lists.js";
import { parseOwnTrials } from "../../request/setups.js";
import type { Row } from "../../results/rows/output-table.js";
import { inTurn } from "../../simulation/run/turns.js";
import type { Answer, DirectCommand } from "../question.js";
import { type Job, jobFor } from "./jobs.js";
import { falsePositiveNote, filterNotes, notesByRow } from "./notes.js";
import { type FilterFlags, parseSpecs } from "./request.js";
import { briefTable, CHAIN_CELLS, columnsFor, filterRow, type KnownFilter, OVERFLOW_CELLS, specCells } from "./rows.js";
import { isDescribed } from "./spec.js";

const UNMET =
  "no such filter could be shown to overflow so seldom; allow it more room or more bits, or raise --failure";
const UNMET_CHAIN =
  "no capacity that Redis allows stores so many items at that rate; raise --false-positive or --expansion";
const INTERRUPTED = "the search was interrupted; this filter meets the targets, but a better one may too";

/** The first `done` jobs have finished. An unfinished job gets a row only if it has already found a filter. */
function answerOf(jobs: Job[], done: number, wantsOverflow: boolean): Omit<Answer<Row[]>, "columns"> {
  const [byRow, targets]: [string[][], string[]] = [[], []];
  const rows = jobs.flatMap(({ spec, found }, index): Row[] => {
    if (!found && index >= done) return [];
    const cut = index >= done && !isDescribed(spec) ? [INTERRUPTED] : [];
    const notes = found
      ? [...cut, ...filterNotes(spec, found, wantsOverflow && index < done)]
      : [spec.isTargetBinding ? UNMET : UNMET_CHAIN];
    byRow.push(notes);
    targets.push(spec.typedTarget);
    return [
      {
        ...(found ? filterRow(spec, found) : specCells(spec)),
        note: [...notes, ...retryNotes(found ?? {})].join("; "),
      },
    ];
  });
  return { rows, notes: notesByRow(byRow), brief: briefTable(rows, targets) };
}

export const checkCall: DirectCommand = (flags: FilterFlags & { columns?: string; plot?: unknown }, _files, notify) => {
  const chosen = columnsWanted(flags);
  const wantsAny = (names: string[]): boolean => !chosen || names.some((name) => chosen.includes(name));
  const wantsOverflow = wantsAny(OVERFLOW_CELLS);
  const wantsChain = wantsOverflow || wantsAny(CHAIN_CELLS);
  const options = { trials: parseOwnTrials(flags.trials), wantsOverflow, wantsChain };
  const jobs = parseSpecs(flags, notify).map((spec) => jobFor(spec, options));
  // Before its sub-filters are measured, a growing filter's rate is known only if they are alike and take every item.
  const hasRate = ({ spec, found }: Job): boolean =>
    found !== undefined &&
    (spec.expansion === undefined || (spec.expansion === 1 && found.table.items <= found.table.n));
  for (const { found } of jobs.filter(hasRate)) notify(falsePositiveNote((found as KnownFilter).table));
  const columns = columnsFor(flags.like);
  let done = 0;
  return {
    columns,
    asked: jobs.map(({ spec, found }) => (found ? filterRow(spec, found) : specCells(spec))),
    async answer({ runner }) {
      for (const [job, own] of inTurn(jobs, runner)) {
        await job.run(own);
        done++;
      }
      return { columns, ...answerOf(jobs, done, wantsOverflow) };
    },
    soFar() {
      const known = jobs.map((job, index) =>
        index < done || !isDescribed(job.spec) || hasRate(job) ? job : { ...job, found: undefined },
      );
      return done > 0 || known.some(({ found }) => found)
        ? { columns, ...answerOf(known, done, wantsOverflow) }
        : undefined;
    },
  };
};
