// What the paper says of a configuration. The values are those that its experiment files quote.
import { readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { shippedExperiments } from "../model/shipped.js";
import type { Curve } from "../stats/curve.js";
import type { Row } from "../table/table.js";

interface Quote {
  check: string;
  column?: string;
  where?: Row;
  paper: number;
  formula: Curve;
}

let shipped: Quote[] | undefined;

function quotes(check: string): Quote[] {
  shipped ??= shippedExperiments().flatMap((path) => parse(readFileSync(path, "utf8")).claim as unknown as Quote[]);
  return shipped.filter((quote) => quote.check === check);
}

/** The paper's tables have no limits and no stash. */
function isAbout({ where = {} }: Quote, row: Row): boolean {
  const isPlain = (row.max_kicks ?? row.max_probes ?? null) === null && !row.stash;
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
