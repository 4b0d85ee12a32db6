// The rows of `check`, with their verdicts, and the witness.

import type { Setup } from "../../model/settings.js";
import { isWalk } from "../../model/strategies.js";
import { bucketSizesOf } from "../../model/variants.js";
import { decimals, significant } from "../../results/rows/cells.js";
import { COMMON, COUNT, FRACTION, type RowOf, SHARE, TEXT } from "../../results/rows/columns.js";
import { lazyRows, type OutputTable, type Row } from "../../results/rows/output-table.js";
import { type FillCells, setupCells, withSettings } from "../../results/rows/setting-columns.js";
import { sum } from "../../support/collections.js";
import { counted, grouped, percent } from "../../support/wording.js";
import type { Examination } from "./examine.js";
import type { Ideal } from "./statistics/ideal.js";

export type Verdict = "bad-layout" | "loses-keys" | "fits" | "bad-hash" | "gave-up" | "too-full";

const OWN = {
  items: { ...COMMON.items, folds: true },
  placed: COUNT,
  load: SHARE,
  placeable: COUNT,
  stash_needed: { ...COUNT, spare: 9 },
  ideal_load_mean: { ...SHARE, spare: 10 },
  ideal_failure_rate: { ...FRACTION, spare: 8 },
  verdict: TEXT,
  note: COMMON.note,
  ideal_trials: { ...COUNT, spare: 2 },
} as const;

export type CheckRow = FillCells & RowOf<typeof OWN, keyof typeof OWN> & { verdict: Verdict };
export const COLUMNS = withSettings(OWN, { edition: 2, without: ["churn"] });

function explain(verdict: Verdict, setup: Setup, found: Examination, index: number, ideal: Ideal): string {
  const { items, stashNeeded, symptoms, lostKeys, badLayout } = found;
  if (badLayout) return badLayout;
  if (lostKeys.proof) return lostKeys.proof;
  const { own, exact } = found.intakes[index];
  const [first] = symptoms;
  const at = `at load ${percent((own.placed - own.stashed) / setup.n)}`;
  if (verdict === "fits")
    return `all ${counted(items, "item")} fit${first ? `, although ${first.text}; ${first.remedy}` : ""}`;
  if (verdict === "gave-up") {
    const limits = [setup.maxKicks !== null && "--max-kicks", setup.maxProbes !== null && "--max-probes"].filter(
      Boolean,
    );
    const other = isWalk(setup.strategy) ? ", search breadth-first" : "";
    return `all ${counted(items, "item")} can be placed, but ${setup.strategy} gave up ${at}; raise ${limits.join(" or ")}${other}, or add a stash`;
  }
  const reach = `ideal hashing reaches ${percent(ideal.load)}`;
  if (verdict === "too-full") {
    const limited = own.placed < exact.placed ? ` and higher limits` : "";
    const slots = Math.ceil(items / ideal.load / setup.t) * setup.t;
    const grow = slots > setup.n ? `use over ${grouped(slots)} slots` : "try another hash seed or a few more slots";
    return `the table is full ${at}, and ${reach}; ${grow}, or a stash of ${grouped(stashNeeded)}${limited}`;
  }
  // A repeated key is named as the cause only if its copies outnumber its slots, or there is no other symptom.
  const isSlight = (first?.timesOfKey ?? Infinity) <= setup.d * setup.k;
  const cause = (isSlight ? symptoms[1] : first) ?? first;
  if (cause) return `it fails ${at} because ${cause.text}; ${cause.remedy}`;
  return `it fails ${at} where ${reach}, and no test of its keys, rows or buckets shows why; pass --fingerprint if this is a filter, and else try a stronger hash`;
}

function verdictOf({ items, intakes, lostKeys, badLayout }: Examination, index: number, ideal: Ideal): Verdict {
  const { own, exact } = intakes[index];
  if (badLayout) return "bad-layout";
  if (lostKeys.proof) return "loses-keys";
  if (own.placed === items) return "fits";
  if (ideal.isTooEarly) return "bad-hash";
  return exact.placed === items ? "gave-up" : "too-full";
}

export function checkRow(setup: Setup, found: Examination, index: number, ideal: Ideal): CheckRow {
  const { items, stashNeeded } = found;
  const { own, exact } = found.intakes[index];
  const verdict = verdictOf(found, index, ideal);
  return {
    ...setupCells(setup),
    items,
    placed: own.placed,
    load: Number(decimals((own.placed - own.stashed) / setup.n, 10)),
    placeable: exact.placed,
    stash_needed: stashNeeded,
    ideal_load_mean: Number(decimals(ideal.load)),
    ideal_failure_rate: significant(ideal.failures / ideal.trials),
    verdict,
    note: explain(verdict, setup, found, index, ideal),
    ideal_trials: ideal.trials,
  };
}

export function witnessTable({ geometry, noun, witness }: Examination): OutputTable {
  const numbers = Array.from(
    { length: noun === "slot" ? sum(bucketSizesOf(geometry)) : geometry.d },
    (_, index) => `${noun}_${index + 1}`,
  );
  return {
    columns: { line: COUNT, key: TEXT, ...Object.fromEntries(numbers.map((name) => [name, COUNT])) },
    rows: lazyRows(function* () {
      for (const [item, name] of witness?.names.entries() ?? []) {
        const row: Row = { ...name };
        for (const [column, heading] of numbers.entries())
          row[heading] = witness?.rows[item * numbers.length + column] ?? null;
        yield row;
      }
    }),
  };
}
