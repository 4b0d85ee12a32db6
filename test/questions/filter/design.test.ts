// What `filter` chooses, and says. Its trials are stood in for: a table overflows just if its load is above 0.95.
import { expect, test } from "vitest";
import { trialOf as chainOf } from "../../../dist/libraries/redis/chain-trial.js";
import { FIGURE } from "../../../dist/questions/filter/figure.js";
import { loadDirectCommand } from "../../../dist/questions/index.js";
import { parseBytes } from "../../../dist/request/numbers.js";
import { toFlags } from "../../../dist/request/shell.js";
import { text } from "../../../dist/results/formats/text.js";
import { keyOf } from "../../helpers/instances.js";
import { recordedStop, StandInRunner } from "../../helpers/stand-in-runner.js";

const checkCall = await loadDirectCommand("filter");

function trialValue(goal, trial) {
  const { kind, items, n, trials } = goal;
  if (kind === "chain") return chainOf([goal])(keyOf(goal, trial))[0];
  if (kind === "records") return recordedStop(goal, Math.floor(0.955 * n * ((trial + 0.5) / trials) ** (1 / 300)));
  if (kind === "hazard") return { small: 0, hazards: [Math.max(1e-30, Math.exp(1500 * (items / n - 0.955)))] };
  return kind === "stop" ? Math.min(items, Math.floor(0.95 * n)) : Number(items > 0.95 * n);
}

/** Nearly any design can have these two notes. */
const withoutUsual = (note) =>
  note.replace(/(; )?with this many buckets.*?--power-of-two|(; )?to repeat this rate.*/g, "").replace(/^; /, "");

async function ask(options) {
  const [runner, early] = [new StandInRunner(trialValue), []];
  const answer = await checkCall(toFlags(options), [], (note) => early.push(note)).answer({ runner });
  return { ...answer, row: answer.rows[0], runner, early };
}

test.each([
  [{ items: 1e6, falsePositive: "0.1%" }, 13, 0.95, /^$/],
  [{ items: 1e6, falsePositive: "0.175%" }, 12, 0.897, /held to 89.7% to reach the rate/],
  [{ items: 1e6, falsePositive: "0.17%" }, 13, 0.95, /^$/],
  [{ items: 300, falsePositive: "0.1%" }, 13, 0.95, /^$/],
  // The loads that are tried for so small a table are 1% apart, and the next is 0.951.
  [{ items: 3000, falsePositive: "0.1%" }, 13, 0.942, /^$/],
  [{ items: 1e6, falsePositive: "3%" }, 8, 0.95, /Bloom filter is smaller at this rate, with 8\d\d KiB/],
  [
    { items: 1e6, falsePositive: "3%", variant: "choose-k", failure: 1e-4 },
    9,
    0.95,
    /needs only 7 bits, .* to 9, to keep it from/,
  ],
  [{ items: 1e6, falsePositive: "50%" }, 6, 0.95, /the fewest whose overflow can be estimated/],
  [
    { items: 8.5e6, fingerprint: 12, powerOfTwo: true },
    12,
    0.507,
    /only 50.7% full, which wastes up to about 11.2 MiB/,
  ],
  [
    { items: 1e6, fingerprint: 12, falsePositive: "0.06%", powerOfTwo: true },
    12,
    0.238,
    /^the load is held to 23.8% to reach the rate/,
  ],
  [{ items: 1e6, falsePositive: "2^-42" }, 45, 0.95, /^its inserts were simulated with 32 bits/],
  [{ like: "cuckoofilter", items: 30_000, falsePositive: "0.1%" }, 16, 0.916, /extrapolated/],
  [{ memory: "1MiB", falsePositive: "0.1%" }, 13, 0.95, /^$/],
  [{ n: 2 ** 20, falsePositive: "0.1%" }, 13, 0.95, /^$/],
  [{ items: 551e6, memory: "1GB" }, 13, 0.895, /^its chance of overflow is extrapolated/],
  [{ items: 551e6, memory: "1GB", semiSorted: true }, 14, 0.895, /^its chance of overflow is extrapolated/],
  [{ items: 500_000, n: 2 ** 20 }, 32, 0.477, /does not limit the bits/],
])("%j gets %i bits at a load of %f", async (options, fingerprint, load, note) => {
  const { row } = await ask(options);
  expect([row.fingerprint, row.load, withoutUsual(row.note)]).toEqual([
    fingerprint,
    expect.closeTo(load, 2),
    expect.stringMatching(note),
  ]);
  expect(row.failure_ci_high).toBeLessThanOrEqual(0.001);
  expect(row.false_positive_rate).toBeLessThanOrEqual(row.false_positive_target ?? 1);
  expect(row.bytes).toBeLessThanOrEqual(options.memory ? parseBytes("", options.memory) : Infinity);
});

