// What check finds in a filter's rows, and in keys that come again.
import fc from "fast-check";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { examine } from "../../../dist/questions/check/examine.js";
import { policy } from "../../helpers/instances.js";

const COLUMNS = ["key", "bucket_1", "bucket_2", "fingerprint", "bucket_back"];
const RULES = {
  xor: (bucket, offset, buckets) => (bucket ^ offset) % buckets,
  subtract: (bucket, offset, buckets) => ((offset % buckets) - bucket + buckets) % buckets,
  add: (bucket, offset, buckets) => (bucket + offset) % buckets,
};

/** A user's filter. `fingerprintOf` gets a draw below a bound, and the key's first bucket. */
function filterOf({
  seed = "1",
  buckets,
  bits = 8,
  rule = "subtract",
  fingerprintOf = (below) => 1 + below(2 ** bits - 1),
}) {
  const random = seedrandom(seed);
  const below = (bound) => Math.floor(bound * random());
  const offsets = new Map();
  const other = (bucket, fingerprint) => {
    if (!offsets.has(fingerprint)) offsets.set(fingerprint, below(2 ** 30));
    return RULES[rule](bucket, offsets.get(fingerprint), buckets);
  };
  const newRow = (_, item) => {
    const first = below(buckets);
    const fingerprint = fingerprintOf(below, first);
    const second = other(first, fingerprint);
    return [`k${item}`, first, second, fingerprint, other(second, fingerprint)];
  };
  return {
    rows: (length) => Array.from({ length }, newRow),
    flags: { n: [`${4 * buckets}`], k: "4", fingerprint: `${bits}` },
  };
}

function examined(rows, flags, width = 5, reduce = undefined) {
  const text = [COLUMNS, ...rows].map((row) => row.slice(0, width)).join("\n");
  const fillings = [{ ...policy("exact"), stash: 0 }];
  return examine({ source: { name: "f", text }, flags, reading: { reduce }, fillings, seed: "1", trial: 0 });
}

const drawn = { seed: fc.string(), bits: fc.integer({ min: 2, max: 32 }) };
const SOUND = fc.oneof(
  fc.record({ ...drawn, rule: fc.constant("subtract"), buckets: fc.integer({ min: 2, max: 150 }) }),
  fc.record({ ...drawn, rule: fc.constant("xor"), buckets: fc.integer({ min: 1, max: 7 }).map((power) => 2 ** power) }),
);

