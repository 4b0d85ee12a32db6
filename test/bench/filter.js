// `cuckoo-pages/filter` beside npm's filters and a Set.
import { GCProfiler, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import bloomFilters from "bloom-filters";
import { BloomFilter } from "bloomfilter";
import { CuckooFilter } from "../../dist/filter/index.js";
import { report } from "./tools.js";

const KEYS = 1e6;
const RATE = 0.001;
const ROUNDS = 9;

// Each has its own copy of the loops, as a program would. A shared one would be slowed by seeing several types.
const CONTENDERS = [
  { name: "ours", create: () => new CuckooFilter({ capacity: KEYS, falsePositive: RATE }), has: "has(key)" },
  { name: "`bloomfilter`", create: () => BloomFilter.withTargetError(KEYS, RATE), has: "test(key)" },
  { name: "`Set`", create: () => new Set(), has: "has(key)" },
  // These take no numbers, and are so slow that they get one round, and a fifth of the absent keys.
  ...["BloomFilter", "CuckooFilter"].map((kind) => ({
    name: `\`bloom-filters\` ${kind}`,
    create: () => bloomFilters[kind].create(KEYS, RATE),
    add: "add(String(key))",
    has: "has(String(key))",
    rounds: 1,
    queries: KEYS / 5,
  })),
];

/** Through JSON, strings are flat as those read from a file are, and no contender pays for joining them. */
const keysFrom = (first, keyOf) =>
  JSON.parse(JSON.stringify(Array.from({ length: KEYS }, (_, index) => keyOf(first + index))));

let loops = 0;
/** Returns what calls a method for every key, and counts the calls that did not return false. */
function loopOf(call) {
  const body = `for (let at = 0; at < keys.length; at++) { const key = keys[at]; if (filter.${call} !== false) count++; }`;
  // V8 shares what it has learnt between functions of the same text, hence the number.
  return new Function("filter", "keys", `let count = 0; ${body} return count; // ${loops++}`);
}

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

function bytesInUse() {
  // Array buffers are freed one collection late.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function timed(task) {
  const started = performance.now();
  const result = task();
  return [result, performance.now() - started];
}

/** The best times of each contender in milliseconds, which for a million keys are nanoseconds per key. */
function compare(present, absent) {
  const runs = CONTENDERS.map(({ add = "add(key)", has, queries = KEYS, ...contender }) => ({
    ...contender,
    absent: absent.slice(0, queries),
    // When the last object of a class is collected, V8 drops its compiled code. This one is kept to prevent that.
    keepsCodeAlive: contender.create(),
    fill: loopOf(add),
    count: loopOf(has),
    sizes: [],
    best: { fill: Infinity, present: Infinity, absent: Infinity },
  }));
  const round = (run) => {
    const [filter, creation] = timed(run.create);
    const [accepted, fill] = timed(() => run.fill(filter, present));
    const [found, hits] = timed(() => run.count(filter, present));
    const [mistaken, misses] = timed(() => run.count(filter, run.absent));
    const share = run.absent.length / KEYS;
    for (const [task, time] of Object.entries({ fill: creation + fill, present: hits, absent: misses / share }))
      run.best[task] = Math.min(run.best[task], time);
    // A refused key may still be found, so the lost ones are at least these.
    Object.assign(run, {
      filter,
      refused: KEYS - accepted,
      lost: Math.max(0, accepted - found),
      mistaken: mistaken / share,
    });
  };
  for (let number = 0; number < ROUNDS; number++)
    for (const run of runs.filter(({ rounds = ROUNDS }) => number >= ROUNDS - rounds)) {
      round(run);
      // What dropping it frees. What making it takes would also count the code that V8 compiles meanwhile.
      const held = bytesInUse();
      run.filter = undefined;
      run.sizes.push(held - bytesInUse());
    }
  return runs;
}

/** Bytes that a task puts on the heap, whether or not they are collected meanwhile. */
function allocatedBy(task) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  task();
  let bytes = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics)
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  return bytes;
}

export function realFilter() {
  for (const [kind, keyOf, hasTarget] of [
    ["strings", (index) => `user-${index}`, 1.3],
    ["integers", (index) => index, 3],
  ]) {
    const runs = compare(keysFrom(0, keyOf), keysFrom(KEYS, keyOf));
    for (const { name, sizes, best, mistaken, lost, refused } of runs) {
      // The median, since the rest of the heap moves a little too.
      const bytes = sizes.sort((a, b) => a - b)[sizes.length >> 1];
      const times = Object.values(best).map(Math.round).join(" / ");
      const counts = `${((100 * mistaken) / KEYS).toFixed(3)}% false positives, ${lost} lost, ${refused} refused`;
      const detail = `${bytes} bytes; ${times} ns to add / find / miss; ${counts}`;
      report(
        `bits per key in memory, ${kind}: ${name}`,
        (8 * bytes) / KEYS,
        name === "ours" ? { atMost: 12.55 } : {},
        detail,
      );
    }
    const [ours, bloom] = runs.map(({ best }) => best);
    for (const [task, what, target] of [
      ["present", "`has` of present", { atLeast: hasTarget }],
      ["absent", "`has` of absent", { atLeast: hasTarget }],
      ["fill", "a fill with", { atLeast: 0.7 }],
      ["fill", "a fill with", { atLeast: 1, isStretch: true }],
    ]) {
      const detail = `${bloom[task].toFixed(1)} ms / ${ours[task].toFixed(1)} ms`;
      report(`\`bloomfilter\` over ours: ${what} ${kind}`, bloom[task] / ours[task], target, detail);
    }
  }

  // V8 boxes a number past 32 bits in order to pass it to any function. An array that has held a string keeps its
  // numbers boxed already, so that only what the filter allocates is counted.
  for (const [kind, step] of [
    ["counting integers", 1],
    ["multiples of 2^32", 2 ** 32],
  ]) {
    const keys = Array(KEYS).fill("");
    for (let index = 0; index < KEYS; index++) keys[index] = index * step;
    const calls = ["add(key)", "has(key)", "delete(key)"].map(loopOf);
    const filter = CONTENDERS[0].create();
    const life = () => calls.map((call) => call(filter, keys));
    const bytes = Math.min(...[0, 1, 2, 3].map(() => allocatedBy(life)));
    report(`bytes allocated per call, ${kind}`, bytes / (3 * KEYS), { atMost: 0.01 }, `${bytes} in 3 million calls`);
  }
}

export function hugeFilter() {
  const capacity = 1e8;
  const filter = new CuckooFilter({ capacity, falsePositive: RATE });
  const [, fill] = timed(() => {
    for (let key = 0; key < capacity; key++) filter.add(key);
  });
  let [lost, mistaken] = [0, 0];
  for (let key = 0; key < capacity; key++) {
    lost += !filter.has(key);
    mistaken += filter.has(capacity + key);
  }
  const detail = `${mistaken} of 10^8; calculated: ${(100 * filter.falsePositiveRate).toPrecision(3)}`;
  report("false positives in %, with 10^8 keys", (100 * mistaken) / capacity, { atMost: 100 * RATE }, detail);
  const size = `${((8 * filter.byteLength) / capacity).toFixed(2)} bits per key, filled in ${Math.round(fill / 1000)} s`;
  report("keys lost of those", lost, { atMost: 0 }, size);
}
