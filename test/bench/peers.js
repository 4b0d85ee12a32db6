// Beside other programs, and the reference release.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  COMMON,
  cli,
  here,
  N,
  NO_SLOWER,
  native,
  peakBytes,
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

const WALK = { variant: "disjoint", k: "4", t: "4", strategy: "random-walk" };

export async function walks() {
  for (const [d, k, n, count, rounds, items] of [
    [2, 4, 2 ** 20, 3, 6],
    [2, 4, 2 ** 24, 1, 3],
    [3, 1, 256, 50_000, 6, 200],
  ]) {
    const flags = { variant: "disjoint", d: `${d}`, k: `${k}`, t: `${k}`, n: [`${n}`], strategy: "random-walk" };
    const ours = await trialsOf(items ? "failure" : "threshold", { ...flags, items: items?.toString() }, count);
    await native("walk", "random-walk", d, k, 64, 500, 1);
    const times = await race(
      rounds,
      () => native("walk", "random-walk", d, k, n, 500, count, ...(items ? [items] : [])),
      ours,
    );
    const size = items ? `${items} items in ${n} slots` : `2^${Math.log2(n)} slots`;
    reportRatio(`\`walk\` over our random walk: d=${d}, k=${k}, ${size}`, times, { atLeast: 1 });
  }
}

/** Tables as small as those that `size` counts, each filled to its first failure. */
export async function tinyTables() {
  const tables = (shapes) =>
    shapes.flatMap(([variant, d, k, t]) =>
      [256, 2048].map((n) => ({
        flags: { variant, d: `${d}`, k: `${k}`, t: `${t}`, n: [`${n}`] },
        name: `${variant}, d=${d}, k=${k}, ${n} slots`,
        count: Math.round(2e6 / n),
      })),
    );
  const aligned = [
    ["disjoint", 2, 4, 4],
    ["disjoint", 3, 1, 1],
  ];
  await native("walk", "random-walk", 2, 4, 64, 500, 1);
  for (const strategy of ["random-walk", "round-robin", "next-bucket", "uniform-walk", "blind-walk"]) {
    for (const { flags, name, count } of tables(aligned)) {
      const ours = await trialsOf("threshold", { ...flags, strategy }, count);
      const theirs = () => native("walk", strategy, flags.d, flags.k, flags.n, 500, count);
      reportRatio(`\`walk\` over ours: ${strategy}, ${name}`, await race(6, theirs, ours), { atLeast: 1.3 });
    }
  }
  for (const { flags, name, count } of tables([...aligned, ["choose-k", 2, 2, 8]])) {
    const roots = [referenceRelease(), undefined];
    const fills = await Promise.all(
      roots.map((root) => trialsOf("threshold", { ...flags, maxKicks: "4" }, count, root)),
    );
    reportRatio(`${REFERENCE} over ours: bfs with 4 kicks, ${name}`, await race(12, ...fills), NO_SLOWER);
  }
}

export async function churn() {
  for (const [n, turnovers] of [
    [2 ** 16, 100],
    [2 ** 20, 8],
  ]) {
    const items = Math.round(0.9 * n);
    const flags = { ...WALK, n: [`${n}`], items: `${items}`, churn: `${turnovers}` };
    const ours = await trialsOf("failure", flags);
    await native("walk", "random-walk", 2, 4, 64, 500, 1);
    const times = await race(4, () => native("walk", "random-walk", 2, 4, n, 500, 1, items, turnovers), ours);
    reportRatio(`\`walk\` over ours, deleting and inserting at load 0.9: d=2, k=4, 2^${Math.log2(n)} slots`, times, {
      atLeast: 1,
    });
  }
  const call = "failure --variant disjoint --k 4 --strategy random-walk --n 2^16 --load 0.9 --trials 1 --jobs 1";
  const [long, short] = [500, 5].map((turnovers) => peakBytes(`${call} --churn ${turnovers}`, 3) / 2 ** 20);
  report(
    "memory at a hundred times the churn",
    long / short,
    { atMost: 1.1 },
    `${long.toFixed(0)} MiB / ${short.toFixed(0)} MiB`,
  );
}

export async function release() {
  const { runTrial } = await import(pathToFileURL(join(referenceRelease(), "dist/index.js")));
  const fills = [(table, round) => runTrial({ ...table, trial: round }), trial];
  const items = [[], []];
  const compare = async (what, rounds, tables) => {
    const tasks = fills.map(
      (fill, index) => (round) =>
        items[index].push(...tables.map((table) => fill({ ...COMMON, ...table }, round).items)),
    );
    reportRatio(`${REFERENCE} over ours: ${what}`, await race(rounds, ...tasks), NO_SLOWER);
  };
  for (const variant of VARIANTS) await compare(`an exact trial of ${variant}`, 16, [{ variant }]);
  for (const variant of ["choose-k", "overlap"])
    await compare(`a random walk in ${variant}`, 12, [{ variant, strategy: "random-walk" }]);
  for (const k of [1, 4])
    await compare(`a random walk in disjoint, d=3, k=${k}`, 12, [
      { variant: "disjoint", d: 3, k, strategy: "random-walk" },
    ]);
  const differing = items[0].filter((count, index) => count !== items[1][index]).length;
  report(
    `results that differ from those of ${REFERENCE}`,
    differing,
    { atMost: 0 },
    `of those ${items[0].length} trials`,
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
