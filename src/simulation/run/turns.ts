import { sum } from "../../support/collections.js";
import type { Runner } from "./runner.js";

/** Yields jobs that run one after another, each with a runner whose progress names it and allows for the rest. */
export function* inTurn<Job extends { work: number }>(jobs: Job[], runner: Runner): Generator<[Job, Runner]> {
  let later = sum(jobs.map(({ work }) => work));
  for (const [index, job] of jobs.entries()) {
    later -= job.work;
    yield [job, runner.during(jobs.length > 1 ? `row ${index + 1} of ${jobs.length}` : "").before(later)];
  }
}
