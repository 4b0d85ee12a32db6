import { configurationKey, trialKey } from "../../dist/model/keys.js";
import { defaultTuning } from "../../dist/simulation/engine/fast-filler.js";
import { loaderOf } from "../../dist/simulation/engine/load-kernel.js";
import { baseline, COMMON, cli, N, peakBytes, race, report, reportRatio, seconds, trial, VARIANTS } from "./tools.js";

export async function speed() {
  for (const variant of VARIANTS) {
    for (const k of [2, 3]) {
      for (const t of [variant === "disjoint" && k === 3 ? 12 : 16, "n"]) {
        const table = { variant, k, t, n: N };
        const fourTrials = (round) => [0, 1, 2, 3].map((each) => trial(table, 4 * round + each));
        const [theirs, ours] = await race(2, (round) => baseline("labels", table, round), fourTrials);
        const atLeast = variant === "disjoint" && k === 2 ? 5 : 3;
        report(
          `\`baseline labels\` over ours: ${variant}, k=${k}, t=${t}`,
          theirs / (ours / 4),
          { atLeast },
          seconds(theirs, ours / 4),
        );
      }
    }
  }
}

export async function goal() {
  const tenTrials = (round) => Array.from({ length: 10 }, (_, each) => trial(COMMON, 10 * round + each));
  const theirsBy = (method) => (round) => baseline(method, COMMON, round);
  const [theirs, ten, labels] = await race(2, theirsBy("bfs"), tenTrials, theirsBy("labels"));
  const ours = ten / 10;
  report("`baseline labels` over ours, beside `baseline bfs`", labels / ours, { atLeast: 3 }, seconds(labels, ours));
  report(
    "`baseline bfs` over ours: choose-k, k=2, t=16",
    theirs / ours,
    { atLeast: 100, isStretch: true },
    seconds(theirs, ours),
  );
}

export function exactness() {
  for (const variant of VARIANTS) {
    const [fast, slow] = ["exact", "bfs"].map((strategy) => trial({ ...COMMON, variant, strategy }, 0).items);
    report(
      `items, fast filler less \`--strategy bfs\`: ${variant}`,
      Math.abs(fast - slow),
      { atMost: 0 },
      `${fast} / ${slow}`,
    );
  }
}

export async function cliffs() {
  const changes = [{ d: 3 }, { k: 4 }, { t: 14 }];
  for (const variant of VARIANTS) {
    const tables = [{}, ...changes].map((change) => ({ ...COMMON, d: 2, variant, ...change }));
    const times = await race(4, ...tables.map((table) => (round) => trial(table, round)));
    const [common, ...others] = times.map((time, index) => time / (tables[index].d * tables[index].k));
    const detail = others.map(
      (time, index) => `${Object.entries(changes[index])[0].join("=")}: ${(time / common).toFixed(2)}`,
    );
    report(
      `time per candidate, off the common path over on it: ${variant}`,
      Math.max(...others) / common,
      { atMost: 2 },
      detail.join(", "),
    );
  }
}

export async function ownBuckets() {
  const everyPair = Array.from({ length: 16 }, (_, a) => Array.from({ length: a }, (_, b) => `${b}+${a}`)).flat();
  const variants = ["ring:0+1", "ring:0+1/0+3", `list:${everyPair.join("/")}`];
  const tasks = ["choose-k", ...variants].map((variant) => (round) => trial({ ...COMMON, variant }, round));
  const [usual, ...own] = await race(12, ...tasks);
  for (const [index, name] of [...variants.slice(0, 2), "a list of every pair"].entries())
    reportRatio(`an exact trial of choose-2 over one of ${name}`, [usual, own[index]], { atLeast: 0.7 });
  const shapes = ["ring", "ring:0+1/0+3", "line:0+1+3", "list:0+1/1+2"].flatMap((variant) =>
    [4, 8, 64].flatMap((t) => [2, 3].map((d) => `theory --variant ${variant} --t ${t} --d ${d}`)),
  );
  const times = await race(1, ...shapes.map((call) => () => cli(call)));
  const slowest = times.indexOf(Math.max(...times));
  report(
    `seconds for the slowest of ${shapes.length} sampled limits`,
    times[slowest],
    { atMost: 2 },
    `\`${shapes[slowest]}\``,
  );
}

export async function workers() {
  const sweep = (jobs) => () => cli(`sweep --k 2 --t 16 --jobs ${jobs}`);
  const copies = (count) => (round) =>
    Promise.all(Array.from({ length: count }, () => baseline("labels", COMMON, round)));
  const [one, two, alone, together] = await race(2, sweep(1), sweep(2), copies(1), copies(2));
  const theirs = (2 * alone) / together;
  report(
    "two workers over one",
    one / two,
    { atLeast: Math.min(1.7, theirs) },
    `${seconds(one, two)}; two baselines: ${theirs.toFixed(2)}`,
  );
}

export async function scale() {
  const large = { ...COMMON, n: 10 * N };
  const fiveTrials = (round) => [0, 1, 2, 3, 4].map((each) => trial(COMMON, 5 * round + each));
  const [ours, oursLarge, theirs, theirsLarge] = await race(
    2,
    fiveTrials,
    (round) => trial(large, round),
    (round) => baseline("labels", COMMON, round),
    (round) => baseline("labels", large, round),
  );
  const detail = `${seconds(oursLarge, ours / 5)}; the baseline: ${(theirsLarge / theirs).toFixed(1)}`;
  report("time at ten times the slots", oursLarge / (ours / 5), { atMost: theirsLarge / theirs }, detail);
}

export function memory() {
  const peak = (n, flags = "--strategy exact") =>
    peakBytes(`threshold --t 16 --n ${n} --trials 2 --per-trial --jobs 1 ${flags}`, n > N ? 1 : 7);
  const empty = peak(16);
  for (const n of [N, 10 * N]) {
    report(
      `bytes per slot, n=${n.toLocaleString("en-US")}`,
      (peak(n) - empty) / n,
      { atMost: 16 },
      "peak resident size, less that at n=16",
    );
  }
  const walking = (peak(4 * N, "--variant disjoint --k 4 --strategy random-walk") - empty) / (4 * N);
  report("bytes per slot of a random walk", walking, { atMost: 16 }, "the same");
}

/** Times the kernel's two calls apart. */
export async function phases() {
  const geometry = { ...COMMON, d: 2 };
  const { early, late } = defaultTuning(geometry);
  let kernel;
  const [bulk, walks, ending] = await race(
    10,
    (round) => {
      kernel = loaderOf(geometry)(trialKey(configurationKey("1", geometry), round), N + 1, 1);
      kernel.beginWalks(N + 1);
      kernel.walk(N + 1, early.lanes, early.patience);
    },
    () => kernel.walk(N + 1, late.lanes, late.patience),
    () => kernel.finish(N + 1, 1),
  );
  for (const [name, time] of Object.entries({
    "wide walks": bulk,
    "narrow walks": walks,
    "searches and surveys": ending,
  })) {
    report(`percent of a trial in ${name}`, (100 * time) / (bulk + walks + ending), {}, seconds(time));
  }
}
