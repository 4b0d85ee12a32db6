import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, rowsOf, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const HASHES = `${ROOT}test/fixtures/hashes`;
const SAID = {
  "healthy.csv": /^(note: every item can be placed.*\n)(error: gave-up.*--max-kicks.*\n)?$/,
  "overfull.csv": /a stash of 39/,
  "high-bits.csv": /row with buckets .* repeats.*named 1,500 times.*never named.*no bit of bucket_1 ever varies/s,
  "same-bucket.csv": /1,500 of 1,500 items have buckets that coincide/,
  "repeated-key.csv": /^note: the witness.*\nerror: bad-hash: .*the key "user-7" is inserted 10 times(?!.*hash)/,
  "raw-hashes.txt": /too-full/,
};

test.each(rowsOf(readFileSync(`${HASHES}/expected.csv`)))(
  "$file $flags: $story",
  ({ file, flags, story, ...expected }) => {
    const { status, stdout, stderr } = cli.run(`check ${HASHES}/${file} ${flags} --witness witness.csv`);
    const [row] = rowsOf(stdout);
    expect(row).toMatchObject(expected);
    expect(status).toBe(expected.verdict === "fits" ? 0 : 1);
    expect(stderr.replace(/^progress.*\n/gm, "")).toMatch(SAID[file]);

    const witness = rowsOf(readFileSync(cli.path("witness.csv")));
    const buckets = new Set(witness.flatMap((item) => [item.bucket_1, item.bucket_2]));
    expect(witness.length).toBe(expected.placeable === expected.items ? 0 : buckets.size * row.k + 1);
    const lines = readFileSync(`${HASHES}/${file}`, "utf8").split("\n");
    for (const { line, key, bucket_1, bucket_2 } of file.endsWith(".csv") ? witness : []) {
      expect(lines[line - 1]).toBe([key, bucket_1, bucket_2].filter(Boolean).join());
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
])("the instance of %s gives its trial's own result under every strategy", (flags) => {
  const table = `${flags} --n 240 --seed s`;
  const policies = "--strategy bfs,random-walk,round-robin,next-bucket --max-kicks 9 --stash 0,2";
  const checked = rowsOf(
    cli.run(`check - ${table} ${policies} --trial 2 --trials 3`, { input: cli.ok(`instance ${table} --trial 2`) })
      .stdout,
  );
  const trials = cli.rows(`threshold ${table} ${policies} --trials 3 --per-trial`).filter(({ trial }) => trial === "2");
  expect(checked.map(({ load, placed, stash }) => [load, placed - stash])).toEqual(
    trials.map(({ load, items }) => [load, Number(items)]),
  );
});
