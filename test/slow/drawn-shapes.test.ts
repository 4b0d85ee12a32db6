// `rare`, `formula` and `size` against exact rates and counts, on shapes that nobody listed. SHAPES=10 draws ten times
// as many, and SHAPES_SEED others; the worst cases are then printed.
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { plantForTail } from "../../dist/failure/tail/planted.js";
import { failure, size } from "../../dist/index.js";
import { fingerprintWitnesses } from "../../dist/math/theory/fingerprint-witnesses.js";
import {
  chooseKFilters,
  churnedItems,
  countedShapes,
  countedTruth,
  exactShapes,
  exactTruth,
  failingItems,
  givingUpShapes,
  itemsFor,
  limitedShapes,
  truthOf,
} from "../helpers/drawn-shapes.js";

const SCALE = Number(process.env.SHAPES ?? 1);
const draw = (shapes, count) =>
  fc.sample(shapes, { seed: Number(process.env.SHAPES_SEED ?? 1), numRuns: Math.ceil(count * SCALE) });
const FLOOR = 2 ** -64;
const WORK = 3e6;
const trialsFor = ({ d, k, n }) => Math.ceil(WORK / n / Math.sqrt((d * k) / 4));
const hasFormula = ({ d, k }) => d * k > 2;

const findings = [];

function record(what, table, truth, { failure_rate: rate, failure_ci_high: high }) {
  const finding = { what, table: JSON.stringify(table), truth, rate, high };
  findings.push(finding);
  return finding;
}

async function rates(table, items, truth, methods) {
  const rows = await failure({
    ...table,
    items,
    method: methods.filter((each) => each === "rare" || hasFormula(table)),
  });
  return rows.map((row) => record(row.method, { ...table, items }, truth, row));
}

/** An upper end may miss one time in forty, and then only narrowly. Estimates may be high where they are calculated. */
function expectSafe(found) {
  const misses = found.filter(({ truth, high }) => !(high >= truth.least));
  expect(misses.filter(({ truth, high }) => !(high >= truth.least / 1.5))).toEqual([]);
  const allowed = 0.025 * found.length;
  expect(misses.length, JSON.stringify(misses)).toBeLessThanOrEqual(allowed + 2 * Math.sqrt(allowed));
  const known = found.filter(({ truth, rate }) => rate && truth.least > FLOOR);
  expect(known.filter(({ truth, rate }) => rate < truth.least / 2.5)).toEqual([]);
  const calculated = known.filter(({ what }) => what === "formula");
  expect(calculated.filter(({ rate, high }) => high > 2.5 * rate)).toEqual([]);
  expect(known.length).toBeGreaterThan(found.length / 3);
  expect(known.filter(({ truth, rate }) => rate < 2 * truth.most).length).toBeGreaterThan(0.7 * known.length);
}

test("rare and formula stay above the exact rate", async () => {
  const found = [];
  for (const shape of draw(exactShapes, 16)) {
    const items = itemsFor(shape);
    found.push(...(await rates(shape.table, items, exactTruth(shape.table, items), ["rare", "formula"])));
  }
  expectSafe(found);
});

/** From a rate of a half down to thirty failures, by trials of another seed than the truth's. */
function countedCase({ table, share }, trials) {
  const pilot = failingItems(table, Math.ceil(trials / 4), "pilot");
  const items = Math.min(table.n + table.stash, pilot[Math.floor(8 * (pilot.length / 16) ** share)]);
  return { items, truth: countedTruth(failingItems(table, trials, "truth"), items) };
}

test("rare and formula stay above what counting gives", async () => {
  const found = [];
  for (const shape of draw(countedShapes(48, 100, 240, 600, 1100, 5000), 12)) {
    const { items, truth } = countedCase(shape, trialsFor(shape.table));
    found.push(...(await rates(shape.table, items, truth, ["rare", "formula"])));
  }
  expectSafe(found);
});

