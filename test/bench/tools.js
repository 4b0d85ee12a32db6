// What the benchmarks share. Each compares two things that were timed turn by turn, as machines are noisy.
import { execFile, execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { runTrial } from "../../dist/index.js";
import { withModules } from "../../dist/simulation/modules/load.js";
import { modulesIn } from "../../dist/simulation/modules/registry.js";

export const N = 1_209_600;
export const VARIANTS = ["choose-k", "overlap", "disjoint"];
export const COMMON = { variant: "choose-k", k: 2, t: 16, n: N };
/** The release that later ones are measured against. */
export const REFERENCE = "b34a213";
/** The target for the reference's time over ours. A twentieth is allowed for noise. */
export const NO_SLOWER = { atLeast: 0.95 };

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const ROOT = here("../..");

export const scratch = mkdtempSync(join(tmpdir(), "cuckoo-pages-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

function need(call, what) {
  if (spawnSync(call[0], call.slice(1), { stdio: "inherit" }).status === 0) return;
  console.error(`error: this benchmark needs ${what}`);
  process.exit(2);
}

/** Runs a C++ program of this folder, which is built at its first use. */
export function native(name, ...words) {
  const program = join(scratch, name);
  const build = [process.env.CXX ?? "g++", "-O3", "-march=native", "-o", program, here(`${name}.cpp`)];
  if (!existsSync(program)) need(build, "g++, or a compiler named in CXX");
  return promisify(execFile)(program, words.map(String));
}

export function baseline(method, { variant, k, t, n }, seed, ...more) {
  return native("baseline", method, variant, k, t === "n" ? n : t, n, seed, ...more);
}

/** Returns what runs Python, with a module of Debian's. */
export function pythonWith(module) {
  const python = process.env.PYTHON ?? "/usr/bin/python3";
  need([python, "-c", `import ${module}`], `python3-${module}, or a Python that has it named in PYTHON`);
  return (...words) => execFileSync(python, words, { cwd: scratch, encoding: "utf8" });
}

/** Builds the reference release from this repository's history, and returns its folder. */
export function referenceRelease() {
  const folder = join(scratch, REFERENCE);
  if (existsSync(folder)) return folder;
  need(
    ["sh", "-c", 'mkdir "$2" && git -C "$0" archive "$1" | tar -x -C "$2"', ROOT, REFERENCE, folder],
    "a full clone",
  );
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  execFileSync(process.execPath, [join(folder, "scripts/build.js")]);
  return folder;
}

export function trial(table, number) {
  return runTrial({ ...table, trial: number });
}

/** Returns what runs `count` of a command's trials on this thread, for a round. `root` may be another release. */
export async function trialsOf(command, flags, count = 1, root = ROOT) {
  const built = (path) => import(pathToFileURL(join(root, "dist", path)));
  const study = await (await built("questions/index.js")).loadStudy(command);
  const series = study.goals(flags, () => {});
  const { trial, trials } = study.measures[series[0].kind];
  // The reference release names a trial by the address of its module.
  const run = trial ? (await built("worker/tasks.js")).runBlock : (await built("run/measure.js")).measureWith;
  withModules(modulesIn(series), () => {});
  return (round) => run({ series, first: round * count, step: 1, count }, trial ?? trials.href);
}

/** `check` exits 1 when a table is full. */
function run(call, nodeFlags, root) {
  const words = [...nodeFlags, join(root, "bin/cuckoo-pages.js"), ...call.split(" ")];
  const result = spawnSync(process.execPath, words, { cwd: scratch, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (result.status !== 0 && !/too-full/.test(result.stdout)) throw new Error(`${call}: ${result.stderr}`);
  return result;
}

export function cli(call, root = ROOT) {
  return run(call, [], root).stdout;
}

/** The median of several runs, since Node's own peak varies by megabytes from one to the next. */
export function peakBytes(call, runs) {
  const probe = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const peak = () => 1024 * Number(/(\d+)\n$/.exec(run(`${call} --quiet`, ["--import", probe], ROOT).stderr)[1]);
  return Array.from({ length: runs }, peak).sort((a, b) => a - b)[runs >> 1];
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

/** The mean seconds of a task, and of a full-size exact trial just before and after it. */
export async function besideTrial(rounds, task) {
  const three = (offset) => (round) => [0, 1, 2].map((each) => trial(COMMON, 6 * round + offset + each));
  const [before, own, after] = await race(rounds, three(0), task, three(3));
  return [own, (before + after) / 6];
}

export const seconds = (...values) => values.map((value) => `${Number(value.toPrecision(3))} s`).join(" / ");

/** Prints a row. A missed target fails the benchmark, and a missed stretch goal does not. */
export function report(what, value, { atLeast, atMost, isStretch }, detail) {
  const limit = atLeast ?? atMost;
  const met = limit === undefined || (atLeast === undefined ? value <= atMost : value >= atLeast);
  const target =
    limit === undefined
      ? ""
      : `${isStretch ? "goal " : ""}${atLeast === undefined ? "≤" : "≥"} ${Number(limit.toPrecision(3))}`;
  console.log(
    `| ${what} | ${Number(value.toPrecision(3))} | ${target}${met ? "" : isStretch ? ", not met" : " MISSED"} | ${detail} |`,
  );
  if (!met && !isStretch) process.exitCode = 1;
}

/** Reports the first of two times over the second. */
export function reportRatio(what, [first, second], target) {
  report(what, first / second, target, seconds(first, second));
}
