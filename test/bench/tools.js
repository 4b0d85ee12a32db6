// What the benchmarks share. Each compares two things that were timed turn by turn, as machines are noisy.
import { execFile, execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { runTrial } from "../../dist/index.js";

export const N = 1_209_600;
export const VARIANTS = ["choose-k", "overlap", "disjoint"];
export const COMMON = { variant: "choose-k", k: 2, t: 16, n: N };

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const BIN = here("../../bin/cuckoo-pages.js");

export const scratch = mkdtempSync(join(tmpdir(), "cuckoo-pages-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const BASELINE = join(scratch, "baseline");

export function compileBaseline() {
  const compiler = process.env.CXX ?? "g++";
  if (
    spawnSync(compiler, ["-O3", "-march=native", "-o", BASELINE, here("baseline.cpp")], { stdio: "inherit" }).status ===
    0
  )
    return;
  console.error(`error: ${compiler} could not build the baseline; install g++, or name a compiler in CXX`);
  process.exit(2);
}

export function baseline(method, { variant, k, t, n }, seed, ...more) {
  return promisify(execFile)(BASELINE, [method, variant, k, t === "n" ? n : t, n, seed, ...more].map(String));
}

export function trial(table, number) {
  return runTrial({ ...table, trial: number });
}

export function cli(call) {
  return execFileSync(process.execPath, [BIN, ...call.split(" ")], {
    cwd: scratch,
    stdio: ["ignore", "pipe", "ignore"],
  });
}

/** The median of several runs, since Node's own peak varies by megabytes from one to the next. */
export function peakBytes(call, runs) {
  const probe = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const words = ["--import", probe, BIN, ...call.split(" "), "--quiet", "--jobs", "1"];
  const peaks = Array.from({ length: runs }, () => 1024 * Number(spawnSync(process.execPath, words).stderr));
  return peaks.sort((a, b) => a - b)[runs >> 1];
}

/** The mean seconds of each task, over rounds in which all take a turn. */
export async function race(rounds, ...tasks) {
  const totals = tasks.map(() => 0);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const started = performance.now();
      await task(round);
      totals[index] += performance.now() - started;
    }
  }
  return totals.map((total) => total / rounds / 1000);
}

export const seconds = (...values) => values.map((value) => `${value.toPrecision(3)} s`).join(" / ");

/** Prints a row, and fails the benchmark if it misses its target. */
export function report(what, value, { atLeast, atMost }, detail) {
  const met = atLeast === undefined ? value <= atMost : value >= atLeast;
  const target = atLeast === undefined ? `≤ ${Number(atMost.toPrecision(3))}` : `≥ ${Number(atLeast.toPrecision(3))}`;
  console.log(`| ${what} | ${Number(value.toPrecision(3))} | ${target}${met ? "" : " MISSED"} | ${detail} |`);
  if (!met) process.exitCode = 1;
}
