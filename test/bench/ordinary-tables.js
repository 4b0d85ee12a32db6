// `size` and `filter` over a grid of ordinary tables: how long they take, and how much room they waste.
import { failure, size } from "../../dist/index.js";
import { besideTrial, cli, report } from "./tools.js";

const BUCKETED = "--variant disjoint --k 4";
const WALKING = `${BUCKETED} --strategy random-walk`;
const LIBRARIES = ["redisbloom", "cuckoofilter", "libcuckoo", "kuku", "cryptotools", "bght"];
const STRATEGIES = ["bfs", "random-walk", "uniform-walk", "round-robin", "next-bucket", "blind-walk"];
const ITEMS = ["10", "500", "5000", "100k", "1e9"];
const TARGETS = ["1e-3", "1e-6", "2^-40"];
const KICKS = ["5", "20", "500", "100000"];

/** Each value of one list meets several of the others, where the whole product would take hours. */
const pick = (list, index) => list[index % list.length];
const sized = (table, index) => `size ${table} --items ${pick(ITEMS, index)} --failure ${pick(TARGETS, index)}`;

export const ORDINARY_CALLS = [
  ...LIBRARIES.flatMap((name, index) => [0, 1, 2].map((step) => sized(`--like ${name}`, index + 7 * step))),
  ...STRATEGIES.flatMap((strategy, index) =>
    KICKS.map((kicks, step) => {
      const table = `${pick([BUCKETED, "--variant choose-k", "--variant overlap"], index + 2 * step)} --strategy ${strategy}`;
      return sized(`${table} --max-kicks ${kicks}`, index + 4 * step + (index >> 1));
    }),
  ),
  ...["20", "1000"].flatMap((probes, index) =>
    [1, 4].map((step) => sized(`${WALKING} --max-probes ${probes}`, index + step)),
  ),
  ...["10", "1e6"].flatMap((churn, index) => [
    sized(`${WALKING} --churn ${churn}`, 1 + 3 * index),
    sized(`--like ${pick(["cryptotools", "libcuckoo"], index)} --churn ${churn}`, 2 + index),
    sized(`${BUCKETED} --strategy round-robin --churn ${churn}`, 4 - 3 * index),
  ]),
  "filter --items 300 --false-positive 1% --failure 1e-6",
  "filter --items 1e8 --false-positive 0.1%",
  "filter --variant choose-k --items 1M --false-positive 1% --failure 2^-40",
  "filter --like redisbloom --items 1M --false-positive 1%",
  "filter --like redisbloom --items 1e9 --expansion 2",
  "filter --like redisbloom --n 2^30 --items 1e9",
  "filter --like redisbloom --n 2^30 --items 1e11",
  "filter --like redisbloom --n 2^16 --items 1e6 --expansion 0 --max-kicks 65535",
  "filter --like redisbloom --n 2^20 --items 500k",
  "filter --n 512 --items 300 --fingerprint 12 --failure 1e-6 --trials 20000",
];

export async function ordinary() {
  const timed = [];
  for (const call of ORDINARY_CALLS) {
    let load;
    const [own, unit] = await besideTrial(1, () => {
      load = cli(`${call} --jobs 1 --columns load,method,failure_ci_high`).split("\n")[1];
    });
    timed.push({ call, trials: own / unit, load });
    if (process.env.EACH) console.log(`| \`${call}\` | ${(own / unit).toFixed(0)} | | ${load} |`);
  }
  const slowest = (some) => some.reduce((most, each) => (each.trials > most.trials ? each : most));
  const [plain, churned] = [false, true].map((has) =>
    slowest(timed.filter(({ call }) => call.includes("--churn") === has)),
  );
  const median = timed.toSorted((a, b) => a.trials - b.trials)[timed.length >> 1];
  report("median call on ordinary tables, in trials", median.trials, { atMost: 25 }, `${timed.length} calls`);
  report("the slowest", plain.trials, { atMost: 75 }, `\`${plain.call}\``);
  report("the slowest with churn", churned.trials, { atMost: 150 }, `\`${churned.call}\``);
}

const ALIGNED = { variant: "disjoint", d: 2 };
const COUNTABLE = [
  { variant: "choose-k", strategy: "random-walk", maxKicks: 5, items: 100, failure: 1e-5 },
  { variant: "choose-k", strategy: "random-walk", items: 1000, failure: 1e-4 },
  { ...ALIGNED, k: 4, t: 4, strategy: "random-walk", items: 500, failure: 1e-5 },
  { ...ALIGNED, k: 4, t: 4, strategy: "bfs", maxKicks: 2, items: 1000, failure: 1e-5 },
  { ...ALIGNED, k: 4, t: 4, strategy: "random-walk", maxKicks: 5, items: 300, failure: 1e-5 },
  { ...ALIGNED, k: 2, t: 2, strategy: "random-walk", items: 10, failure: 1e-6 },
  { ...ALIGNED, k: 2, t: 2, strategy: "random-walk", maxKicks: 20, items: 100, failure: 1e-6 },
  { ...ALIGNED, k: 2, t: 2, strategy: "round-robin", maxKicks: 20, fingerprint: 8, items: 200, failure: 1e-5 },
  { ...ALIGNED, k: 4, t: 4, strategy: "next-bucket", maxProbes: 40, items: 200, failure: 1e-5 },
  { ...ALIGNED, d: 3, k: 1, t: 1, strategy: "uniform-walk", items: 30, failure: 1e-6 },
  {
    ...ALIGNED,
    d: 3,
    k: 1,
    t: 1,
    hashing: "distinct",
    strategy: "next-bucket",
    maxKicks: 200,
    items: 256,
    failure: 1e-5,
  },
];
/** The failures that a count would see at the target. The size at which it does is then known to a few percent. */
const FAILURES = 12;

/** By bisection on counts, below our own size. */
async function smallestByCounting({ failure: target, ...table }, ours) {
  const step = table.t ?? 8;
  let [unsafe, safe] = [Math.floor(Math.max(table.items, ours / 3) / step), ours / step];
  while (safe - unsafe > Math.max(1, 0.02 * safe)) {
    const pages = (safe + unsafe) >> 1;
    const rateOf = async (trials) => (await failure({ ...table, n: pages * step, trials, seed: "waste" }))[0];
    const trials = Math.ceil(FAILURES / target);
    // A tenth of the trials is enough to tell a table that is far from safe.
    const isSafe =
      (await rateOf(Math.ceil(trials / 10))).failure_ci_low <= target && (await rateOf(trials)).failure_rate <= target;
    if (isSafe) safe = pages;
    else unsafe = pages;
  }
  return safe * step;
}

export async function waste() {
  const ratios = [];
  for (const table of COUNTABLE) {
    const [{ n }] = await size(table);
    const counted = await smallestByCounting(table, n);
    const flags = Object.entries(table).map((entry) => entry.join("="));
    ratios.push({ ratio: n / counted, detail: `${n} / ${counted} for ${flags.join(" ")}` });
    if (process.env.EACH) console.log(`| ${ratios.at(-1).detail} | ${(n / counted).toFixed(2)} | | |`);
  }
  ratios.sort((a, b) => a.ratio - b.ratio);
  report(
    "median slots over the fewest that a count allows",
    ratios[ratios.length >> 1].ratio,
    {},
    `${ratios.length} tables`,
  );
  report("the most", ratios.at(-1).ratio, { atMost: 1.25 }, ratios.at(-1).detail);
}
