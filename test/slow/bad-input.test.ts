import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectOneLineError, sandbox } from "../helpers/cli.js";

const cli = sandbox();

test.each([
  ["swep", /Did you mean sweep/],
  ["sweep --trails 3", /Did you mean --trials/],
  ["sweep --variant overlp", /--variant overlp .*did you mean overlap/],
  ["threshold -k 9", /--k 9 .* --t 8.*raise --t/],
  ["threshold --t 128 --n 64", /--t 128 .* --n 64.*raise --n/],
  ["threshold --variant disjoint --k 3 --t 8", /try --t 6/],
  ["threshold --fingerprint 8 --d 3", /use --d 2/],
  ["threshold --fingerprint 2 --k 4", /one of 4 places in its bucket; give at least 3 bits/],
  ["threshold --variant disjoint --fingerprint 33", /--fingerprint 33 is past the limit/],
  ["threshold --variant disjoint --fingerprint 8 --hashing split", /drop one of the two/],
  ["threshold --t n --hashing distinct", /needs a page for each of d; raise --n or lower --t/],
  ["threshold --n 8 --strategy random-walk --max-kicks 1e9 --stash 1", /in vain .* at most 100000000 kicks/],
  ["insert-cost --load 0.0001..0.97:0.0001 --window 0.5", /past the limit of 100; .*narrower --window/],
  ["threshold --d 1", /--d 1 .*at least 2/],
  ["threshold --k -1", /--k -1 .*at least 1/],
  ["threshold --t 16abc", /--t 16abc is not a whole number/],
  ["threshold --t 16..2", /write 2..16/],
  ["threshold --t 1..1e12", /--t 1e12 is past the limit/],
  ["threshold --t 1..1e8", /--t 1..1e8 .*past the limit/],
  ["sweep --d 2..9 --t 2..9000", /grid has over 10000/],
  ["threshold --t 2..100 --stash 0..9000", /over 100000 rows/],
  ["threshold --d 64 --k 8", /--d 64 times --k 8/],
  ["threshold --n 2^29", /--n 2\^29 is past the limit/],
  ["threshold --n 960,1,000,000", /mixes a list/],
  ["threshold --n 1,024,2,048", /mixes a list with grouped digits/],
  ["threshold --stash 0..8:x2", /never leaves 0/],
  ["threshold --out /dev/fd/99", /cannot be written/],
  ["threshold --trials 1e12", /--trials 1e12/],
  ["threshold --trials 1e9 --per-trial", /--per-trial/],
  ["threshold --t 7 --n 100 --jobs 0", /--jobs 0/],
  ["threshold --n 2^28 --jobs 1024", /of memory/],
  ["threshold --format xml", /--format xml/],
  ["threshold --out missing/x.csv", /--out missing\/x.csv cannot be written/],
  ["threshold --out .", /--out . .*folder/],
  ["threshold --out x.csv --journal ./x.csv", /--out x.csv .*--journal/],
  ["threshold --journal .", /--journal . cannot be written/],
  ["sweep --plot x.pdf", /--plot x.pdf .*svg/],
  ["threshold --strategy exact --max-kicks 5", /contradicts --max-kicks/],
  ["threshold --shard 4/3 --journal j", /--shard 4\/3/],
  ["threshold --shard 1/3", /add --journal/],
  ["insert-cost --load 92", /92% or 0.92/],
  ["insert-cost --load 0", /--load 0 is out of range/],
  ["insert-cost --load 101%", /--load 101% is out of range/],
  ["insert-cost --strategy exact", /use bfs or random-walk/],
  ["failure", /--items or --load/],
  ["failure --n 64 --items 5 --load 0.5", /two of/],
  ["failure --n 128 --items 131 --stash 2", /--items 131 is more than 128 slots/],
  ["failure --items 5 --method formula --max-kicks 9", /formula does not cover a kick.*; use --method rare/],
  ["failure --items 5 --n 64 --k 1 --method formula", /d=2 with k=1; use --method rare/],
  ["failure --items 5 --n 2^41 --method formula", /--n 2\^41 is past the limit/],
  ["size --items 5 --page-bytes 64", /add --entry-bytes/],
  ["size --items 5 --page-bytes 64 --entry-bytes 16 --t 4", /--page-bytes and --t .* only one/],
  ["size --items 5 --page-bytes 8 --entry-bytes 16", /holds no entry of 16 bytes/],
  ["size --items 5 --entry-bytes big", /--entry-bytes big is not a size/],
  ["size --items 5 --trials 1", /--trials 1 gives no interval/],
  ["size --items 5 --failure 40", /for 40 bits write 2\^-40/],
  ["size --items 5 --failure 1.5", /above 0 and below 1/],
  ["size --items 5 --failure 2^-61", /at least 2\^-60/],
  ["size", /just one of --items/],
  ["size --items 5 --n 64", /just one of --items/],
  ["size --items 5 --proved", /the proof is for --variant disjoint/],
  ["failure --load 0.5 --churn -1", /--churn -1 is negative/],
  ["failure --load 0.5 --churn 1e6", /1,000,000,000 deletes and inserts .*; use --method rare/],
  ["insert-cost --load 0.5 --churn 1e6", /settles within five turnovers/],
  ["threshold --churn 1", /needs a fixed load/],
  ["sweep --churn 0,1", /needs a fixed load/],
  ["filter --items 1M", /add --false-positive/],
  ["filter --items 1M --fingerprint 8 --semi-sorted --k 2", /--k 4/],
  ["check x.csv", /add --n/],
  ["check x.csv --n 64", /cannot read x.csv/],
  ["sweep --columns t,load_men", /did you mean load_mean/],
  ["instance --t 4,8", /not a grid/],
  ["fit missing.csv", /cannot read missing.csv/],
  ["plot x.csv", /add --out/],
  ["merge missing.journal", /cannot read the journal/],
  ["reproduce --only cost-by-lod", /did you mean cost-by-load/],
])("%s gets one line and exit 2", (call, message) => {
  expectOneLineError(cli.run(call), 2, message);
  expect(readdirSync(cli.folder)).toEqual([]);
});

const files = sandbox();

test("a large file that is no text is refused at its start", () => {
  writeFileSync(files.path("huge.csv"), "");
  truncateSync(files.path("huge.csv"), 2 ** 33);
  expectOneLineError(files.run("fit huge.csv"), 2, /this is not text/);
});

test("an output that cannot be finished leaves the old file, and no other", () => {
  writeFileSync(files.path("old.csv"), "precious");
  expectOneLineError(files.shell('ulimit -f 8; node "$BIN" instance --out old.csv'), 1, /cannot write old.csv/);
  expect(readFileSync(files.path("old.csv"), "utf8")).toBe("precious");
  expect(readdirSync(files.folder).filter((name) => name.includes("old"))).toEqual(["old.csv"]);
});
