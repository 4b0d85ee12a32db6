// The latest release keeps working. test/slow/released.test.ts has the earlier ones.
import { copyFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";
import { rowsOf, sandbox } from "./helpers/cli.js";
import { journalFolder, releaseAt, testCalls, testJournals, trialsIn } from "./helpers/pins.js";
import { useLibrary } from "./helpers/released.js";

const cli = sandbox();
const releases = ["fb1a2f1", "eb2b1b1", "1134de0"].map(releaseAt);
const THIRD = journalFolder(3);

testCalls(cli, "1134de0");
testJournals(cli, 3);
testJournals(cli, 4);

test("the library", async () => {
  const used = await useLibrary(library);
  for (const release of releases) expect(used).toMatchObject(release.library);
  expect(Object.keys(library)).toEqual(expect.arrayContaining(releases.at(-1).exports));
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
