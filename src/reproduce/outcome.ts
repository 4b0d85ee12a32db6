import { isStudy, loadDirectCommand, loadStudy } from "../questions/index.js";
import type { Answer } from "../questions/question.js";
import { contextOf } from "../questions/results.js";
import type { StudyPart, StudySteps } from "../questions/study-run.js";
import { StudyRun } from "../questions/study-run.js";
import { display } from "../results/rows/columns.js";
import type { Row } from "../results/rows/output-table.js";
import type { Runner } from "../simulation/run/runner.js";
import { UsageError } from "../support/errors.js";
import type { Experiment } from "./experiment.js";
import { modulesAmong } from "./modules.js";
import { type Judgement, judgeClaims } from "./verdicts.js";

export interface Reproduction {
  experiments: Experiment[];
  /** The command-line arguments that would repeat the run, without --out. */
  words: string[];
}

export interface Finding {
  experiment: Experiment;
  summary: Answer<Row[]>;
}

export interface Outcome {
  words: string[];
  findings: Finding[];
  verdicts: Judgement[];
  /** One sentence that says how many claims hold, and whether the run was less than full. */
  headline: string;
  passed: boolean;
}

async function answerDirectly({ command, flags, moreFlags = [] }: Experiment, runner: Runner): Promise<Answer<Row[]>> {
  const check = await loadDirectCommand(command);
  const answers: Answer[] = [];
  const ignore = (): void => {};
  for (const grid of [flags, ...moreFlags])
    answers.push(await check(grid, [], ignore).answer(contextOf(runner, ignore)));
  return { columns: answers[0].columns, rows: answers.flatMap(({ rows }) => [...rows]) };
}

function claimsInWords(claims: number, failed: number): string {
  if (claims === 0) return "nothing was checked, since no experiment has a claim";
  return failed > 0 ? `${failed} of ${claims} claims fail` : `${claims} of ${claims} claims hold`;
}

/** Runs the experiments of a reproduction, and judges their claims. */
export class ReproductionRun extends StudyRun {
  /** The answers of the experiments that are direct commands. */
  private readonly directAnswers = new Map<Experiment, Answer<Row[]>>();

  private constructor(
    private readonly reproduction: Reproduction,
    parts: StudyPart[],
  ) {
    super(parts);
  }

  static async of(reproduction: Reproduction): Promise<ReproductionRun> {
    const studies = reproduction.experiments.filter(({ command }) => isStudy(command));
    const parts = studies.map(async ({ command, goals }) => ({ study: await loadStudy(command), goals }));
    return new ReproductionRun(reproduction, await Promise.all(parts));
  }

  override async run(runner: Runner, steps: StudySteps): Promise<void> {
    for (const experiment of this.reproduction.experiments) {
      if (isStudy(experiment.command) || steps.wantsSummary === false) continue;
      const [module] = [experiment.flags, ...(experiment.moreFlags ?? [])].flatMap(modulesAmong);
      if (module && steps.runsTrials === false)
        throw new UsageError(
          `${experiment.name} needs the module ${module}, and merge runs no code; run it with reproduce`,
        );
      this.directAnswers.set(experiment, await answerDirectly(experiment, runner.during(experiment.name)));
    }
    await super.run(runner, steps);
  }

  async conclude(): Promise<Outcome> {
    const { ledger, directAnswers } = this;
    const { experiments, words } = this.reproduction;
    const findings: Finding[] = [];
    for (const experiment of experiments) {
      const tallies = ledger.talliesOf(experiment.goals).filter(({ hasRow }) => hasRow);
      const summary = directAnswers.get(experiment) ?? (await loadStudy(experiment.command)).summarize(tallies);
      findings.push({ experiment, summary });
    }
    const verdicts = findings.flatMap(({ experiment, summary }) => judgeClaims(experiment, summary.rows));
    const failed = verdicts.filter(({ verdict }) => verdict === "fail").length;
    let headline = claimsInWords(verdicts.length, failed);
    if (experiments.some(({ shortened }) => shortened)) headline += " (quick run: fewer trials, wider tolerances)";
    const tallies = experiments.flatMap(({ goals }) => ledger.talliesOf(goals));
    if (tallies.some(({ complete }) => !complete)) headline += " (partial run: trials are missing)";
    return { words, findings, verdicts, headline, passed: failed === 0 };
  }
}

export function seedsOf({ findings }: Outcome): string {
  return [...new Set(findings.map(({ experiment }) => display(undefined, experiment.flags.seed)))].join(", ");
}

export function failuresFirst(verdicts: Judgement[]): Judgement[] {
  return verdicts.toSorted((a, b) => Number(a.verdict === "pass") - Number(b.verdict === "pass"));
}
