import { baseline, COMMON, cli, N, peakBytes, race, report, seconds, trial, VARIANTS } from "./tools.js";

export async function speed() {
  for (const variant of VARIANTS) {
    for (const k of [2, 3]) {
      for (const t of [variant === "disjoint" && k === 3 ? 12 : 16, "n"]) {
        const table = { variant, k, t, n: N };
        const fourTrials = (round) => [0, 1, 2, 3].map((each) => trial(table, 4 * round + each));
        const [theirs, ours] = await race(4, (round) => baseline("labels", table, round), fourTrials);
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
  const [theirs, ten] = await race(4, (round) => baseline("bfs", COMMON, round), tenTrials);
  const ours = ten / 10;
  report("`baseline bfs` over ours: choose-k, k=2, t=16", theirs / ours, { atLeast: 100 }, seconds(theirs, ours));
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
    const times = await race(8, ...tables.map((table) => (round) => trial(table, round)));
    const [common, ...others] = times.map((time, index) => time / (tables[index].d * tables[index].k));
    const detail = others.map(
      (time, index) => `${Object.entries(changes[index])[0].join("=")}: ${(time / common).toFixed(2)}`,
    );
    report(
      `time a candidate, off the common path over on it: ${variant}`,
      Math.max(...others) / common,
      { atMost: 2 },
      detail.join(", "),
    );
  }
}

export async function workers() {
  const sweep = (jobs) => () => cli(`sweep --k 2 --t 16 --jobs ${jobs}`);
  const copies = (count) => (round) =>
    Promise.all(Array.from({ length: count }, () => baseline("labels", COMMON, round)));
  const [one, two, alone, together] = await race(3, sweep(1), sweep(2), copies(1), copies(2));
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
    4,
    fiveTrials,
    (round) => trial(large, round),
    (round) => baseline("labels", COMMON, round),
    (round) => baseline("labels", large, round),
  );
  const detail = `${seconds(oursLarge, ours / 5)}; the baseline: ${(theirsLarge / theirs).toFixed(1)}`;
  report("time at ten times the slots", oursLarge / (ours / 5), { atMost: 16 }, detail);
}

export function memory() {
  const peak = (n) => peakBytes(`threshold --t 16 --n ${n} --trials 2 --per-trial`, n > N ? 1 : 15);
  const empty = peak(16);
  for (const n of [N, 10 * N]) {
    report(
      `bytes a slot, n=${n.toLocaleString("en-US")}`,
      (peak(n) - empty) / n,
      { atMost: 16 },
      "peak resident size, less that at n=16",
    );
  }
}