test("no other number of bits gives fewer bytes", async () => {
  for (const falsePositive of [0.02, 0.0072, 0.0033, 0.00088]) {
    const { row } = await ask({ items: 1e5, falsePositive });
    const { rows } = await ask({
      items: 1e5,
      falsePositive,
      fingerprint: [-1, 1].map((step) => row.fingerprint + step),
    });
    for (const other of rows) expect(other.bytes).toBeGreaterThan(row.bytes);
  }
});

test("a described filter says its rate before any trial, and runs none for columns that need none", async () => {
  const described = { k: 2, fingerprint: 8, strategy: "round-robin", n: 2 ** 20, items: "500k" };
  const { row, early, runner } = await ask({ ...described, columns: "false_positive_rate" });
  expect(early.at(-1)).toMatch(/give 0.75% false positives/);
  expect([row.bytes, runner.goals]).toEqual([2 ** 20, []]);
  const whole = (await ask(described)).row;
  expect(whole.failure_ci_high).toBeLessThan(0.1);
  // A figure may show any column, whichever are written.
  expect((await ask({ ...described, columns: "false_positive_rate", plot: "filter.svg" })).row).toEqual(whole);
});

test.each([
  { n: 2 ** 28, items: 1e8 },
  { n: 2 ** 32, items: 1e9, trials: 20 },
  { n: 4096, items: 2000, churn: 1.5e6, trials: 20 },
  { items: 2000, churn: 1.5e6, trials: 1e4 },
])("%j, which is too much to count, is never counted", async (options) => {
  const { row, runner } = await ask({ k: 2, fingerprint: 8, strategy: "round-robin", ...options });
  expect([row.method, row.failure_rate, new Set(runner.goals.map(({ kind }) => kind))]).toEqual([
    "tail",
    null,
    new Set(["records"]),
  ]);
});

test("a search for the most items is not counted if the longest life that it may try is too long", async () => {
  const { runner } = await ask({ like: "redisbloom", n: 16, stash: 200, churn: 2e7, trials: 1e4 });
  expect(new Set(runner.goals.map(({ kind }) => kind))).toEqual(new Set(["records"]));
});

test("a described filter is counted only if the count can show its target", async () => {
  const described = { n: 512, items: 300, fingerprint: 12 };
  const [loose, strict] = await Promise.all([1e-2, 1e-6].map((failure) => ask({ ...described, failure })));
  expect([loose.row.method, loose.row.trials, strict.row.method]).toEqual(["trials", 40_000, "tail"]);
  expect(strict.row.failure_ci_high).toBeLessThan(1e-6);
});

test("a life too long to count is estimated where it can be, whatever the trials", async () => {
  const { row } = await ask({ fingerprint: 12, n: 4096, items: 2000, churn: 1.5e6, trials: 70, failure: 0.5 });
  expect(row.method).toBe("rare");
});

test("Redis's default filter grows to 11 sub-filters for 10,000 items, and refuses most of 100,000", async () => {
  const answer = await ask({ like: "redisbloom", n: 1000, items: [1e4, 1e5], trials: 20 });
  expect(answer.rows).toMatchObject([
    { n: 1024, bytes: 1024, sub_filters: 11, info_size: 11_480, items_stored: 1e4, failure_rate: 1, note: "" },
    { sub_filters: 32, info_size: 33_320, note: expect.stringMatching(/^Redis will refuse adds, .* 32 sub-filters/) },
  ]);
  expect(answer.rows[0].false_positive_rate).toBeCloseTo(0.142, 3);
  expect(FIGURE.prepare(answer.rows)[0]).toMatchObject({ bits_per_item: 9.184, design: "disjoint, k=2, expansion 1" });
  expect([...text(answer, 80)].join("")).toMatch(
    /CF.INFO size .*\n\nrow 1: CF.RESERVE key 1024 BUCKETSIZE 2 MAXITERATIONS 20 EXPANSION 1\n/s,
  );
});

test.each([
  [{ falsePositive: "5%" }, 1],
  [{ falsePositive: "5%", expansion: 2 }, 2],
  [{ falsePositive: "0.2%" }, 1],
])(
  "a design for Redis with %j has 8 bits, and no capacity that meets it takes much less memory",
  async (own, expansion) => {
    const asked = { like: "redisbloom", items: 3000, trials: 30 };
    const { row } = await ask({ ...asked, ...own });
    const { rows } = await ask({
      ...asked,
      expansion,
      n: Array.from({ length: 12 }, (_, power) => 2 ** (power + 6)),
      columns: "info_size",
    });
    const good = rows.filter(
      (other) => other.items_stored === 3000 && other.false_positive_rate <= row.false_positive_target,
    );
    expect([row.fingerprint, row.items_stored, row.false_positive_rate <= row.false_positive_target]).toEqual([
      8,
      3000,
      true,
    ]);
    expect(row.info_size / Math.min(...good.map(({ info_size }) => info_size))).toSatisfy(
      (ratio) => ratio >= 1 && ratio < 1.02,
    );
  },
);

