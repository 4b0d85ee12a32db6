import type { Paper } from "../report/paper.js";
import { readExperiment, shippedExperiments } from "./files.js";
import type { Claim } from "./schema.js";

function subjectOf({ where: { variant, d = 2, k } }: Claim): { variant: string; d: number; k: number } {
  return { variant: String(variant), d: Number(d), k: Number(k) };
}

/** The loads and formulas that the shipped experiments quote from the paper. */
export async function loadPaper(): Promise<Paper> {
  const claims = (await Promise.all(shippedExperiments().map(readExperiment))).flatMap((file) => file.claim);
  const loads = claims.flatMap((claim): Paper["loads"] => {
    if (claim.check !== "equals" || claim.column !== "load_mean") return [];
    return [{ ...subjectOf(claim), t: claim.where.t === "n" ? "n" : Number(claim.where.t), load: claim.paper }];
  });
  const formulas = claims.flatMap((claim): Paper["formulas"] => {
    const error = claims.find((other) => other.check === "fit-error" && other.where.k === claim.where.k);
    if (claim.check !== "curve" || error?.check !== "fit-error") return [];
    return [{ ...subjectOf(claim), ...claim.formula, maxError: error.paper }];
  });
  return { loads, formulas };
}
