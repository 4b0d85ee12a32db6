// Tests of what a release printed and stored: the same exit codes and cells, with any new columns after the old ones.
import { copyFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { forEachTrial } from "../../dist/simulation/run/journal/format.js";
import { seriesKey } from "../../dist/simulation/run/series.js";
import { rowsOf } from "./cli.js";
import { FIXTURES } from "./released.js";

export const releaseAt = (commit) => JSON.parse(readFileSync(`${FIXTURES}/../released/${commit}.json`, "utf8"));
export const journalFolder = (version) => `${FIXTURES}/../version-${version}`;

/** The line without whatever cells follow those of the released one. */
function withoutNewCells(line, old) {
  const [, cells, close] = /^(.*?)(\},?)?$/.exec(old);
  return line.startsWith(cells) && /^[,\t]/.test(line.slice(cells.length)) ? cells + (close ?? "") : line;
}

/** The corrections since: the interval of a load no longer passes 1, and the note on a second attempt is plainer. */
function corrected(released) {
  const lines = released.map((line) =>
    line.replace(
      /the rate is that of choice \d, with (--seed \S+); the earlier ones missed/,
      "to repeat this rate, use $1",
    ),
  );
  const names = lines[0].split(",");
  const mend = (cell, index) => (cell && names[index] === "load_ci_high" ? Math.min(1, cell) : cell);
  return lines.map((line, index) => (index === 0 ? line : line.split(",").map(mend).join()));
}

// The last digits of a fit follow those of Math.pow, which changed after Node 22.
const isComparable = ({ call }) => Number.parseInt(process.versions.node, 10) <= 22 || !/^(fit|sweep)/.test(call);

// A LaTeX table is laid out for people, and has changed. It must still give the released means.
function expectSameMeans(printed, released) {
  const meansIn = (lines, column) =>
    lines.filter((line) => / & \d/.test(line)).map((line) => Number.parseFloat(line.split(" & ")[column]));
  expect(meansIn(printed, 1)).toEqual(meansIn(released, 3));
  expect(meansIn(printed, 1)).toHaveLength(3);
}

const ESTIMATES = ["failure_rate", "failure_ci_low", "failure_ci_high", "bits", "estimate", "hazard"];
const splitsWalks = (call) => /walk|next-bucket/.test(call) && /--method \S*rare/.test(call);

function between(least, most) {
  return expect.toSatisfy(
    (cell) => cell !== "" && Number(cell) >= least && Number(cell) <= most,
    `${least} to ${most}`,
  );
}

/**
 * Walks are split in a better way than they were, so a released estimate of one is not repeated to the digit. A single repeat's
 * sum must be within a quarter of the released one. Otherwise each interval must hold the other's rate. Their widths are
 * not compared, since those of a few repeats differ severalfold by chance. All other cells must be the same.
 */
function withLooseEstimates(released) {
  if (released.method !== "rare" || released.strategy === "bfs") return released;
  const same = Object.fromEntries(Object.entries(released).filter(([column]) => !ESTIMATES.includes(column)));
  const [rate, low, high, , estimate, hazard] = ESTIMATES.map((column) => Number(released[column]));
  if (hazard)
    return {
      ...same,
      hazard: between(hazard / 1.25, hazard * 1.25),
      estimate: between(estimate / 1.25, estimate * 1.25),
    };
  return {
    ...same,
    failure_rate: between(low, high),
    failure_ci_low: released.failure_ci_low === "" ? "" : between(0, rate),
    failure_ci_high: between(rate, 1),
    bits: between(-Math.log2(high), -Math.log2(low)),
  };
}

export function testCalls(cli, commit) {
  test.each(releaseAt(commit).calls.filter(isComparable))("$call", ({ call, status, lines: recorded }) => {
    const lines = corrected(recorded);
    const result = cli.run(call, { cwd: FIXTURES });
    const printed = result.stdout.split("\n");
    if (call.includes("--format latex")) expectSameMeans(printed, lines);
    else if (splitsWalks(call))
      expect(rowsOf(result.stdout)).toMatchObject(rowsOf(lines.join("\n")).map(withLooseEstimates));
    else expect(printed.map((line, index) => withoutNewCells(line, lines[index] ?? ""))).toEqual(lines);
    expect(result.status).toBe(status);
  });
}

/** Every value of every trial, however the journal groups them into lines. */
export function trialsIn(journal) {
  const trials = {};
  for (const record of readFileSync(journal, "utf8").trim().split("\n").map(JSON.parse))
    if (record.series) forEachTrial(record, (trial, value) => (trials[`${seriesKey(record.series)} ${trial}`] = value));
  return trials;
}

export function testJournals(cli, version) {
  const calls = Object.entries(JSON.parse(readFileSync(`${journalFolder(version)}/calls.json`, "utf8")));
  test.each(calls)(
    `the %s journal of version ${version} opens whole, and its call gives the same trials`,
    (name, call) => {
      const path = `${journalFolder(version)}/${name}`;
      const stored = rowsOf(readFileSync(`${path}.csv`));
      expect(cli.rows(["merge", `${path}.journal`])).toMatchObject(stored);
      const fresh = cli.path(`${version}-${name}`);
      const isResplit = splitsWalks(call);
      const rows = cli.rows([...call.split(" "), "--journal", fresh]);
      expect(rows).toMatchObject(isResplit ? stored.map(withLooseEstimates) : stored);
      if (version < 3) return;
      const isSame = ([series]) => !isResplit || !/"hazard".*walk/.test(series);
      const same = Object.fromEntries(Object.entries(trialsIn(`${path}.journal`)).filter(isSame));
      expect(trialsIn(fresh)).toMatchObject(same);
      copyFileSync(`${path}.journal`, fresh);
      expect(cli.rows([...call.split(" "), "--journal", fresh])).toMatchObject(stored);
    },
  );
}
