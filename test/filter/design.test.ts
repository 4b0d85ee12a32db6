// What `filter` chooses, and says. Its trials are stood in for: a table overflows just if its load is above 0.95.
import { expect, test } from "vitest";
import { loadInquiry } from "../../dist/questions/index.js";
import { countedFor } from "../../dist/rates/tail-trial.js";
import { parseBytes } from "../../dist/request/numbers.js";
import { toFlags } from "../../dist/request/shell.js";
import { text } from "../../dist/table/formats/text.js";
import { StandInRunner } from "../helpers/stand-in-runner.js";

const inquire = await loadInquiry("filter");

function trialValue(goal, trial) {
  const { kind, items, n, trials } = goal;
  if (kind === "tail") {
    const stop = Math.floor(0.955 * countedFor(goal).n * ((trial + 0.5) / trials) ** (1 / 300));
    return goal.churn ? [stop, stop] : stop;
  }
  if (kind === "hazard") return { small: 0, hazards: [Math.max(1e-30, Math.exp(1500 * (items / n - 0.955)))] };
  return kind === "stop" ? Math.min(items, Math.floor(0.95 * n)) : Number(items > 0.95 * n);
}

async function ask(options) {
  const [runner, early] = [new StandInRunner(trialValue), []];
  const answer = await inquire(toFlags(options), [], (note) => early.push(note)).answer({ runner });
  return { ...answer, row: answer.rows[0], runner, early };
}

test.each([
  [{ items: 1e6, falsePositive: "0.1%" }, 13, 0.95, /^$/],
  [{ items: 1e6, falsePositive: "0.175%" }, 12, 0.897, /held to 89.7% to reach the rate/],
  [{ items: 1e6, falsePositive: "0.17%" }, 13, 0.95, /^$/],
  [{ items: 300, falsePositive: "0.1%" }, 13, 0.95, /^$/],
  [{ items: 3000, falsePositive: "0.1%" }, 13, 0.93, /^its chance of overflow is extrapolated/],
  [{ items: 1e6, falsePositive: "3%" }, 8, 0.95, /Bloom filter is smaller at this rate, with 8\d\d KiB/],
  [
    { items: 1e6, falsePositive: "3%", variant: "choose-k", failure: 1e-4 },
    9,
    0.9,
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
  [{ memory: "1MiB", falsePositive: "0.1%" }, 13, 0.95, /^$/],
  [{ n: 2 ** 20, falsePositive: "0.1%" }, 13, 0.95, /^$/],
  [{ items: 551e6, memory: "1GB" }, 13, 0.895, /^$/],
  [{ items: 551e6, memory: "1GB", semiSorted: true }, 14, 0.895, /^$/],
  [{ items: 500_000, n: 2 ** 20 }, 32, 0.477, /does not limit the bits/],
])("%j gets %i bits at a load of %f", async (options, fingerprint, load, note) => {
  const { row } = await ask(options);
  expect(row).toMatchObject({ fingerprint, load: expect.closeTo(load, 2), note: expect.stringMatching(note) });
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
  const described = { like: "redisbloom", n: 2 ** 20, items: "500k" };
  const { row, early, runner } = await ask({ ...described, columns: "false_positive_rate" });
  expect(early.at(-1)).toMatch(/give 0.75% false positives/);
  expect([row.bytes, runner.goals]).toEqual([2 ** 20, []]);
  expect((await ask(described)).row.failure_ci_high).toBeLessThan(0.1);
});

test.each([
  { n: 2 ** 28, items: 1e8 },
  { n: 2 ** 32, items: 1e9, trials: 20 },
  { n: 4096, items: 2000, churn: 1.5e6, trials: 20 },
  { items: 2000, churn: 1.5e6, trials: 1e4 },
])("%j, which is too much to count, is never counted", async (options) => {
  const { row, runner } = await ask({ like: "redisbloom", ...options });
  expect([row.method, row.failure_rate, new Set(runner.goals.map(({ kind }) => kind))]).toEqual([
    "tail",
    null,
    new Set(["tail"]),
  ]);
});

test("a search for the most items is not counted if the longest life that it may try is too long", async () => {
  const { runner } = await ask({ like: "redisbloom", n: 16, stash: 200, churn: 2e7, trials: 1e4 });
  expect(new Set(runner.goals.map(({ kind }) => kind))).toEqual(new Set(["tail"]));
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
  expect(answer.notes).toEqual([expect.stringMatching(/^row 2: a Bloom/)]);
});

test.each([
  [{ items: 5 }, /add --false-positive .* or --memory/],
  [{ items: 5, n: 64, memory: 64 }, /--n and --memory .* only one/],
  [{ items: 65, n: 64, fingerprint: 8 }, /more than 64 slots .* raise --n/],
  [{ items: 1e6, memory: "1KiB" }, /1.0 KiB holds 1,364 slots of 6 bits, .* over 732 KiB/],
  [{ items: 5, falsePositive: 1e-12 }, /below what 32 bits reach; give at least 9.4e-10/],
  [{ items: 50, n: 64, falsePositive: 1e-12 }, /below what 32 bits reach/],
  [{ items: 5, fingerprint: 1, variant: "overlap" }, /one of 2 places .* at least 2 bits/],
  [{ items: 5, fingerprint: 8, k: 2, semiSorted: true }, /use --variant disjoint --k 4/],
  [{ items: 5, falsePositive: 0.01, d: 3 }, /use --d 2/],
  [{ items: 5, memory: "lots" }, /write it as 4096, 64MiB or 1GB/],
  [{ items: 5, fingerprint: 8, trials: 1 }, /--trials 1 gives no interval/],
])("%j is refused", (options, message) => {
  expect(() => inquire(toFlags(options), [], () => {})).toThrow(
    expect.objectContaining({ name: "UsageError", message: expect.stringMatching(message) }),
  );
});

test("sizes are read as people write them", () => {
  const sizes = ["4096", "2^12", "64MiB", "1GB", "1.5 gb", "512k", "3 bytes", "1,000,000"];
  expect(sizes.map((size) => parseBytes("", size))).toEqual([4096, 4096, 2 ** 26, 1e9, 1.5e9, 512e3, 3, 1e6]);
});
