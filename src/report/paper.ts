// Looks up what the paper says of a configuration. The values themselves are in experiments/.
import type { Curve } from "../stats/curve.js";
import type { Row } from "./table.js";

interface Subject {
  variant: string;
  d: number;
  k: number;
}

export interface Paper {
  loads: (Subject & { t: number | "n"; load: number })[];
  formulas: (Subject & Curve & { maxError: number })[];
}

/** The paper's tables have no limits and no stash. */
function isAbout({ variant, d, k }: Subject, row: Row): boolean {
  const isPlain = (row.max_kicks ?? row.max_probes ?? null) === null && !row.stash;
  return isPlain && row.variant === variant && row.d === d && row.k === k;
}

export function quotedLoad(paper: Paper, row: Row): number | null {
  const quotes = paper.loads.filter((quote) => isAbout(quote, row));
  const quote = quotes.find(({ t }) => t === row.t) ?? quotes.find(({ t }) => t === "n" && row.t === row.n);
  return quote?.load ?? null;
}

export function quotedFormula(paper: Paper, row: Row): Paper["formulas"][number] | undefined {
  return paper.formulas.find((formula) => isAbout(formula, row));
}
