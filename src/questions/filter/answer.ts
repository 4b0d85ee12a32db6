import { splitList } from "../../request/lists.js";
import { parseTrials } from "../../request/setups.js";
import type { Runner } from "../../run/runner.js";
import { inTurn } from "../../run/turns.js";
import type { Row } from "../../table/table.js";
import { goalOf, MEASURES } from "../failure/methods.js";
import type { Answer, Inquiry } from "../question.js";
import { type Found, rateOf } from "../size/search.js";
import { Design } from "./design.js";
import { falsePositiveNote, filterNotes, notesByRow } from "./notes.js";
import { samplingFor } from "./overflow.js";
import { describedBy } from "./reach.js";
import { type FilterFlags, parseWishes } from "./request.js";
import { briefTable, COLUMNS, filterRow, wishCells } from "./rows.js";
import { isDescribed, type Wish } from "./wish.js";

const UNMET =
  "no such filter could be shown to overflow so seldom; allow it more room or more bits, or raise --failure";
const INTERRUPTED = "the search was interrupted; this filter meets the targets, but a better one may too";

/** One row on its way. */
interface Job {
  wish: Wish;
  work: number;
  /** The best that is known so far. */
  found: Found | undefined;
  run(runner: Runner): Promise<void>;
}

function designing(wish: Wish, trials: number | undefined): Job {
  const design = new Design(wish, trials);
  const hear = (found: Found): void => {
    if (!job.found || design.costOf(found.table) < design.costOf(job.found.table)) job.found = found;
  };
  const job: Job = {
    wish,
    work: design.work,
    found: undefined,
    async run(runner) {
      job.found = await design.find(runner, hear);
    },
  };
  return job;
}

function describing(wish: Wish, trials: number | undefined, wantsOverflow: boolean): Job {
  const table = describedBy(wish);
  const sampling = wantsOverflow ? samplingFor(table, wish.target, trials) : undefined;
  const job: Job = {
    wish,
    work: sampling ? sampling.trials * MEASURES[sampling.kind].work(goalOf(table, sampling.kind, 0)) : 0,
    found: { table, cells: {}, notes: [] },
    async run(runner) {
      if (sampling) job.found = await rateOf(table, sampling.kind, sampling.trials, runner);
    },
  };
  return job;
}

/** The first `done` jobs have finished. Of the others, only what is known gets a row. */
function answerOf(jobs: Job[], done: number, wantsOverflow: boolean): Answer<Row[]> {
  const byRow: string[][] = [];
  const rows = jobs.flatMap(({ wish, found }, index): Row[] => {
    if (!found && index >= done) return [];
    const cut = index >= done && !isDescribed(wish) ? [INTERRUPTED] : [];
    const notes = found ? [...cut, ...filterNotes(wish, found, wantsOverflow && index < done)] : [UNMET];
    byRow.push(notes);
    return [{ ...(found ? filterRow(wish, found) : wishCells(wish)), note: notes.join("; ") }];
  });
  return { columns: COLUMNS, rows, notes: notesByRow(byRow), brief: briefTable(rows) };
}

export const inquire: Inquiry = (flags: FilterFlags & { columns?: string }, _files, notify) => {
  const trials = flags.trials === undefined ? undefined : parseTrials(flags.trials);
  // Nobody should wait for cells that --columns leaves out.
  const wantsOverflow = splitList(flags.columns ?? "note").some((name) =>
    /^(failure.[rc]|method|note|trials)/i.test(name),
  );
  const jobs = parseWishes(flags, notify).map((wish) =>
    isDescribed(wish) ? describing(wish, trials, wantsOverflow) : designing(wish, trials),
  );
  for (const { found } of jobs) if (found) notify(falsePositiveNote(found.table));
  let done = 0;
  return {
    columns: COLUMNS,
    asked: jobs.map(({ wish, found }) => (found ? filterRow(wish, found) : wishCells(wish))),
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
