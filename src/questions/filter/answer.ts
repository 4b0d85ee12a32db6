import { bestRate, expectedCost } from "../../rates/choose.js";
import { splitList } from "../../request/lists.js";
import { parseOwnTrials } from "../../request/setups.js";
import type { Runner } from "../../run/runner.js";
import { inTurn } from "../../run/turns.js";
import { retryNotes } from "../../sizing/cells.js";
import type { Sized } from "../../sizing/search.js";
import type { Row } from "../../table/table.js";
import type { Answer, Inquiry } from "../question.js";
import { Design } from "./design.js";
import { falsePositiveNote, filterNotes, notesByRow } from "./notes.js";
import { describedBy } from "./reach.js";
import { type FilterFlags, parseSpecs } from "./request.js";
import { briefTable, COLUMNS, filterRow, type KnownFilter, specCells } from "./rows.js";
import { type FilterSpec, isDescribed } from "./spec.js";

const UNMET =
  "no such filter could be shown to overflow so seldom; allow it more room or more bits, or raise --failure";
const INTERRUPTED = "the search was interrupted; this filter meets the targets, but a better one may too";

/** One row on its way. */
interface Job {
  spec: FilterSpec;
  work: number;
  /** The best that is known so far. */
  found: KnownFilter | undefined;
  run(runner: Runner): Promise<void>;
}

function designing(spec: FilterSpec, trials: number | undefined): Job {
  const design = new Design(spec, trials);
  const hear = (found: Sized): void => {
    if (!job.found || design.costOf(found.table) < design.costOf(job.found.table)) job.found = found;
  };
  const job: Job = {
    spec,
    work: design.work,
    found: undefined,
    async run(runner) {
      job.found = await design.find(runner, hear);
    },
  };
  return job;
}

function describing(spec: FilterSpec, trials: number | undefined, wantsOverflow: boolean): Job {
  const table = describedBy(spec);
  const query = { target: spec.target, trials };
  const job: Job = {
    spec,
    work: wantsOverflow ? expectedCost(table, query) : 0,
    found: { table },
    async run(runner) {
      if (wantsOverflow) job.found = { table, rate: await bestRate(table, query, runner) };
    },
  };
  return job;
}

/** The first `done` jobs have finished. Of the others, only what is known gets a row. */
function answerOf(jobs: Job[], done: number, wantsOverflow: boolean): Answer<Row[]> {
  const [byRow, targets]: [string[][], string[]] = [[], []];
  const rows = jobs.flatMap(({ spec, found }, index): Row[] => {
    if (!found && index >= done) return [];
    const cut = index >= done && !isDescribed(spec) ? [INTERRUPTED] : [];
    const notes = found ? [...cut, ...filterNotes(spec, found, wantsOverflow && index < done)] : [UNMET];
    byRow.push(notes);
    targets.push(spec.typedTarget);
    return [
      {
        ...(found ? filterRow(spec, found) : specCells(spec)),
        note: [...notes, ...retryNotes(found ?? {})].join("; "),
      },
    ];
  });
  return { columns: COLUMNS, rows, notes: notesByRow(byRow), brief: briefTable(rows, targets) };
}

export const inquire: Inquiry = (flags: FilterFlags & { columns?: string }, _files, notify) => {
  const trials = parseOwnTrials(flags.trials);
  // Nobody should wait for cells that --columns leaves out.
  const wantsOverflow = splitList(flags.columns ?? "note").some((name) =>
    /^(failure.[rc]|method|note|trials)/i.test(name),
  );
  const jobs = parseSpecs(flags, notify).map((spec) =>
    isDescribed(spec) ? describing(spec, trials, wantsOverflow) : designing(spec, trials),
  );
  for (const { found } of jobs) if (found) notify(falsePositiveNote(found.table));
  let done = 0;
  return {
    columns: COLUMNS,
    asked: jobs.map(({ spec, found }) => (found ? filterRow(spec, found) : specCells(spec))),
    async answer({ runner }) {
      for (const [job, own] of inTurn(jobs, runner)) {
        await job.run(own);
        done++;
      }
      return answerOf(jobs, done, wantsOverflow);
    },
    soFar: () => (done > 0 || jobs.some(({ found }) => found) ? answerOf(jobs, done, wantsOverflow) : undefined),
  };
};
