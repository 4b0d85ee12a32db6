// Earlier releases keep working.
import { copyFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rowsOf, sandbox } from "../helpers/cli.js";
import { journalFolder, testCalls, testJournals } from "../helpers/pins.js";

const cli = sandbox();
const SECOND = journalFolder(2);

testCalls(cli, "fb1a2f1");
testCalls(cli, "eb2b1b1");
testCalls(cli, "1134de0");
testJournals(cli, 2);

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
