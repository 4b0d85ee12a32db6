import { display } from "../report/columns.js";
import type { Paper } from "../report/paper.js";
import { type Summary, summarize } from "../report/summary.js";
import type { Ledger } from "../run/ledger.js";
import type { Experiment } from "./experiment.js";
import { judgeClaims, type Verdict } from "./verdicts.js";

export interface Reproduction {
  experiments: Experiment[];
  /** The arguments that ask for it again, without --out. */
  words: string[];
}

export interface Finding {
  experiment: Experiment;
  summary: Summary;
}

export interface Outcome {
  words: string[];
  findings: Finding[];
  verdicts: Verdict[];
  /** One sentence: how many claims hold, and whether the run was less than full. */
  headline: string;
  passed: boolean;
}

export function concludeReproduction({ experiments, words }: Reproduction, ledger: Ledger, paper: Paper): Outcome {
  const findings = experiments.map((experiment) => {
    const tallies = ledger.talliesOf(experiment.goals).filter(({ trials }) => trials > 0);
    return { experiment, summary: summarize(experiment.command, tallies, paper) };
  });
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
  return [...new Set(findings.map(({ experiment }) => display("seed", experiment.flags.seed)))].join(", ");
}

export function failuresFirst(verdicts: Verdict[]): Verdict[] {
  return verdicts.toSorted((a, b) => Number(a.verdict === "pass") - Number(b.verdict === "pass"));
}
