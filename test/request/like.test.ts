import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createTable, runTrial, size } from "../../dist/index.js";
import { COMMANDS } from "../../src/cli/catalogue.js";
import { flagOf, SETTING_NAMES } from "../../src/model/settings.js";
import { withLibrary } from "../../src/request/like.js";
import { LIBRARIES } from "../../src/request/presets.js";
import { expectOneLineError, ROOT, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const expanded = (flags) => withLibrary(flags, [...SETTING_NAMES, "powerOfTwo"], () => {});

test("rows hold the library's settings, and a note spells them out", () => {
  const flags = "--variant disjoint --d 2 --k 2 --t 2 --fingerprint 8 --strategy round-robin --max-kicks 20";
  const { stdout, stderr } = cli.run("threshold --like RedisBloom --n 1024");
  expect(stdout).toBe(cli.ok(`threshold ${flags} --n 1024`));
  expect(stderr).toBe(`note: RedisBloom at commit b28c2945 adds ${flags}\n`);
});

test("a flag that is given wins, also over a setting that it would contradict", () => {
  expect(expanded({ like: "redisbloom", k: "4" })).toMatchObject({ k: "4", t: "4", maxKicks: "20", powerOfTwo: true });
  expect(expanded({ like: "redisbloom", powerOfTwo: false }).powerOfTwo).toBe(false);
  expect(expanded({ like: "cryptotools", strategy: "exact" })).not.toHaveProperty("maxKicks");
  expect(expanded({ like: "libcuckoo", hashing: "distinct" })).not.toHaveProperty("fingerprint");
});

test("every command that takes settings takes it, over its own defaults, and so does the library", async () => {
  const takes = (flag) =>
    COMMANDS.filter(({ flags }) => flags.some(({ name }) => name === flag)).map(({ name }) => name);
  expect(takes("like")).toEqual(takes("k"));
  expect(cli.rows("theory --like kuku")).toMatchObject([{ variant: "disjoint", d: "3", t: "1" }]);
  expect(cli.rows("lookup-cost --like bght --n 1024 --load 0.5")).toMatchObject([{ strategy: "next-bucket" }]);
  expect(runTrial({ like: "kuku", n: 999 })).toEqual(
    runTrial({ variant: "disjoint", d: 3, k: 1, t: 1, n: 999, strategy: "uniform-walk", maxKicks: 499 }),
  );
  expect(createTable({ like: "libcuckoo", n: 64 }).geometry).toMatchObject({ k: 4, fingerprint: 8 });
  const [row] = await size({ like: "redisbloom", items: 100, failure: 0.1, trials: 200 });
  expect([row.buckets, row.n]).toEqual([128, 256]);
});

test("BGHT's kick limit follows its size, in every command, unless one is given", () => {
  const kicksOf = (call) => cli.rows(`${call} --like bght --trials 2`).map(({ max_kicks }) => max_kicks);
  expect(kicksOf("threshold --n 256 --n 4096")).toEqual(["55", "83"]);
  expect(kicksOf("failure --n 4096 --items 9 --max-kicks 170")).toEqual(["170"]);
  expect(
    cli.rows(`check ${ROOT}test/fixtures/hashes/healthy.csv --like bght --d 2 --k 4 --n 1024 --strategy bfs`)[0]
      .max_kicks,
  ).toBe("69");
});

test("an unknown library gets the list and a suggestion", () => {
  expectOneLineError(cli.run("size --like redis --items 9"), 2, /are redisbloom, .*bght; did you mean redisbloom\?/);
  expectOneLineError(cli.run("sweep --like zzz"), 2, /use one of redisbloom, .*bght/);
});

test("the manual has each library's commit and flags", () => {
  const manual = readFileSync(`${ROOT}docs/real-tables.md`, "utf8");
  for (const [name, { title, commit, settings, powerOfTwo, kicksBySize }] of Object.entries(LIBRARIES)) {
    const flags = Object.entries(settings).map(([setting, value]) => `${flagOf(setting)} ${value}`);
    if (kicksBySize) flags.push(`--max-kicks ${kicksBySize.rule}`);
    expect(manual).toContain(
      `| \`${name}\` | ${title} ${commit} | \`${flags.join(" ")}\` | ${powerOfTwo ? "yes" : "no"} |`,
    );
  }
});
