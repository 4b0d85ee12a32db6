// Earlier releases keep working, and stored journals resume.
import { copyFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rowsOf, sandbox } from "../helpers/cli.js";
import { journalFolder, testCalls, testJournals, trialsIn } from "../helpers/pins.js";

const cli = sandbox();
const [SECOND, THIRD, FOURTH] = [2, 3, 4].map((version) => journalFolder(version));
const TAIL_UNDER_CHURN =
  "failure --variant disjoint --k 2 --n 256 --items 100 --strategy random-walk --max-kicks 10 --churn 5 --method tail --trials 300";

testCalls(cli, "fb1a2f1");
testCalls(cli, "eb2b1b1");
testCalls(cli, "1134de0");
testJournals(cli, 2);
testJournals(cli, 3);
testJournals(cli, 4);

test("a journal with scaled rows opens whole, and says that they are to be worked out again", () => {
  const { stdout, stderr } = cli.run(["merge", `${SECOND}/scaled.journal`]);
  expect(rowsOf(stdout)).toMatchObject(rowsOf(readFileSync(`${SECOND}/scaled.csv`)));
  expect(stderr).toMatch(/can be too low; run the call with a new journal/);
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
  [`${THIRD}/size`, "size --variant disjoint --k 4 --items 20000 --strategy random-walk --max-kicks 50"],
  [`${THIRD}/filter`, "filter --items 100 --false-positive 1% --failure 10% --trials 200"],
  [`${FOURTH}/size`, "size --variant disjoint --k 4 --items 20000 --strategy random-walk --max-kicks 40"],
  [`${FOURTH}/chain`, "filter --like redisbloom --n 1000 --items 5000 --trials 30"],
  [`${FOURTH}/tail-churn`, TAIL_UNDER_CHURN],
])("stored journal %# resumes, keeps its trials, and gives a table of about that size", (stored, call) => {
  const journal = cli.path(`resumed-${stored.split("/").slice(-2).join("-")}.journal`);
  copyFileSync(`${stored}.journal`, journal);
  const [[row], [storedRow]] = [cli.rows(`${call} --journal ${journal}`), rowsOf(readFileSync(`${stored}.csv`))];
  expect(row.n / storedRow.n).toBeCloseTo(1, 1);
  expect(trialsIn(journal)).toMatchObject(trialsIn(`${stored}.journal`));
});

test("a stored estimate of a walk that can be far too low opens with a warning, and a new one is much higher", () => {
  const [stored] = rowsOf(readFileSync(`${THIRD}/deep-walk.csv`));
  const [merged] = cli.rows(["merge", `${THIRD}/deep-walk.journal`]);
  expect(merged).toMatchObject({ ...stored, note: expect.stringMatching(/can be too low; run the call with a new/) });
  const table = "--variant disjoint --d 3 --k 1 --t 1 --n 41848 --items 25000 --strategy uniform-walk --max-kicks 153";
  const [fresh] = cli.rows(`failure ${table} --method rare --trials 20`);
  expect([fresh.failure_rate > 10 * stored.failure_rate, fresh.note]).toEqual([
    true,
    expect.not.stringMatching(/low;/),
  ]);
});
