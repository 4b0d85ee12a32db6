// What was released keeps working: the same exit codes and cells, with any new columns after the old ones.
import { copyFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";
import { forEachTrial } from "../dist/run/journal/format.js";
import { seriesKey } from "../dist/run/series.js";
import { rowsOf, sandbox } from "./helpers/cli.js";
import { FIXTURES, useLibrary } from "./helpers/released.js";

const cli = sandbox();
const releases = ["fb1a2f1", "eb2b1b1", "1134de0"].map((commit) =>
  JSON.parse(readFileSync(new URL(`fixtures/released/${commit}.json`, import.meta.url), "utf8")),
);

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

test.each(releases.flatMap(({ calls }) => calls).filter(isComparable))("$call", ({ call, status, lines: recorded }) => {
  const lines = corrected(recorded);
  const result = cli.run(call, { cwd: FIXTURES });
  expect(result.stdout.split("\n").map((line, index) => withoutNewCells(line, lines[index] ?? ""))).toEqual(lines);
  expect(result.status).toBe(status);
});

test("the library", async () => {
  const used = await useLibrary(library);
  for (const release of releases) expect(used).toMatchObject(release.library);
  expect(Object.keys(library)).toEqual(expect.arrayContaining(releases.at(-1).exports));
});

const SECOND = `${FIXTURES}/../version-2`;

const THIRD = `${FIXTURES}/../version-3`;
const FOURTH = `${FIXTURES}/../version-4`;
const journalsIn = (folder) =>
  Object.entries(JSON.parse(readFileSync(`${folder}/calls.json`, "utf8"))).map(([name, call]) => ({
    name: `${folder.slice(-9)}/${name}`,
    path: `${folder}/${name}`,
    call,
  }));

test.each([SECOND, THIRD, FOURTH].flatMap(journalsIn))(
  "$name opens whole, and its call gives the same trials",
  ({ path, call }) => {
    const stored = rowsOf(readFileSync(`${path}.csv`));
    expect(cli.rows(["merge", `${path}.journal`])).toMatchObject(stored);
    const fresh = cli.path(path.split("/").slice(-2).join("-"));
    expect(cli.rows([...call.split(" "), "--journal", fresh])).toMatchObject(stored);
    if (!path.startsWith(SECOND)) expect(trialsIn(fresh)).toMatchObject(trialsIn(`${path}.journal`));
  },
);

/** Every value of every trial, however the journal groups them into lines. */
function trialsIn(journal) {
  const trials = {};
  for (const record of readFileSync(journal, "utf8").trim().split("\n").map(JSON.parse))
    if (record.series) forEachTrial(record, (trial, value) => (trials[`${seriesKey(record.series)} ${trial}`] = value));
  return trials;
}

test("a journal with scaled rows opens whole, and says that they are to be worked out again", () => {
  const { stdout, stderr } = cli.run(["merge", `${SECOND}/scaled.journal`]);
  expect(rowsOf(stdout)).toMatchObject(rowsOf(readFileSync(`${SECOND}/scaled.csv`)));
  expect(stderr).toMatch(/can be too low; run the call again/);
  const trials = rowsOf(readFileSync(`${SECOND}/scaled-trials.csv`));
  expect(cli.rows(["merge", `${SECOND}/scaled.journal`, "--per-trial"])).toMatchObject(trials);
  cli.ok(["plot", `${SECOND}/scaled.csv`, `${SECOND}/scaled-trials.csv`, "--out", "scaled.svg"]);
  expect(readFileSync(cli.path("scaled.svg"), "utf8")).toContain("scaled estimate");
});

test("a journal of size resumes to the same row, and is raised to version 3 by the first trials that need it", () => {
  copyFileSync(`${SECOND}/size.journal`, cli.path("size.journal"));
  const call = "size --variant disjoint --d 3 --k 1 --t 1 --hashing distinct --items 16 --failure 2^-40";
  expect(cli.rows(`${call} --journal size.journal`)).toMatchObject(rowsOf(readFileSync(`${SECOND}/size.csv`)));
  const [before, after] = [`${SECOND}/size.journal`, cli.path("size.journal")].map((path) =>
    readFileSync(path, "utf8"),
  );
  expect(after.slice(0, before.length)).toBe(before.replace('"version":2', '"version":3'));
  expect(after.slice(before.length)).not.toContain('"kind":"rare"');
});

test.each([
  ["small-life", 150 / 6633],
  ["merging", 34 / 17_628],
])("the %s journal of version 3 opens, and its upper end is no longer below the count", (name, counted) => {
  const [stored] = rowsOf(readFileSync(`${THIRD}/${name}.csv`));
  const [row] = cli.rows(["merge", `${THIRD}/${name}.journal`]);
  expect([stored.failure_ci_high < counted, row.failure_ci_high > counted, row.items]).toEqual([
    true,
    true,
    stored.items,
  ]);
});

test.each([
  ["size", "--variant disjoint --k 4 --items 20000 --strategy random-walk --max-kicks 50"],
  ["filter", "--items 100 --false-positive 1% --failure 10% --trials 200"],
])("a journal of %s of version 3 resumes, keeps its trials, and gives a table of about that size", (command, flags) => {
  const journal = cli.path(`third-${command}.journal`);
  copyFileSync(`${THIRD}/${command}.journal`, journal);
  const [[row], [stored]] = [
    cli.rows(`${command} ${flags} --journal ${journal}`),
    rowsOf(readFileSync(`${THIRD}/${command}.csv`)),
  ];
  expect(row.n / stored.n).toBeCloseTo(1, 1);
  expect(trialsIn(journal)).toMatchObject(trialsIn(`${THIRD}/${command}.journal`));
});
