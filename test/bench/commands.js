import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadStudy } from "../../dist/questions/index.js";
import { encodeCall, encodeTrials, headerOf } from "../../dist/simulation/run/journal/format.js";
import { Journal } from "../../dist/simulation/run/journal/journal.js";
import { Ledger } from "../../dist/simulation/run/ledger.js";
import { Runner } from "../../dist/simulation/run/runner.js";
import { WHOLE } from "../../dist/simulation/run/shard.js";
import {
  baseline,
  COMMON,
  cli,
  N,
  NO_SLOWER,
  peakBytes,
  REFERENCE,
  race,
  referenceRelease,
  report,
  reportRatio,
  scratch,
  seconds,
  trialsOf,
} from "./tools.js";

const FAILURE = "failure --variant disjoint --k 1 --t 1 --n 128 --items 64 --stash 0..3";
const studyOf = async (command, flags) => ({ command, goals: (await loadStudy(command)).goals(flags, () => {}) });

export async function costs() {
  const values = [[], []];
  for (const [variant, t, rounds] of [
    ["choose-k", 3, 8],
    ["choose-k", 8, 8],
    ["overlap", 3, 3],
    ["overlap", 8, 8],
  ]) {
    const tasks = [referenceRelease(), undefined].map(async (root, index) => {
      const fill = await trialsOf("insert-cost", { variant, t: `${t}`, load: "0.92" }, 1, root);
      return async (round) =>
        values[index].push(JSON.stringify(await fill(round), ["items", "pages", "kicks", "probes"]));
    });
    const theirs = (round) => baseline("bfs", { variant, k: 2, t, n: N }, round, 0.92);
    const [before, ours, native] = await race(rounds, ...(await Promise.all(tasks)), theirs);
    const what = `\`insert-cost\` to load 92%, ${variant}, t=${t}`;
    reportRatio(`${REFERENCE} over ours: ${what}`, [before, ours], NO_SLOWER);
    reportRatio(`\`baseline bfs\` over ours: ${what}`, [native, ours], { atLeast: 3, isStretch: true });
  }
  const differing = values[0].filter((value, index) => value !== values[1][index]).length;
  report(`costs that differ from those of ${REFERENCE}`, differing, { atMost: 0 }, `of ${values[0].length} trials`);
}

export async function reproduction() {
  const runs = [referenceRelease(), undefined].map((root, index) => () => cli(`reproduce --out run-${index}`, root));
  reportRatio(`${REFERENCE} over ours: the full \`reproduce\``, await race(1, ...runs), NO_SLOWER);
  const linesOf = (index, name) => readFileSync(join(scratch, `run-${index}`, name), "utf8").split("\n");
  const names = readdirSync(join(scratch, "run-0")).filter((name) => name.endsWith(".csv"));
  const differing = names.filter((name) =>
    linesOf(0, name).some((line, at) => !linesOf(1, name)[at]?.startsWith(line)),
  );
  report(
    "its CSV files that differ, but for new columns",
    differing.length,
    { atMost: 0 },
    differing.join(", ") || `of ${names.length}`,
  );
}

export async function commands() {
  const [failure, theory, unit] = await race(
    2,
    () => cli(`${FAILURE} --trials 1e6 --jobs 1`),
    () => cli("theory --k 2,3 --jobs 1"),
    (round) => baseline("labels", COMMON, round),
  );
  report(
    "a million trials of `failure`, in trials of `baseline labels`",
    failure / unit,
    { atMost: 5 },
    seconds(failure, unit),
  );
  report("`theory --k 2,3`, in trials of `baseline labels`", theory / unit, { atMost: 5 }, seconds(theory, unit));
  const [few, many] = ["1e6", "1e7"].map((trials) => peakBytes(`${FAILURE} --trials ${trials} --jobs 1`, 1) / 2 ** 20);
  report(
    "memory of `failure` at ten times the trials",
    many / few,
    { atMost: 1.25 },
    `${many.toFixed(0)} MiB / ${few.toFixed(0)} MiB`,
  );
}

export async function startup() {
  const [bare, ...ours] = await race(
    30,
    () => execFileSync(process.execPath, ["-e", "0"]),
    () => cli("--help"),
    () => cli("--version"),
  );
  for (const [index, flag] of ["--help", "--version"].entries()) {
    report(`\`${flag}\` over \`node -e 0\``, ours[index] / bare, { atMost: 2 }, seconds(ours[index], bare));
  }
}

/** Two whole runs differ by far more than 2% through noise alone, so this times the journal's own work within one. */
export async function journal() {
  const study = await studyOf("sweep", { t: "16" });
  const ledger = new Ledger(study.goals, (await loadStudy("sweep")).measures);
  let spent = 0;
  const timed = (work) => {
    spent -= performance.now();
    work();
    spent += performance.now();
  };
  const started = performance.now();
  const file = await Journal.open(join(scratch, "sweep.journal"), { call: study, shard: WHOLE }, ledger, () => {});
  spent += performance.now() - started;
  const runner = new Runner({ store: { append: (block, values) => timed(() => file.append(block, values)) } });
  await runner.complete(ledger).finally(() => runner.close());
  timed(() => file.close());
  const total = performance.now() - started;
  report(
    "percent of a sweep spent on its journal",
    (100 * spent) / total,
    { atMost: 2 },
    seconds(spent / 1000, total / 1000),
  );
}

export async function merging() {
  const { goals } = await studyOf("threshold", {});
  const merges = [50_000, 500_000].map((trials) => {
    const study = { command: "threshold", goals: [{ ...goals[0], trials }] };
    const records = Array.from({ length: trials }, (_, trial) =>
      encodeTrials(study.goals[0], trial, 1, [N - 30_000 - (trial % 997)]),
    );
    const call = encodeCall({ call: { ...study, perTrial: false, format: null }, shard: WHOLE });
    writeFileSync(join(scratch, `${trials}.journal`), headerOf(1) + call + records.join(""));
    return () => cli(`merge ${trials}.journal`);
  });
  const [few, many] = await race(1, ...merges);
  report("time of `merge` at ten times the records", many / few, { atMost: 12 }, seconds(many, few));
}