test("for inserts that give up, rare stays above what counting gives, and any rate that it gives is near", async () => {
  const found = [];
  for (const shape of draw(limitedShapes(128, 1024, 4096, 16_384), 14)) {
    const { items, truth } = countedCase(shape, Math.max(600, trialsFor(shape.table)));
    const [row] = await failure({ ...shape.table, items, method: "rare" });
    found.push(record("hazard", { ...shape.table, items }, truth, row));
  }
  expect(found.filter(({ truth, high }) => !(high >= truth.least))).toEqual([]);
  const given = found.filter(({ rate }) => rate);
  expect(given.filter(({ truth, rate }) => rate < truth.least / 2.5)).toEqual([]);
  expect(given.filter(({ truth, rate }) => rate < 2 * truth.most).length).toBeGreaterThan(found.length / 4);
});

/** At a rate of which the tail's trials would not expect to see one failure. */
test("tail stays above counts that go 100 times deeper, for any insert that gives up", async () => {
  const found = [];
  for (const { table } of draw(givingUpShapes(32, 64, 128, 256), 24)) {
    const trials = 150_000;
    const items = Math.min(table.n + table.stash, failingItems(table, trials / 4, "pilot")[5]);
    const [counted] = await failure({ ...table, items, trials, seed: "truth" });
    const [row] = await failure({ ...table, items, method: "tail", trials: trials / 100 });
    found.push(record("tail", { ...table, items }, truthOf(counted.failures, trials), row));
  }
  expect(found.filter(({ truth, high }) => !(high >= Math.max(truth.least, truth.rate / 1.5)))).toEqual([]);
});

test.each([
  ["under churn", givingUpShapes(64, 200, 500), (index) => ({ churn: [0.5, 4, 20][index % 3] }), 3000],
  ["from a stand-in", givingUpShapes(100_000), () => ({}), 200],
])("tail stays above what counting gives %s", async (_, shapes, ownOf, trials) => {
  const found = [];
  for (const [index, shape] of draw(shapes, 8).entries()) {
    const table = { ...shape.table, ...ownOf(index) };
    const items = churnedItems(table, Math.ceil(trials / 10), 20 / trials);
    const [counted] = await failure({ ...table, items, trials, seed: "truth" });
    const [row] = await failure({ ...table, items, method: "tail" });
    found.push(record("tail", { ...table, items }, truthOf(counted.failures, trials), row));
  }
  expect(found.filter(({ truth, high }) => !(high >= truth.least))).toEqual([]);
  expect(found.filter(({ truth, high }) => truth.least > 0 && high < 1).length).toBeGreaterThan(found.length / 4);
});

test("the witnesses of a choose-k filter are no fewer than were counted, whatever its k, t and size", () => {
  const ratios = draw(chooseKFilters, 14).flatMap((table) => {
    const trials = Math.ceil(2.5e7 / table.n);
    const witnessesAt = (items) =>
      fingerprintWitnesses({ ...table, items }) + plantForTail({ ...table, fingerprint: undefined, items });
    // Well below the load at which large witnesses begin.
    const items = Math.floor(
      0.87 * Math.min(table.n, failingItems({ ...table, fingerprint: undefined }, 21, "pilot")[10]),
    );
    const truth = countedTruth(failingItems(table, trials, "truth"), items);
    expect(2 * witnessesAt(items), JSON.stringify(table)).toBeGreaterThan(
      truth.rate > 10 / trials ? truth.rate : truth.least,
    );
    return truth.least > 0 ? [witnessesAt(items) / truth.rate] : [];
  });
  expect([ratios.length > 3, ratios.filter((ratio) => ratio < 0.6 || ratio > 5)]).toEqual([true, []]);
});

const narrowShapes = countedShapes(100, 240, 1100).filter(({ table }) => hasFormula(table) && table.d * table.k <= 16);

