import { loadStudy } from "../questions/index.js";
import type { Answer } from "../questions/question.js";
import { Ledger } from "../run/ledger.js";
import type { Runner } from "../run/runner.js";
import { display } from "../table/columns.js";
import type { Row } from "../table/table.js";
import type { Experiment } from "./experiment.js";
import { type Judgement, judgeClaims } from "./verdicts.js";

export interface Reproduction {
  experiments: Experiment[];
  /** The arguments that ask for it again, without --out. */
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
  /** One sentence: how many claims hold, and whether the run was less than full. */
  headline: string;
  passed: boolean;
}

export async function ledgerFor({ experiments }: Reproduction): Promise<Ledger> {
  const studies = await Promise.all(experiments.map(({ command }) => loadStudy(command)));
  const goals = experiments.flatMap((experiment) => experiment.goals);
  return new Ledger(goals, Object.assign({}, ...studies.map(({ measures }) => measures)));
}

export async function prepareReproduction({ experiments }: Reproduction, runner: Runner): Promise<void> {
  for (const { command, goals } of experiments) await (await loadStudy(command)).prepare?.(goals, runner);
}

export async function concludeReproduction({ experiments, words }: Reproduction, ledger: Ledger): Promise<Outcome> {
  const findings: Finding[] = [];
  for (const experiment of experiments) {
    const tallies = ledger.talliesOf(experiment.goals).filter(({ hasRow }) => hasRow);
    findings.push({ experiment, summary: (await loadStudy(experiment.command)).summarize(tallies) });
  }
  const verdicts = findings.flatMap(({ experiment, summary }) => judgeClaims(experiment, summary.rows));
  const failed = verdicts.filter(({ verdict }) => verdict === "fail").length;
  const isPartial = experiments.some(({ goals }) => ledger.talliesOf(goals).some(({ complete }) => !complete));
  const caveats = [
    experiments.some(({ shortened }) => shortened) && "quick run: fewer trials, wider tolerances",
    isPartial && "partial run: trials are missing",
  ].flatMap((caveat) => (caveat ? [` (${caveat})`] : []));
  const count =
    failed > 0 ? `${failed} of ${verdicts.length} claims fail` : `${verdicts.length} of ${verdicts.length} claims hold`;
  return { words, findings, verdicts, headline: count + caveats.join(""), passed: failed === 0 };
}

export function seedsOf({ findings }: Outcome): string {
  return [...new Set(findings.map(({ experiment }) => display(undefined, experiment.flags.seed)))].join(", ");
}

export function failuresFirst(verdicts: Judgement[]): Judgement[] {
  return verdicts.toSorted((a, b) => Number(a.verdict === "pass") - Number(b.verdict === "pass"));
}
