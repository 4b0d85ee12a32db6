// What the paper says of a configuration. The values are those that its experiment files quote.

import { readFileSync } from "node:fs";
import { parse } from "smol-toml";
import type { Curve } from "../../math/stats/curve.js";
import { SETTING_NAMES } from "../../model/settings.js";
import { shippedExperiments } from "../../support/shipped.js";
import type { Row } from "../rows/output-table.js";
import { isAtDefault } from "../rows/setting-columns.js";

interface Quote {
  check: string;
  column?: string;
  where?: Row;
  paper: number;
  formula: Curve;
}

const PAPER_VARIES = ["variant", "d", "k", "t", "n", "seed", "strategy"];

let shipped: Quote[] | undefined;

function quotes(check: string): Quote[] {
  shipped ??= shippedExperiments().flatMap((path) => parse(readFileSync(path, "utf8")).claim as unknown as Quote[]);
  return shipped.filter((quote) => quote.check === check);
}

/** The paper's tables have its hashing, no limits and no stash. Its `bfs` with no limit is exact. */
function isAbout({ where = {} }: Quote, row: Row): boolean {
  const isPlain = SETTING_NAMES.every((name) => PAPER_VARIES.includes(name) || isAtDefault(row, name));
  return isPlain && row.variant === where.variant && row.d === (where.d ?? 2) && row.k === where.k;
}

export function quotedLoad(row: Row): number | null {
  const loads = quotes("equals").filter((quote) => quote.column === "load_mean" && isAbout(quote, row));
  const at = (t: unknown): Quote | undefined => loads.find(({ where }) => where?.t === t);
  return (at(row.t) ?? (row.t === row.n ? at("n") : undefined))?.paper ?? null;
}

export function quotedFormula(row: Row): (Curve & { maxError: number }) | undefined {
  const [curve, error] = ["curve", "fit-error"].map((check) => quotes(check).find((quote) => isAbout(quote, row)));
  return curve && error && { ...curve.formula, maxError: error.paper };
}
