// Real tables, rare failures, size and check.

import { spawn } from "node:child_process";
import { join } from "node:path";
import { failureBound } from "../../dist/math/theory/failure/bound.js";
import { BucketHash } from "../../dist/model/hash.js";
import { configurationKey, trialKey } from "../../dist/model/keys.js";
import { examine } from "../../dist/questions/check/examine.js";
import { fastFiller } from "../../dist/simulation/engine/fast-filler.js";
import { GivenCandidates } from "../../dist/simulation/engine/given.js";
import {
  besideTrial,
  COMMON,
  cli,
  here,
  N,
  peakBytes,
  pythonWith,
  race,
  report,
  reportRatio,
  scratch,
  seconds,
  trial,
  trialsOf,
} from "./tools.js";

export async function hashing() {
  for (const [variant, name, value] of [
    ["choose-k", "hashing", "distinct"],
    ["overlap", "hashing", "split"],
    ["disjoint", "fingerprint", 16],
  ]) {
    const table = { ...COMMON, variant };
    const times = await race(
      6,
      (round) => trial({ ...table, [name]: value }, round),
      (round) => trial(table, round),
    );
    reportRatio(`\`--${name} ${value}\` over the paper's table: ${variant}`, times, { atMost: 2 });
  }
  const geometry = { ...COMMON, d: 2 };
  const given = new GivenCandidates(geometry);
  const keyOf = (round) => trialKey(configurationKey("1", geometry), round);
  const [, ...times] = await race(
    6,
    (round) => {
      const [hash, rows] = [new BucketHash(geometry, keyOf(round)), given.rows(N + 1, 1)];
      for (let item = 0; item <= N; item++) given.write(rows, item, hash.candidates(item));
    },
    (round) => fastFiller(geometry, given.load)(keyOf(round), N + 1, 1),
    (round) => trial(COMMON, round),
  );
  reportRatio("given candidates over the paper's table: choose-k", times, { atMost: 2 });
  const peak = (flags) => peakBytes(`threshold --n ${4 * N} --trials 1 --per-trial --jobs 1${flags}`, 1);
  report(
    "more bytes per slot with `--hashing distinct`",
    (peak(" --hashing distinct") - peak("")) / (4 * N),
    { atMost: 16 },
    "4·d·k",
  );
}

export async function rare() {
  const repeat = await trialsOf("failure", {
    variant: "disjoint",
    d: "3",
    k: "1",
    t: "1",
    hashing: "distinct",
    n: ["4096"],
    items: "3601",
    method: "rare",
  });
  reportRatio("a repeat to 2^-40 at 4,096 slots, in trials", await besideTrial(1, repeat), { atMost: 30 });
  const bound = () => failureBound({ d: 3, k: 1, N: 2 ** 20, m: 878_300, s: 0, isDistinct: true });
  reportRatio("a bound at 2^20 slots, in trials", await besideTrial(1, bound), { atMost: 10 });
  const peak = (trials) => peakBytes(`failure --n 32 --items 6 --method rare --jobs 1 --trials ${trials}`, 1) / 2 ** 20;
  const [few, many] = [100, 1000].map(peak);
  report(
    "memory at ten times the repeats",
    many / few,
    { atMost: 1.25 },
    `${many.toFixed(0)} MiB / ${few.toFixed(0)} MiB`,
  );
}

const WALKING = "--variant disjoint --k 4 --strategy random-walk";

export async function sizing() {
  const calls = [
    ["--items 100", 20],
    ["--items 1e6", 10],
    ["--variant disjoint --k 4 --items 10M", 10],
    ["--variant disjoint --k 4 --items 1e10", 10],
    ["--variant disjoint --k 4 --items 1e10 --proved", 10],
    ["--variant overlap --k 16 --t n --items 1e9", 10],
    ["--k 4 --t 512 --items 1e9 --stash 8 --failure 2^-60", 10],
    ["--variant disjoint --d 3 --k 1 --t 1 --items 1e6 --failure 2^-40", 10],
    [`${WALKING} --items 1e8`, 50],
    [`${WALKING} --items 1M --churn 1e6`, 150],
  ];
  for (const [flags, atMost] of calls) {
    reportRatio(`\`size ${flags}\`, in trials`, await besideTrial(2, () => cli(`size ${flags} --jobs 1`)), { atMost });
  }
  for (const flag of ["", " --proved"]) {
    const peak = (items) => peakBytes(`size --variant disjoint --k 4 --items ${items} --jobs 1${flag}`, 3) / 2 ** 20;
    const [huge, usual] = [peak("1e10"), peak("1e6")];
    const detail = `${huge.toFixed(0)} MiB / ${usual.toFixed(0)} MiB`;
    report(`memory of \`size${flag}\`, 10^10 items over 10^6`, huge / usual, { atMost: 1.25 }, detail);
  }
}

