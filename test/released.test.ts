// The latest release keeps working. test/slow/released.test.ts has the earlier ones.
import { copyFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as filterPackage from "../dist/filter/index.js";
import * as library from "../dist/index.js";
import { rowsOf, sandbox } from "./helpers/cli.js";
import { journalFolder, releaseAt, testCalls, testJournals, trialsIn } from "./helpers/pins.js";
import { useFilter, useLibrary } from "./helpers/released.js";

const cli = sandbox();
const releases = ["fb1a2f1", "eb2b1b1", "1134de0", "b34a213"].map(releaseAt);
const [THIRD, FOURTH] = [journalFolder(3), journalFolder(4)];
const TAIL_UNDER_CHURN =
  "failure --variant disjoint --k 2 --n 256 --items 100 --strategy random-walk --max-kicks 10 --churn 5 --method tail --trials 300";

testCalls(cli, "b34a213");
testJournals(cli, 3);
testJournals(cli, 4);

test("the library", async () => {
  const used = await useLibrary(library);
  for (const release of releases) expect(used).toMatchObject(release.library);
  expect(Object.keys(library)).toEqual(expect.arrayContaining(releases.at(-1).exports));
});

test("the filter saves the same bytes, and opens those that were saved", () => {
  const { filters, filterExports } = releases.at(-1);
  expect(useFilter(filterPackage)).toEqual(filters);
  expect(Object.keys(filterPackage)).toEqual(expect.arrayContaining(filterExports));
  for (const { saved, mistaken } of filters) {
    const opened = filterPackage.CuckooFilter.fromBytes(Buffer.from(saved, "base64"));
    expect(["key 0", 3, ...mistaken].filter((key) => !opened.has(key))).toEqual([]);
  }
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