// The formula's upper end is some bits high under churn, and would be 1 at a load that was chosen by counting.
test.each([
  [
    "give up",
    limitedShapes(1024, 4096, 16_384),
    (table, trials, share) => churnedItems(table, Math.ceil(trials / 16), 0.05 + 0.2 * share),
  ],
  ["never give up", narrowShapes, async (table) => (await size({ ...table, failure: 0.5 }))[0].items],
])("under churn, for inserts that %s, rare stays above what counting gives", async (_, shapes, itemsOf) => {
  const found = [];
  for (const [index, { table: own, share }] of draw(shapes, 8).entries()) {
    const table = { ...own, stash: Math.min(own.stash, 4), churn: [0.5, 3, 10][index % 3] };
    const trials = Math.max(200, Math.ceil(trialsFor(table) / table.churn));
    const items = await itemsOf(table, trials, share);
    const [counted] = await failure({ ...table, items, trials });
    const [row] = await failure({ ...table, items, method: "rare" });
    found.push(record("churn", { ...table, items }, truthOf(counted.failures, trials), row));
  }
  expect(found.filter(({ truth, high }) => !(high >= truth.least))).toEqual([]);
  expect(found.filter(({ truth, rate }) => rate && rate < truth.least / 2.5)).toEqual([]);
  expect(found.filter(({ truth, high }) => truth.least > 0 && high < 1).length).toBeGreaterThan(found.length / 4);
});

/** A size fails no more often than its target, but for the misses of its upper end. */
function expectTargetsMet(found) {
  expect(found.filter(({ truth, high }) => truth.least > 1.5 * high)).toEqual([]);
  const allowed = 0.025 * found.length;
  expect(found.filter(({ truth, high }) => truth.least > high).length).toBeLessThanOrEqual(
    allowed + 2 * Math.sqrt(allowed),
  );
}

test("the most items that size allows meet the target exactly, and a few more would not", async () => {
  const found = [];
  let wasteful = 0;
  for (const { table, share } of draw(exactShapes, 8)) {
    const target = 2 ** -Math.round(16 + 34 * share);
    const [row] = await size({ ...table, failure: target });
    found.push(
      record("size", { ...table, items: row.items }, exactTruth(table, row.items), { failure_ci_high: target }),
    );
    const more = row.items + 3;
    if (more <= table.n + table.stash && exactTruth(table, more).rate <= target) wasteful++;
  }
  expectTargetsMet(found);
  expect(wasteful).toBeLessThanOrEqual(found.length / 10);
});

test("the fewest slots that size gives meet the target by counting", async () => {
  const found = [];
  for (const { table } of draw(countedShapes(60, 300, 1500, 5000), 10).filter(({ table }) => hasFormula(table))) {
    const { n: items, t, ...shape } = table;
    const target = Math.max(0.001, 60 / trialsFor(table));
    const [row] = await size({ ...shape, t: t === items && t > table.k ? "n" : t, items, failure: target });
    const sized = { ...table, t: row.t, n: row.n };
    const truth = countedTruth(failingItems(sized, trialsFor(sized), "truth"), items);
    found.push(record("size", { ...sized, items }, truth, { failure_ci_high: target }));
  }
  expectTargetsMet(found);
});

afterAll(() => {
  if (!process.env.SHAPES) return;
  for (const what of ["rare", "formula", "hazard", "tail", "churn", "size"]) {
    const own = findings.filter((each) => each.what === what);
    const misses = own.filter(({ truth, high }) => high < truth.least).length;
    const lines = [`${what}: ${own.length} rows, and ${misses} with an upper end below the truth`];
    for (const cell of ["rate", "high"]) {
      const errors = own
        .filter((each) => each[cell] && each.truth.least > FLOOR)
        .map((each) => ({ ...each, bits: Math.log2(each[cell] / each.truth.rate) }))
        .sort((a, b) => a.bits - b.bits);
      const shown = [...errors.slice(0, 3), errors[errors.length >> 1], ...errors.slice(-3)].filter(Boolean);
      lines.push(
        ...shown.map(
          ({ bits, truth, table }) => `  ${cell} ${bits.toFixed(2)} bits off ${truth.rate.toPrecision(2)} ${table}`,
        ),
      );
    }
    process.stdout.write(`${lines.join("\n")}\n`);
  }
});