export async function filters() {
  for (const items of ["1e8", "600"]) {
    const call = `filter --items ${items} --false-positive 0.1%`;
    reportRatio(`\`${call}\`, in trials`, await besideTrial(2, () => cli(`${call} --jobs 1`)), { atMost: 50 });
  }
  const started = performance.now();
  const child = spawn(process.execPath, [
    here("../../bin/cuckoo-pages.js"),
    ..."filter --like redisbloom --n 2^20 --items 500k".split(" "),
  ]);
  for await (const text of child.stderr) if (`${text}`.includes("false positives")) break;
  report(
    "seconds until a described filter's false-positive rate",
    (performance.now() - started) / 1000,
    { atMost: 1 },
    "its first note",
  );
  child.kill();
}

/** With every core, as a user would run them. */
export async function waits() {
  for (const call of [
    "sweep --k 2 --t 16",
    "size --variant disjoint --k 4 --items 10M",
    `size ${WALKING} --items 10M`,
    "filter --items 1M --false-positive 0.1%",
    "filter --like redisbloom --n 2^20 --items 500k",
    `size ${WALKING} --items 1M --churn 1e6`,
  ])
    report(`seconds of \`${call}\``, (await race(1, () => cli(call)))[0], {}, "all cores");
}

export function walkingMemory() {
  const [huge, usual] = ["1e8", "1e6"].map(
    (items) => peakBytes(`size ${WALKING} --items ${items} --jobs 1`, 3) / 2 ** 20,
  );
  const detail = `${huge.toFixed(0)} MiB / ${usual.toFixed(0)} MiB`;
  report("memory of `size` with a walk, 10^8 items over 10^6", huge / usual, { atMost: 1.1 }, detail);
}

export async function checking() {
  const [small, large] = [N, 10 * N].map((n) => {
    cli(`instance --t 16 --n ${n} --out ${n}.csv`);
    const fillings = [{ strategy: "exact", maxKicks: null, maxProbes: null, stash: 0 }];
    return () =>
      examine({
        source: join(scratch, `${n}.csv`),
        flags: { n: [`${n}`], t: "16" },
        reading: {},
        fillings,
        seed: "1",
        trial: 0,
      });
  });
  const [own, unit] = await besideTrial(3, small);
  reportRatio("`check` reads and solves a full-size file, in trials", [own, unit], { atMost: 5 });
  const [ownLarge, unitLarge] = await race(1, large, () => trial({ ...COMMON, n: 10 * N }, 0));
  report(
    "`check` at ten times the rows",
    ownLarge / own,
    { atMost: unitLarge / unit },
    `${seconds(ownLarge, own)}; the target is a trial's growth`,
  );
  cli("instance --t 16 --n 16000 --out 16000.csv");
  const peak = (n) => peakBytes(`check ${n}.csv --t 16 --n ${n} --jobs 1 --trials 6 --seed other`, 1);
  report("bytes per slot of `check`", (peak(N) - peak(16_000)) / N, { atMost: 32 }, "16 + 4·d·k");
}

export async function reading() {
  const python = pythonWith("pandas");
  for (const trials of ["1e6", "4e6"]) cli(`threshold --n 16 --trials ${trials} --per-trial --out ${trials}.csv`);
  const plot = (trials) => `plot ${trials}.csv --out trials.svg`;
  const pandas = "import pandas; pandas.read_csv('1e6.csv').groupby(['variant', 't']).load.describe()";
  const [ours, theirs, longer] = await race(
    2,
    () => cli(plot("1e6")),
    () => python("-c", pandas),
    () => cli(plot("4e6")),
  );
  reportRatio("`plot` of a million trials over pandas' summary of them", [ours, theirs], { atMost: 3 });
  reportRatio("that at four times the rows", [longer, ours], { atMost: 4 });
  report("its megabytes", peakBytes(plot("1e6"), 1) / 1e6, { atMost: 300 }, "peak resident size");
}
