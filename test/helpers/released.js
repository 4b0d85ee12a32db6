// Calls and library uses whose results a release has promised. To record a release's answers, build it and run
//   node test/helpers/released.js COMMIT PATH-OF-ITS-CHECKOUT > test/fixtures/released/COMMIT.json
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const FIXTURES = fileURLToPath(new URL("../fixtures/version-1", import.meta.url));

const FIRST_CALLS = [
  "threshold --n 2400 --variant all --d 2,3 --k 1,2,4 --t 4,n --stash 0,3 --trials 3 --per-trial",
  "threshold --n 2400 --variant all --k 1,2,4 --d 2,3 --strategy bfs,random-walk --max-kicks 2,40 --stash 0,5 --trials 2 --per-trial",
  "threshold --n 960 --variant all --strategy bfs,random-walk --max-probes 7,90 --stash 0,300 --trials 2 --per-trial",
  "threshold --n 24 --variant all --strategy random-walk --max-kicks 30000 --stash 0,2 --trials 6 --per-trial",
  "threshold --n 480 --variant all --strategy bfs --stash 0,900 --trials 3 --per-trial",
  "threshold --n 480 --variant all --max-kicks 3,9 --stash 900 --trials 3 --per-trial",
  "threshold --n 2^17 --variant disjoint --k 4 --t 4 --strategy exact,random-walk --trials 2 --seed żółw",
  "threshold --n 1,200 --n 1e3 --t 7,8 --format json",
  "threshold --n 999 --k 3 --t 3..9:3 --seed =1+1 --format tsv",
  "sweep --n 48000 --t 2..6,16,n --variant choose-k,disjoint --trials 6",
  "insert-cost --n 4800 --trials 4",
  "insert-cost --n 960 --variant all --strategy bfs,random-walk --load 50%,0.88..0.9,1 --window 0.02 --stash 0,40 --trials 3",
  "insert-cost --n 960 --strategy bfs,random-walk --max-probes 50 --load 0.7 --stash 2 --trials 3 --per-trial",
  "failure --variant disjoint --k 1 --t 1 --n 128 --items 9,64 --stash 0..2 --trials 3000",
  "failure --n 256 --d 3 --k 1 --load 0.78,0.9 --strategy random-walk --max-kicks 30 --trials 500",
  "failure --n 64 --load 97% --trials 12 --per-trial",
  "theory --k 2,3 --t 2,3,6,24,40,n",
  "theory --variant choose-k --d 2,3 --k 2,4 --t 128,512",
  "instance --n 24 --variant overlap --k 3 --t 6 --trial 5 --seed s",
  "instance --n 16 --format json",
  "fit ../../../results/load-by-page-size.csv",
  "merge failure.journal",
  "reproduce small.toml --quick",
  "threshold --k 9",
  "failure --n 64",
];

const SECOND_CALLS = [
  "threshold --n 2400 --variant all --d 2,3 --k 1,4 --hashing distinct,split --stash 0,3 --trials 2 --per-trial",
  "threshold --n 1024 --n 1000 --variant disjoint --k 1,4 --fingerprint 3,12 --strategy exact,bfs --trials 2 --per-trial",
  "threshold --n 960 --variant all --d 2,3 --strategy random-walk,round-robin,next-bucket --max-kicks 9,300 --stash 0,2 --trials 2 --per-trial",
  "insert-cost --n 960 --variant all --strategy round-robin,next-bucket --load 0.5 --window all --trials 2",
  "lookup-cost --n 960 --variant all --strategy bfs,random-walk --load 0.5,0.8 --trials 3",
  "failure --variant disjoint --d 3 --k 1 --t 1 --hashing distinct --n 37 --items 8,28 --method rare,bound --trials 3",
  "failure --variant all --n 96 --load 0.8 --stash 0,1 --method rare --trials 2 --per-trial",
  "failure --variant disjoint --k 1,4 --n 2^20 --load 0.4,0.95 --stash 0,2 --hashing independent,distinct --method bound",
  "size --variant disjoint --k 2,4 --items 1000 --failure 2^-40 --stash 0,2 --proved",
  "size --variant disjoint --k 4 --n 256 --strategy random-walk --failure 10% --trials 500 --format json",
  "check ../hashes/healthy.csv --n 1024 --k 4",
  "check ../hashes/overfull.csv --n 512 --k 2 --columns items,placed,placeable,stash_needed,ideal_failure_rate,verdict",
  "size --items 10 --n 10",
];

