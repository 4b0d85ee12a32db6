import { readFileSync } from "node:fs";
import { Estimator } from "../../dist/failure/witnesses/estimate.js";
import { rowsOf } from "./cli.js";
import { keyOf } from "./instances.js";

export const EXACT_ROWS = rowsOf(readFileSync(new URL("../fixtures/exact-failure.csv", import.meta.url))).map(
  (row) => ({
    ...Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, Number(cell)])),
    hashing: row.hashing,
  }),
);

/** The mean of some repeats, with its standard deviation and the share of it that small witnesses make. */
export function estimate({ items, hashing, ...rest }, count, seed = "1") {
  const table = {
    variant: "disjoint",
    t: rest.k,
    stash: 0,
    ...rest,
    ...(hashing && hashing !== "independent" && { hashing }),
  };
  const estimator = new Estimator(table);
  const parts = Array.from({ length: count }, (_, trial) => estimator.estimates(keyOf(table, trial, seed), [items])[0]);
  const average = (read) => parts.reduce((sum, part) => sum + read(part), 0) / count;
  const mean = average(({ small, large }) => small + large);
  const sd = Math.sqrt((average(({ small, large }) => (small + large - mean) ** 2) * count) / (count - 1));
  return { mean, sd, count, smallShare: average(({ small }) => small) / mean };
}
