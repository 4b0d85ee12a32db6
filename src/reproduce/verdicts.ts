// Judges claims against the rows of their experiment.

import { evaluate } from "../math/stats/curve.js";
import { fitRows } from "../results/curves/fits.js";
import { significant } from "../results/rows/cells.js";
import { COMMON, NUMBER, TEXT } from "../results/rows/columns.js";
import { numberIn, type OutputTable, type Row } from "../results/rows/output-table.js";
import { largest } from "../support/collections.js";
import type { Experiment } from "./experiment.js";
import type { Claim } from "./schema.js";
import { pairUp, select } from "./select.js";

export type Judgement = {
  claim: string;
  paper: number;
  measured: number | null;
  tolerance: number;
  verdict: "pass" | "fail";
  note: string | null;
  experiment: string;
  section: string | null;
  /** How `measured` must stand to `paper`, give or take the tolerance. */
  relation: "equals" | "at most" | "at least" | "above";
  reason: string;
};

/** A value that a claim is about, which is NaN if there is none, and how far chance may have moved it (95%). */
interface NoisyValue {
  value: number;
  noise: number;
}

function read(row: Row, column: string): NoisyValue {
  const value = numberIn(row, column) ?? NaN;
  // The standard error of a standard deviation is about sd/√(2·(trials − 1)).
  if (column === "load_sd") return { value, noise: (2 * value) / Math.sqrt(2 * (Number(row.trials) - 1)) };
  if (column === "bits")
    return { value, noise: Math.log2(Number(row.failure_ci_high) / Number(row.failure_rate)) || 0 };
  if (!/_(mean|rate)$/.test(column)) return { value, noise: 0 };
  const [low, high] = ["ci_low", "ci_high"].map((end) => numberIn(row, column.replace(/mean|rate/, end)) ?? value);
  // The interval of a load is cut off at 1, and then only its lower half shows the noise.
  return { value, noise: column === "load_mean" && high === 1 ? value - low : high - value };
}

function valuesOf(claim: Claim, rows: Row[]): NoisyValue[] {
  if (claim.check === "above") {
    return pairUp(rows, claim).flatMap(([row, twin]) => {
      const [upper, lower] = [read(row, claim.column), read(twin, claim.than.column ?? claim.column)];
      // Where the theorems do not apply there is no bound to be above.
      if (claim.than.column?.startsWith("lower_bound") && Number.isNaN(lower.value)) return [];
      return [{ value: upper.value - lower.value, noise: Math.hypot(upper.noise, lower.noise) }];
    });
  }
  const selected = select(rows, claim.where);
  if ("column" in claim) return selected.map((row) => read(row, claim.column));
  return fitRows(selected, "load_mean").map(({ fit, members }) => {
    const noise = largest(members.map(({ row }) => read(row, "load_mean").noise));
    if (!("a" in fit)) return { value: NaN, noise };
    if (claim.check === "fit-error") return { value: fit.maxError, noise };
    return { value: largest(members.map(({ t }) => Math.abs(evaluate(fit, t) - evaluate(claim.formula, t)))), noise };
  });
}

const RELATIONS: Record<Claim["check"], Judgement["relation"]> = {
  equals: "equals",
  "at-most": "at most",
  "at-least": "at least",
  above: "above",
  curve: "equals",
  "fit-error": "at most",
};

/** A claim holds if it holds in every row that it selects. The verdict shows the worst. */
function judge(claim: Claim, rows: Row[], { name, shortened }: Experiment): Judgement {
  const paper = "paper" in claim ? claim.paper : 0;
  const relation = RELATIONS[claim.check];
  const trials = valuesOf(claim, rows).map(({ value, noise }) => {
    const tolerance = claim.tolerance + (shortened ? noise || 0 : 0);
    const miss =
      relation === "equals" ? Math.abs(value - paper) : relation === "at most" ? value - paper : paper - value;
    // Rounded, so that binary noise cannot decide a case that lies on the line.
    return { value, tolerance, excess: Number.isNaN(miss) ? Infinity : Number((miss - tolerance).toFixed(12)) };
  });
  const [worst = { value: NaN, tolerance: claim.tolerance, excess: Infinity }] = trials.sort(
    (a, b) => b.excess - a.excess,
  );
  const isMeasured = !Number.isNaN(worst.value);
  const notes = [
    shortened && `Quick: ${select(rows, claim.where)[0]?.trials} trials, tolerance widened by the 95% interval.`,
    !isMeasured && "There is no value: a cell is empty, or no curve fits.",
    claim.note,
  ];
  return {
    claim: claim.name,
    paper,
    measured: isMeasured ? significant(worst.value, 9) : null,
    tolerance: significant(worst.tolerance, 4),
    verdict: worst.excess < 0 || (worst.excess === 0 && relation !== "above") ? "pass" : "fail",
    note: notes.filter(Boolean).join(" ") || null,
    experiment: name,
    section: claim.section ?? null,
    relation,
    reason: claim.reason,
  };
}

export function judgeClaims(experiment: Experiment, rows: Row[]): Judgement[] {
  return experiment.claims.map((claim) => judge(claim, rows, experiment));
}

export const VERDICT_COLUMNS = {
  claim: TEXT,
  paper: NUMBER,
  measured: NUMBER,
  tolerance: { ...NUMBER, spare: 15 },
  verdict: TEXT,
  note: COMMON.note,
  relation: { ...TEXT, spare: 14 },
  experiment: { ...TEXT, spare: 3 },
  section: { ...TEXT, spare: 2 },
} as const;

export function verdictTable(verdicts: Judgement[]): OutputTable {
  return { columns: VERDICT_COLUMNS, rows: verdicts };
}
