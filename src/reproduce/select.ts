// Selects the rows that a claim is about.

import { isModule, moduleStem } from "../model/module-names.js";
import { findVariant } from "../model/variants.js";
import type { Row } from "../results/rows/output-table.js";
import { SETTING_KEYS } from "../results/rows/setting-columns.js";
import type { Claim } from "./schema.js";

/** Filters are twins if they were asked the same, since each variant has a shape and a size of its own. */
const FILTER_KEYS = [
  ...SETTING_KEYS.filter((key) => !["k", "t", "n", "fingerprint"].includes(key)),
  ...["items", "failure_target", "false_positive_target", "expansion"],
];

function matches(row: Row, column: string, wanted: string | number | boolean): boolean {
  if (typeof wanted === "boolean") return row[column] === Number(wanted);
  if (column === "t" && wanted === "n") return row.t === row.n || row.t === "n";
  if (column === "t" && wanted === ">k") return Number(row.t) > Number(row.k);
  // A claim names a module as the grid does, and the row names it with a digest.
  if (isModule(wanted)) return moduleStem(row[column]) === moduleStem(wanted);
  return row[column] === (column === "variant" ? findVariant(String(wanted), Number(row.k)) : wanted);
}

export function select(rows: Row[], where: Claim["where"]): Row[] {
  const conditions = Object.entries(where).map(([column, wanted]) => ({ column, choices: [wanted ?? []].flat() }));
  return rows.filter((row) =>
    conditions.every(({ column, choices }) => choices.some((each) => matches(row, column, each))),
  );
}

/** Pairs each selected row with the one that it must be above: its twin of another variant, or else itself. */
export function pairUp(rows: Row[], { where, than }: Extract<Claim, { check: "above" }>): [Row, Row][] {
  const keys = rows.some((row) => "semi_sorted" in row) ? FILTER_KEYS : [...SETTING_KEYS, "load", "items", "method"];
  const keyOf = (row: Row): string => JSON.stringify(keys.map((column) => moduleStem(row[column])));
  const byKey = new Map(rows.map((row) => [keyOf(row), row]));
  return select(rows, where).flatMap((row): [Row, Row][] => {
    const twin = byKey.get(
      keyOf({ ...row, variant: findVariant(than.variant ?? String(row.variant), Number(row.k)) ?? null }),
    );
    return twin ? [[row, twin]] : [];
  });
}
