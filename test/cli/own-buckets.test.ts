import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectOneLineError, rowsOf, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const RING = "ring:0+1/0+3";

test("a row has a limit and no bound, and is read back and drawn under a short name", () => {
  const long = `list:${Array.from({ length: 8 }, (_, slot) => `${slot}+${(slot + 1) % 8}+${(slot + 3) % 8}`).join("/")}`;
  cli.ok(`threshold --variant overlap,${long} --k 3 --n 4000,8000 --trials 2 --out own.json`);
  expect(JSON.parse(readFileSync(cli.path("own.json"))).at(-1)).toMatchObject({
    ...{ variant: long, k: 3, lower_bound: null },
    limit: expect.closeTo(0.9953, 3),
  });
  cli.ok("plot own.json --out own.svg");
  expect(readFileSync(cli.path("own.svg"), "utf8")).toMatch(/>list:0\+1\+3\/1\+2\+4\/[^<]{0,12}</);
});

test("check compares a ring with ideal rings, and agrees with the trial", () => {
  const table = `--variant ${RING} --n 4000`;
  const [{ items }] = cli.rows(`threshold ${table} --trials 1 --per-trial`);
  const [row] = rowsOf(cli.run(`check - ${table}`, { input: cli.ok(`instance ${table}`) }).stdout);
  expect(row).toMatchObject({ variant: RING, verdict: "too-full", placed: items });
});

test.each([
  [`failure --variant ${RING} --n 800 --items 700 --method rare`, /not cover your own buckets; use --method trials/],
  [`size --variant ${RING} --items 700 --proved`, /the proof is for --variant disjoint/],
  [`filter --variant ${RING} --items 700 --false-positive 1%`, /no filter layout; use choose-k/],
])("%s borrows no other variant's theory", (call, message) => {
  expectOneLineError(cli.run(`${call} --quiet`), 2, message);
});
