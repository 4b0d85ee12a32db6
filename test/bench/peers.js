// Beside other programs, and the reference release.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  COMMON,
  cli,
  here,
  N,
  native,
  pythonWith,
  REFERENCE,
  race,
  referenceRelease,
  report,
  reportRatio,
  trial,
  trialsOf,
  VARIANTS,
} from "./tools.js";

export async function walks() {
  for (const [d, k, n, count, rounds, items] of [
    [2, 4, 2 ** 20, 3, 6],
    [2, 4, 2 ** 24, 1, 3],
    [3, 1, 256, 50_000, 6, 200],
  ]) {
    const flags = { variant: "disjoint", d: `${d}`, k: `${k}`, t: `${k}`, n: [`${n}`], strategy: "random-walk" };
    const ours = await trialsOf(items ? "failure" : "threshold", { ...flags, items: items?.toString() }, count);
    await native("walk", d, k, 64, 500, 1);
    const times = await race(rounds, () => native("walk", d, k, n, 500, count, ...(items ? [items] : [])), ours);
    const size = items ? `${items} items in ${n} slots` : `2^${Math.log2(n)} slots`;
    reportRatio(`\`walk\` over our random walk: d=${d}, k=${k}, ${size}`, times, { atLeast: 1 });
  }
}

export async function release() {
  const folder = referenceRelease();
  const { runTrial } = await import(pathToFileURL(join(folder, "dist/index.js")));
  const tables = VARIANTS.map((variant) => ({ ...COMMON, variant }));
  const items = [[], []];
  const fills = [(table, round) => runTrial({ ...table, trial: round }), trial].map(
    (fill, index) => (round) => items[index].push(...tables.map((table) => fill(table, round).items)),
  );
  reportRatio(`${REFERENCE} over ours: a trial of each variant`, await race(12, ...fills), { atLeast: 1.3 });

  const printed = [];
  const call = "theory --variant choose-k --t 256..512:8";
  const times = await race(
    1,
    () => printed.push(cli(call, folder)),
    () => printed.push(cli(`${call} --jobs 1`)),
  );
  reportRatio(`${REFERENCE} over ours: \`${call}\``, times, { atLeast: 4 });
  const differing =
    items[0].filter((count, index) => count !== items[1][index]).length + Number(printed[0] !== printed[1]);
  report(
    `results that differ from those of ${REFERENCE}`,
    differing,
    { atMost: 0 },
    "of those 36 trials and that table",
  );
}

export async function igraph() {
  const python = pythonWith("igraph");
  cli(`instance --t ${COMMON.t} --out instance.csv`);
  const { items } = trial(COMMON, 0);
  const solve = (rows) => python(here("peer.py"), "instance.csv", `${N}`, `${rows}`).split(" ").map(Number);
  const [before] = await race(3, () => trial(COMMON, 0));
  const [theirs, matched] = solve(items + 1);
  const [after] = await race(3, () => trial(COMMON, 0));
  reportRatio("igraph's matching of the first items + 1 rows, over our whole trial", [theirs, (before + after) / 2], {
    atLeast: 1,
  });
  // Both are needed: that one more does not fit, and that these do.
  const gap = Math.abs(matched - items) + Math.abs(solve(items)[1] - items);
  report("items, igraph less ours", gap, { atMost: 0 }, `${matched} / ${items}`);
}