test("a sound filter never loses keys, and its fingerprints are hardly ever suspected", async () => {
  let suspected = 0;
  const property = fc.asyncProperty(SOUND, fc.constantFrom(4, 5), fc.nat(20), async (options, width, repeats) => {
    const filter = filterOf(options);
    const rows = filter.rows(3 * options.buckets);
    const { lostKeys, symptoms } = await examined([...rows, ...rows.slice(0, repeats)], filter.flags, width);
    expect(lostKeys.proof).toBeUndefined();
    suspected += Number(symptoms.some(({ text }) => text.includes("fingerprint")));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  // Two tests at one in 10,000 would suspect 0.04 of them.
  expect(suspected).toBeLessThan(2);
});

test("rows are said to conflict just when a search of all pairs finds two, and the lines that are named do", async () => {
  const filters = fc.record({
    seed: fc.string(),
    bits: fc.constant(4),
    rule: fc.constantFrom("xor", "add"),
    buckets: fc.integer({ min: 3, max: 40 }),
  });
  const conflict = (a, b) =>
    a[3] === b[3] &&
    [1, 2].some((own) => [1, 2].some((theirs) => a[own] === b[theirs] && a[3 - own] !== b[3 - theirs]));
  const seen = new Set();
  const property = fc.asyncProperty(filters, fc.integer({ min: 2, max: 30 }), async (options, items) => {
    const filter = filterOf(options);
    const rows = filter.rows(items);
    const { proof } = (await examined(rows, filter.flags, 4)).lostKeys;
    const lines = /lines (\d+) and (\d+)/.exec(proof ?? "");
    expect(lines !== null).toBe(rows.some((a) => rows.some((b) => conflict(a, b))));
    if (lines) expect(conflict(rows[lines[1] - 2], rows[lines[2] - 2])).toBe(true);
    seen.add(lines !== null);
    const wrong = rows.filter((row) => row[4] !== row[1]).length;
    const withBack = (await examined(rows, filter.flags)).lostKeys.proof;
    expect(Number(/bucket_1 in (\d+) of/.exec(withBack)?.[1] ?? 0)).toBe(wrong);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
  expect(seen.size).toBe(2);
});

test("loses-keys comes before every other verdict, and before a doubt about the call", async () => {
  const rows = filterOf({ buckets: 12, rule: "xor" }).rows(99);
  const objects = rows.map((row) => Object.fromEntries(COLUMNS.map((name, column) => [name, row[column]])));
  const [row] = await check(objects, { n: 48, fingerprint: 8, trials: 2, jobs: 1 });
  expect(row).toMatchObject({ verdict: "loses-keys", placeable: expect.toSatisfy((items) => items <= 24) });
});

test("numbering from 1, raw hashes and signed bytes accuse no sound filter", async () => {
  const filter = filterOf({ buckets: 16 });
  const rows = filter.rows(200);
  const withBuckets = (change) =>
    rows.map((row) => row.map((cell, at) => ([1, 2, 4].includes(at) ? change(cell, at) : cell)));
  const signed = rows.map((row) => row.with(3, (row[3] << 24) >> 24));
  expect(
    (
      await examined(
        withBuckets((bucket) => bucket + 1),
        filter.flags,
      )
    ).lostKeys,
  ).toEqual({});
  expect(
    (
      await examined(
        withBuckets((bucket, at) => bucket + 160 * at),
        filter.flags,
        5,
        "mod",
      )
    ).lostKeys,
  ).toEqual({});
  expect((await examined(signed, filter.flags)).lostKeys).toEqual({});
});

test("a way back that leaves the table is evidence, and a fingerprint that is too long is refused", async () => {
  const { flags } = filterOf({ buckets: 16 });
  expect((await examined([["a", 1, 2, 9, -15]], flags)).lostKeys.proof).toMatch(/line 2, .* that leads to -15/);
  await expect(
    examined(
      [
        ["a", 1, 2, 9, 1],
        ["b", 1, 2, 256, 1],
      ],
      flags,
    ),
  ).rejects.toThrow(/f:3: fingerprint "256" has over 8 bits/);
});

test("a file that cannot tell says what to print", async () => {
  const filter = filterOf({ buckets: 512, bits: 2 });
  const adviceFor = async (items, width) => (await examined(filter.rows(items), filter.flags, width)).lostKeys.advice;
  expect(await adviceFor(20, 3)).toMatch(/add the columns fingerprint and bucket_back/);
  expect(await adviceFor(20, 4)).toMatch(/^too few rows .*add the column bucket_back/);
  expect([await adviceFor(20, 5), await adviceFor(1900, 4)]).toEqual([undefined, undefined]);
  const { notes } = await examined(filter.rows(20), { ...filter.flags, fingerprint: undefined });
  expect(notes[0]).toMatch(/not tested for lost keys; add --fingerprint/);
});

test.each([
  [/^the fingerprint follows from the bucket/, (_, bucket) => 1 + (bucket % 255)],
  [/^the fingerprint partly follows from the bucket/, (below, bucket) => 16 * below(16) + (bucket % 16)],
  [/as if they took 16 of the 255 values/, (below) => 1 + below(16)],
  [/as if they took 12\d of the 255 values/, (below) => 1 + 2 * below(128)],
])("%s, and the rate is that of look-ups of new keys", async (fault, fingerprintOf) => {
  const filter = filterOf({ buckets: 1024, fingerprintOf });
  const rows = filter.rows(3000);
  const { text } = (await examined(rows, filter.flags)).symptoms.find((each) => each.text.includes("fingerprint"));
  const stored = new Set(rows.map(([, bucket, , fingerprint]) => `${bucket} ${fingerprint}`));
  const found = filter.rows(10_000).filter((row) => [1, 2].some((at) => stored.has(`${row[at]} ${row[3]}`)));
  const rate = found.length / 10_000;
  expect(text).toMatch(fault);
  // Four standard deviations, of rows that are mistaken two at a time and of the look-ups.
  const tolerance = 4 * Math.sqrt(rate * (1 - rate) * (2 / 3000 + 1 / 10_000));
  expect(Math.abs(/estimated ([\d.]+)%/.exec(text)[1] / 100 - rate)).toBeLessThan(tolerance);
});

test("a key is blamed for coming again only if its buckets do", async () => {
  const { flags, ...filter } = filterOf({ buckets: 64 });
  const rows = filter.rows(150).map((row) => row.with(0, "user"));
  const table = { ...flags, fingerprint: undefined };
  const varying = await examined([rows[0], ...rows], table, 3);
  expect([varying.symptoms, varying.varyingKey.text]).toEqual([
    [],
    'the key "user" has different buckets on lines 3 and 4',
  ]);
  const { symptoms } = await examined([...rows, ...Array(9).fill(["twin", 1, 2])], table, 3);
  expect(symptoms[0].text).toMatch(/^the key "twin" is inserted 9 times \(lines 152, 153, 154 and 6 more\)$/);
});

test("fingerprints of any width are compared whole", async () => {
  const flags = { n: ["64"], k: "4", fingerprint: "32" };
  const proofFor = async (last) => {
    const rows = [
      ["a", 1, 2, 2n ** 80n],
      ["b", 1, 3, 2n ** 80n + last],
    ];
    return (await examined(rows, flags, 4)).lostKeys.proof;
  };
  expect(await proofFor(1n)).toBeUndefined();
  expect(await proofFor(0n)).toMatch(/lines 2 and 3 share bucket 1 and a fingerprint/);
  const rows = [{ buckets: [1, 2], fingerprint: 2n ** 63n, bucket_back: 1 }];
  expect(await check(rows, { n: 64, k: 4, fingerprint: 64, jobs: 1 })).toMatchObject([{ verdict: "fits" }]);
});

test("a negative bucket is put down to a signed remainder", async () => {
  const flags = { n: ["64"], k: "4", fingerprint: "8" };
  await expect(examined([["a", 1, -2, 7, 1]], flags)).rejects.toThrow(
    /f:2: bucket_2 "-2" is negative, .*a signed remainder/,
  );
  expect((await examined([["a", 1, 2, 7, -15]], flags)).lostKeys.proof).toMatch(/a signed remainder/);
});
