import { readFileSync } from "node:fs";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { expectOneLineError, ROOT, rowsOf, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const HASHES = `${ROOT}test/fixtures/hashes`;
const SAID = {
  "healthy.csv": /^(note: every item can be placed.*\n)(error: gave-up.*--max-kicks.*\n)?$/,
  "overfull.csv": /a stash of 39/,
  "high-bits.csv": /row with buckets .* repeats.*named 1,500 times.*never named.*no bit of bucket_1 ever varies/s,
  "same-bucket.csv": /1,500 of 1,500 items have buckets that coincide/,
  "repeated-key.csv": /^note: the witness.*\nerror: bad-hash: .*the key "user-7" is inserted 10 times(?!.*hash)/,
  "raw-hashes.txt": /too-full/,
  "numbered-keys.csv": /bad-hash: .*no bit of bucket_1 ever varies/,
  "hash-sign-keys.csv": /^note: the witness.*\nerror: too-full/,
  "two-tables.csv": /within each of the 2 parts/,
  "from-one.csv": /count from 1/,
  "signed.csv": /^note: every item can be placed.*\n$/,
  "savetxt.txt": /^note: every item can be placed.*\n$/,
  "pandas.csv": /^note: every item can be placed.*\n$/,
  "stray-quotes.csv": /^note: the witness.*\nerror: too-full/,
  "two-word-keys.txt": /^(?!.*is inserted).*bad-hash: .*because bits 0, 1, 2 of bucket_1 never vary/s,
  "pandas-split.json": /^note: every item can be placed.*\n$/,
  "xor-then-mod.csv": /error: loses-keys: .*lines 226 and 282 share bucket 134 and fingerprint 189.*mod buckets/,
  "xor-then-mod-back.csv": /error: loses-keys: .*16 of 20 rows: on line 3, bucket 13 leads to 5, but that leads to 24/,
  "xor-sound.csv": /^note: every item can be placed.*\n$/,
  "fingerprint-from-bucket.csv":
    /^note: the fingerprint follows from the bucket.*false positives.*add the column bucket_back/s,
};

test.each(rowsOf(readFileSync(`${HASHES}/expected.csv`)))(
  "$file $flags: $story",
  ({ file, flags, story, ...expected }) => {
    const { status, stdout, stderr } = cli.run(`check ${HASHES}/${file} ${flags} --witness witness.csv`);
    const [row] = rowsOf(stdout);
    expect(row).toMatchObject(expected);
    expect(status).toBe(expected.verdict === "fits" ? 0 : 1);
    const [read, ...others] = stderr.replace(/^progress.*\n/gm, "").split("\n");
    expect(read).toMatch(`${file}: read ${Number(expected.items).toLocaleString("en")} items; buckets: `);
    expect(others.join("\n")).toMatch(SAID[file]);

    const witness = rowsOf(readFileSync(cli.path("witness.csv")));
    const buckets = new Set(witness.flatMap((item) => [item.bucket_1, item.bucket_2]));
    expect(witness.length).toBe(expected.placeable === expected.items ? 0 : buckets.size * row.k + 1);
    const lines = readFileSync(`${HASHES}/${file}`, "utf8").split("\n");
    for (const { line, key, bucket_1, bucket_2 } of file.endsWith(".csv") ? witness : []) {
      // CSV guards a key that a spreadsheet would run.
      expect(lines[line - 1]).toBe([key.replace(/^'/, ""), bucket_1, bucket_2].filter(Boolean).join());
    }
  },
);

test("a file that fits still has its faults named", () => {
  const input = Array.from({ length: 200 }, (_, item) => `${(item * 37 * 2) % 1024},${(item * 101) % 1024}`).join("\n");
  const { status, stdout, stderr } = cli.run("check - --n 4096 --k 4", { input });
  expect([status, rowsOf(stdout)[0].verdict]).toEqual([0, "fits"]);
  expect(stderr).toContain("bit 0 of bucket_1 never varies");
});

test.each([
  "--variant choose-k --k 3 --t 6",
  "--variant overlap --d 3 --hashing split",
  "--variant disjoint --k 7 --fingerprint 6",
  "--variant overlap --k 2 --t 12 --fingerprint 7",
  "--variant choose-k --k 3 --t 8 --fingerprint 9",
])("the instance of %s gives its trial's own result under every strategy", (flags) => {
  const table = `${flags} --n 240 --seed s`;
  const policies = "--strategy bfs,random-walk,round-robin,next-bucket --max-kicks 9 --stash 0,2";
  // One more item than the slots and the stash hold, so that the file never ends before the trial does.
  const input = cli.ok(`instance ${table} --trial 2 --items 243`);
  const checked = rowsOf(cli.run(`check - ${table} ${policies} --trial 2 --trials 3`, { input }).stdout);
  const trials = cli.rows(`threshold ${table} ${policies} --trials 3 --per-trial`).filter(({ trial }) => trial === "2");
  expect(checked.map(({ load, placed, stash }) => [load, placed - stash])).toEqual(
    trials.map(({ load, items }) => [load, Number(items)]),
  );
});

function randomFile(items, cellOf) {
  const random = seedrandom("file");
  return Array.from({ length: items }, () => [cellOf(random), cellOf(random)]).join("\n");
}

const below = (bound) => (random) => Math.floor(bound * random());

test.each([
  ["--n 1024", randomFile(980, below(256)), /no bucket above 255 .* add --k 4;.* add --k 2/],
  ["--n 960", randomFile(900, below(320)), /add --k 3; if the call is right/],
  ["--n 512 --k 4", randomFile(450, below(64)), /add --hashing split; .*add --hashing independent/],
  ["--n 512 --k 4 --reduce high64", randomFile(450, below(2 ** 32)), /32 bits.*use --reduce high32/],
  ["--n 512 --k 4 --reduce high64", randomFile(450, (random) => random.int32()), /use --reduce high32/],
  ["--n 512 --k 4 --reduce high32", randomFile(450, below(128)), /drop --reduce/],
])("a good file with the wrong call, %s, is not accused (%#)", (flags, input, message) => {
  expectOneLineError(cli.run(`check - ${flags}`, { input }), 2, message);
});

test("a call that is confirmed gets its verdict, and one that fits keeps it", () => {
  const stuck = cli.run("check - --n 512 --k 4 --hashing independent", { input: randomFile(450, below(64)) });
  expect([stuck.status, stuck.stderr]).toEqual([
    1,
    expect.stringMatching(/bad-hash: .*bit 6 of bucket_1 never varies/),
  ]);
  const few = cli.run("check - --n 1024", { input: randomFile(200, below(256)) });
  expect([few.status, few.stderr]).toEqual([0, expect.stringMatching(/\nnote: no bucket above 255.*add --k 4/)]);
});

test.each([
  [(random) => below(768)(random) % 512, /because the buckets are uneven: the first 25\d of 512 get 6\d/],
  [
    (random) => [0, 0, 1][below(3)(random)] + 2 * below(256)(random),
    /because the buckets are uneven: two choices agree 1\.1/,
  ],
])("independent but uneven buckets are called uneven (%#)", (cellOf, cause) => {
  const { stderr } = cli.run("check - --n 2048 --k 4", { input: randomFile(2000, cellOf) });
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/depend/);
});

test("the witness keeps the file's own numbering", () => {
  cli.run("check - --n 4 --k 1 --hashing split --witness own.csv", { input: "2,2\n1,1\n2,2\n2,2" });
  expect(rowsOf(readFileSync(cli.path("own.csv")))).toMatchObject(Array(3).fill({ bucket_1: "2", bucket_2: "2" }));
});
