// Runs studies. A command, `merge`, `reproduce` and the library all do it through this file.

import { Ledger } from "../simulation/run/ledger.js";
import type { Runner } from "../simulation/run/runner.js";
import type { Goal } from "../simulation/run/series.js";
import { WHOLE } from "../simulation/run/shard.js";
import type { Study } from "./question.js";

/** A study, with the goals that were asked of it. */
export interface StudyPart {
  study: Study;
  goals: Goal[];
}

export interface StudySteps {
  /** `merge` sets this to false, since its trials come from journals. */
  runsTrials?: boolean;
  /** If no summary will be written, the work that only a summary needs is left out. */
  wantsSummary?: boolean;
  /** If only these columns will be written, the work that only others need is left out. */
  columns?: string[];
}

/** The parts share one ledger, so trials that several of them need are run once. */
export class StudyRun {
  readonly ledger: Ledger;
  /** From now on, the finished goals can be summarised with no more work, even after an interruption. */
  isPrepared = false;

  constructor(
    private readonly parts: StudyPart[],
    keepsValues = false,
  ) {
    const goals = parts.flatMap((part) => part.goals);
    this.ledger = new Ledger(goals, Object.assign({}, ...parts.map(({ study }) => study.measures)), keepsValues);
  }

  async run(runner: Runner, { runsTrials = true, wantsSummary = true, columns }: StudySteps = {}): Promise<void> {
    const summarized = wantsSummary ? this.parts : [];
    for (const { study, goals } of summarized) await study.prepare?.(goals, runner, columns);
    this.isPrepared = true;
    if (runsTrials) await runner.complete(this.ledger);
    // One shard has too few of a row's trials to tell whether the row needs more.
    if ((runner.options.shard ?? WHOLE).count > 1) return;
    for (const { study, goals } of summarized) await study.refine?.(this.ledger.talliesOf(goals), runner);
  }
}