const THIRD_CALLS = [
  "threshold --n 960 --variant all --d 2,3 --strategy uniform-walk --max-kicks 9,300 --stash 0,2 --trials 2 --per-trial",
  "threshold --n 1024 --n 960 --variant choose-k,overlap --k 2,3 --t 8,n --fingerprint 5,12 --strategy exact,random-walk --trials 2 --per-trial",
  "failure --variant all --n 240 --load 0.85 --strategy exact,bfs,random-walk --stash 0,2 --churn 2.5 --trials 60",
  "insert-cost --n 960 --strategy bfs,random-walk --load 0.8 --churn 3 --trials 2",
  "lookup-cost --n 960 --strategy random-walk --load 0.8 --churn 0.5,3 --trials 2",
  "failure --variant all --n 1e5 --load 0.89 --stash 0,2 --method formula --trials 2",
  "failure --variant disjoint --k 1 --t 1 --n 200 --items 60 --method rare --trials 2 --per-trial",
  "failure --variant disjoint --k 4 --n 2^24 --load 0.9 --strategy random-walk --max-kicks 100 --method rare --trials 3",
  "failure --variant disjoint --k 2 --n 2^16 --load 0.7 --fingerprint 8 --strategy uniform-walk --max-kicks 100 --method rare --trials 3",
  "failure --variant all --n 4096 --load 0.8 --strategy bfs,next-bucket --max-kicks 5 --stash 0,1 --method rare --trials 1 --per-trial",
  "size --variant disjoint --k 4 --items 1M --churn 0,100",
  "filter --like redisbloom --n 2^20 --items 500k --columns bytes,bits_per_item,false_positive_rate,false_duplicates",
  "size --like nosuch --items 5",
];

const FOURTH_CALLS = [
  "threshold --n 960 --variant all --d 2,3 --strategy blind-walk --max-kicks 9,300 --stash 0,2 --trials 2 --per-trial",
  "threshold --n 960 --variant ring,line:0+2,ring:0+1/0+3,list:0+1/2+3/1+2 --strategy exact,bfs,random-walk --trials 2 --per-trial",
  "insert-cost --n 960 --variant ring:0+1/0+3,overlap --strategy bfs,blind-walk --load 0.7,0.8 --trials 2",
  "lookup-cost --n 960 --variant ring --strategy bfs,round-robin --load 0.7 --churn 0,1 --trials 2",
  "threshold --n 960 --variant all --trials 3 --format latex",
  "threshold --n 960 --variant all --trials 3 --format markdown",
  "threshold --like libcuckoo --n 4096 --trials 3",
  "theory --variant ring --t 4,8",
  "instance --n 24 --variant ring:0+1/0+3 --trial 2",
  "failure --variant disjoint --k 4 --n 256 --items 230 --strategy random-walk --max-kicks 20 --method tail --trials 2000",
  "size --variant ring --items 100 --failure 10% --trials 300",
  "filter --like redisbloom --n 1000 --items 5000",
  "filter --like redisbloom --items 20000 --false-positive 2% --failure 10%",
  "check ../hashes/xor-then-mod.csv --n 2400 --k 4 --fingerprint 8 --columns items,placed,placeable,verdict",
  "check ../hashes/pandas-split.json --n 256 --k 4 --columns items,placed,placeable,verdict",
];

const CALLS = { fb1a2f1: FIRST_CALLS, eb2b1b1: SECOND_CALLS, "1134de0": THIRD_CALLS, b34a213: FOURTH_CALLS };

/** What the filter to import saves and answers, for a few capacities and kinds of key. */
export function useFilter({ CuckooFilter }) {
  return [10, 300, 5000].map((capacity, seed) => {
    const filter = new CuckooFilter({ capacity, falsePositive: 0.02, seed });
    for (let key = 0; key < capacity; key++) filter.add(key % 2 ? key : `key ${key}`);
    for (let key = 1; key < capacity; key += 6) filter.delete(key);
    const strangers = Array.from({ length: 500 }, (_, index) => `stranger ${index}`);
    return {
      saved: Buffer.from(filter.toBytes()).toString("base64"),
      mistaken: strangers.filter((key) => filter.has(key)),
    };
  });
}

export async function useLibrary({ createTable, runTrial, sweep }) {
  const table = createTable({ variant: "overlap", n: 64, t: 16, seed: "s", maxKicks: 3 });
  const keys = Array.from({ length: 70 }, (_, index) => (index % 2 ? index : `key ${index}`));
  return {
    trials: [
      runTrial({ n: 4096 }),
      runTrial({ variant: "disjoint", d: 3, k: 1, t: "n", n: 999, seed: "x", trial: 7, stash: 2 }),
      runTrial({ n: 4096, strategy: "random-walk", maxKicks: 20, maxProbes: 70 }),
    ],
    rows: await sweep({ n: 4800, t: [4, 16, "n"], k: [2, 3], trials: 4, jobs: 1 }),
    inserted: keys.map((key) => table.insert(key, key)),
    places: keys.map((key) => [table.slotOf(key) ?? null, table.pagesOf(key)]),
    table: { size: table.size, load: table.load, geometry: table.geometry },
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [release, root] = process.argv.slice(2);
  const calls = CALLS[release].map((call) => {
    const words = [join(root, "bin/cuckoo-pages.js"), ...call.split(" ")];
    const { status, stdout } = spawnSync(process.execPath, words, { cwd: FIXTURES, encoding: "utf8" });
    return { call, status, lines: stdout.split("\n") };
  });
  const library = await import(pathToFileURL(join(root, "dist/index.js")));
  const filter = await import(pathToFileURL(join(root, "dist/filter/index.js"))).catch(() => undefined);
  const answers = { calls, library: await useLibrary(library), exports: Object.keys(library) };
  const ofFilter = filter && { filters: useFilter(filter), filterExports: Object.keys(filter) };
  console.log(JSON.stringify({ ...answers, ...ofFilter }, null, 1));
}