test.each([{ failure: "1%" }, { expansion: 0 }])("with %j, a design for Redis limits its growth", async (own) => {
  const { row } = await ask({ like: "redisbloom", items: 100, ...own });
  expect(row.failure_ci_high).toBeLessThanOrEqual(row.failure_target);
  expect(row.n).toBeGreaterThan(100);
});

test("a filter that nothing makes safe gets no size", async () => {
  const { row } = await ask({ items: 1e6, n: 1_040_000 });
  expect([row.bytes, row.note]).toEqual([undefined, expect.stringMatching(/no such filter/)]);
});

test("a terminal gets a handful of columns in its own words, within 80 characters", async () => {
  const answer = await ask({ items: 1e6, falsePositive: "0.1%,3%" });
  const shown = [...text(answer, 80)].join("");
  expect(shown).toMatch(
    /items=1,000,000\nmethod=rare\n\nbits\/slot .* Bloom\n +13 .* 1.6 MiB .* 0.093% +≤ 0.0\d+% +1.7 MiB\n/,
  );
  expect(answer.notes).toEqual([expect.stringMatching(/xor/), expect.stringMatching(/^row 2: a Bloom/)]);
});

test.each([
  [{ items: 5 }, /add --false-positive .* or --memory/],
  [{ items: 5, n: 64, memory: 64 }, /--n and --memory .* only one/],
  [{ items: 65, n: 64, fingerprint: 8 }, /more than 64 slots .* raise --n/],
  [{ items: 1e6, memory: "1KiB" }, /1.0 KiB holds 1,364 slots of 6 bits, .* over 732 KiB/],
  [{ items: 5, falsePositive: 1e-22 }, /below what 64 bits reach; give at least 2.2e-19/],
  [{ items: 50, n: 64, falsePositive: 1e-22 }, /below what 64 bits reach/],
  [{ items: 5, fingerprint: 65 }, /--fingerprint 65 .* at most 64/],
  [{ items: 5, fingerprint: 8, expansion: 2 }, /--expansion is for RedisBloom/],
  [{ items: 5, like: "redisbloom", expansion: 40_000 }, /at most 32,?768/],
  [{ items: 5, fingerprint: 1, variant: "overlap" }, /one of 2 places .* at least 2 bits/],
  [{ items: 5, fingerprint: 8, k: 2, semiSorted: true }, /use --variant disjoint --k 4/],
  [{ items: 5, falsePositive: 0.01, d: 3 }, /use --d 2/],
  [{ items: 5, memory: "lots" }, /write it as 4096, 64MiB, 1GB or 8Mbit/],
  [{ items: 5, fingerprint: 8, trials: 1 }, /--trials 1 gives no interval/],
])("%j is refused", (options, message) => {
  expect(() => checkCall(toFlags(options), [], () => {})).toThrow(
    expect.objectContaining({ name: "UsageError", message: expect.stringMatching(message) }),
  );
});

test("sizes are read as people write them", () => {
  const sizes = ["4096", "2^12", "64MiB", "1GB", "1.5 gb", "512k", "3 bytes", "1,000,000"];
  expect(sizes.map((size) => parseBytes("", size, () => {}))).toEqual([4096, 4096, 2 ** 26, 1e9, 1.5e9, 512e3, 3, 1e6]);
});

test("a size may be in bits, and a small b is said to be bytes", () => {
  const sizes = ["8Mbit", "1 Kibits", "2**10bit", "8MB"].map((size) => parseBytes("", size, expect.unreachable));
  expect(sizes).toEqual([1e6, 128, 128, 8e6]);
  const notes = [];
  checkCall(toFlags({ items: 9, memory: "8Mb" }), [], (note) => notes.push(note));
  expect(notes).toEqual(["--memory 8Mb is read as 8,000,000 bytes; for bits write 8Mbit"]);
  expect(() => parseBytes("", "12bit", expect.unreachable)).toThrow(/not a whole number of bytes/);
});

test("a filter whose pages are doubled does not call its buckets a power of two", async () => {
  const { row } = await ask({ variant: "overlap", t: 16, items: 1000, falsePositive: "1%", powerOfTwo: true });
  expect(row).toMatchObject({ buckets: 1920, note: expect.stringMatching(/^with a power of two of pages/) });
  expect(row.note).not.toContain("--power-of-two");
});
