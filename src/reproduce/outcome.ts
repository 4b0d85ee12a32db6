import { isStudy, loadDirectCommand, loadStudy } from "../questions/index.js";
import type { Answer } from "../questions/question.js";
import { contextOf } from "../questions/results.js";
import { display } from "../results/rows/columns.js";
import type { Row } from "../results/rows/output-table.js";
import { Ledger } from "../simulation/run/ledger.js";
import type { Runner } from "../simulation/run/runner.js";
import type { Experiment } from "./experiment.js";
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

export async function ledgerFor({ experiments }: Reproduction): Promise<Ledger> {
  const studies = await Promise.all(
    experiments.filter(({ command }) => isStudy(command)).map(({ command }) => loadStudy(command)),
  );
  const goals = experiments.flatMap((experiment) => experiment.goals);
  return new Ledger(goals, Object.assign({}, ...studies.map(({ measures }) => measures)));
}

/** The answers of the experiments that are direct commands. */
export type DirectAnswers = Map<Experiment, Answer<Row[]>>;

async function answerDirectly({ command, flags, moreFlags = [] }: Experiment, runner: Runner): Promise<Answer<Row[]>> {
  const check = await loadDirectCommand(command);
  const answers: Answer[] = [];
  const ignore = (): void => {};
  for (const grid of [flags, ...moreFlags])
    answers.push(await check(grid, [], ignore).answer(contextOf(runner, ignore)));
  return { columns: answers[0].columns, rows: answers.flatMap(({ rows }) => [...rows]) };
}

/** All the work but the trials in the ledger. */
export async function prepareReproduction({ experiments }: Reproduction, runner: Runner): Promise<DirectAnswers> {
  const directAnswers: DirectAnswers = new Map();
  for (const experiment of experiments) {
    const { command, goals, name } = experiment;
    if (isStudy(command)) await (await loadStudy(command)).prepare?.(goals, runner);
    else directAnswers.set(experiment, await answerDirectly(experiment, runner.during(name)));
  }
  return directAnswers;
}

/** Once the ledger has its trials. */
export async function refineReproduction({ experiments }: Reproduction, ledger: Ledger, runner: Runner): Promise<void> {
  for (const { command, goals } of experiments)
    if (isStudy(command)) await (await loadStudy(command)).refine?.(ledger.talliesOf(goals), runner);
}

function claimsInWords(claims: number, failed: number): string {
  if (claims === 0) return "nothing was checked, since no experiment has a claim";
  return failed > 0 ? `${failed} of ${claims} claims fail` : `${claims} of ${claims} claims hold`;
}

export async function concludeReproduction(
  { experiments, words }: Reproduction,
  ledger: Ledger,
  directAnswers: DirectAnswers,
): Promise<Outcome> {
  const findings: Finding[] = [];
  for (const experiment of experiments) {
    const tallies = ledger.talliesOf(experiment.goals).filter(({ hasRow }) => hasRow);
    const summary = directAnswers.get(experiment) ?? (await loadStudy(experiment.command)).summarize(tallies);
    findings.push({ experiment, summary });
  }
  const verdicts = findings.flatMap(({ experiment, summary }) => judgeClaims(experiment, summary.rows));
  const failed = verdicts.filter(({ verdict }) => verdict === "fail").length;
  const isPartial = experiments.some(({ goals }) => ledger.talliesOf(goals).some(({ complete }) => !complete));
  const caveats = [
    experiments.some(({ shortened }) => shortened) && "quick run: fewer trials, wider tolerances",
    isPartial && "partial run: trials are missing",
  ].flatMap((caveat) => (caveat ? [` (${caveat})`] : []));
  return {
    words,
    findings,
    verdicts,
    headline: claimsInWords(verdicts.length, failed) + caveats.join(""),
    passed: failed === 0,
  };
}

export function seedsOf({ findings }: Outcome): string {
  return [...new Set(findings.map(({ experiment }) => display(undefined, experiment.flags.seed)))].join(", ");
}

export function failuresFirst(verdicts: Judgement[]): Judgement[] {
  return verdicts.toSorted((a, b) => Number(a.verdict === "pass") - Number(b.verdict === "pass"));
}
