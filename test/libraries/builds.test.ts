import fc from "fast-check";
import { expect, test } from "vitest";
import { TableRange } from "../../src/failure/sizing/range.js";
import { buildOf, sizeRulesOf } from "../../src/libraries/builds.js";
import { withLibrary } from "../../src/request/like.js";
import { LIBRARIES } from "../../src/request/presets.js";

function tableOf(name, n, own) {
  const { settings, kicksBySize } = LIBRARIES[name];
  return {
    variant: "disjoint",
    t: settings.k,
    n,
    items: 100,
    stash: 0,
    maxProbes: null,
    maxKicks: kicksBySize?.of(n),
    ...settings,
    ...own,
  };
}

test.each([
  ["redisbloom", 1024, { k: 4, t: 4, expansion: 2 }, "CF.RESERVE key 1024 BUCKETSIZE 4 MAXITERATIONS 20 EXPANSION 2"],
  ["redisbloom", 3 * 2 ** 29, { k: 3, t: 3 }, "CF.RESERVE key 1073741824 BUCKETSIZE 3 MAXITERATIONS 20 EXPANSION 1"],
  [
    "cuckoofilter",
    1024,
    {},
    "cuckoofilter::CuckooFilter<Key, 12, cuckoofilter::SingleTable, cuckoofilter::SimpleTabulation> filter(983);",
  ],
  [
    "cuckoofilter",
    1024,
    { fingerprint: 13, isSemiSorted: true },
    "cuckoofilter::CuckooFilter<Key, 13, cuckoofilter::PackedTable, cuckoofilter::SimpleTabulation> filter(983);",
  ],
  ["libcuckoo", 2048, {}, "libcuckoo::cuckoohash_map<Key, T> table(2048);"],
  ["libcuckoo", 2304, { k: 9, t: 9 }, expect.stringMatching(/T>>, 9> table\(2304\);$/)],
  ["kuku", 130, {}, "kuku::KukuTable table(130, 0, 3, seed, /*max_probe*/ 500, empty_item);"],
  ["cryptotools", 137, {}, "osuCrypto::CuckooParam param{0, /*mBinScaler*/ 1.37, 3, 100};"],
  ["bght", 4096, {}, "bght::bcht16<Key, T> table(4096, sentinel_key, sentinel_value);"],
])("%s with %i slots and %j", (name, n, own, call) => {
  expect(buildOf(name, tableOf(name, n, own))).toEqual({ call, notes: [] });
});

test.each([
  ["cuckoofilter", 1024, { fingerprint: 13 }, /cannot have slots of 13 bits/],
  ["cuckoofilter", 1024, { isSemiSorted: true }, /semi-sorted slots of 12 bits/],
  ...[5, 6, 7, 8, 9, 17].map((fingerprint) => [
    "cuckoofilter",
    1024,
    { fingerprint, isSemiSorted: true },
    /semi-sorted slots/,
  ]),
  ["cuckoofilter", 1024, { fingerprint: 2 }, /cannot have slots of 2 bits/],
  ["cuckoofilter", 2 ** 35, {}, /but only 4 to 17,179,869,184/],
  ["libcuckoo", 2560, { k: 10, t: 10 }, /cannot have --k 10/],
  ["redisbloom", 1024, { fingerprint: 12 }, /slots of 12 bits/],
  ["redisbloom", 2, {}, /2 slots, but only 4 to 1,073,741,824/],
  ["redisbloom", 2 ** 31, {}, /but only 4 to/],
  ["redisbloom", 1024, { maxKicks: 65_536 }, /--max-kicks 65536/],
  ["libcuckoo", 1000, {}, /no power of two/],
  ["cryptotools", 137, { strategy: "exact", maxKicks: null }, /--strategy exact/],
  ["bght", 4096, { maxKicks: 170 }, /--max-kicks 170/],
  ["kuku", 130, { hashing: "split" }, /--hashing split/],
])("%s with %i slots and %j gets no call", (name, n, own, note) => {
  const { call, notes } = buildOf(name, tableOf(name, n, own));
  expect([call, notes[0]]).toEqual([undefined, expect.stringMatching(note)]);
});

test("a library that works its size out from the call gets just the slots of the row", () => {
  const check = (items, spare, power) => {
    const scaler = /mBinScaler\*\/ ([\d.]+)/.exec(
      buildOf("cryptotools", tableOf("cryptotools", items + spare, { items })).call,
    )[1];
    expect(Math.floor(items * Number(scaler))).toBe(items + spare);
    // cuckoofilter takes a power of two of buckets of 4, and doubles them if they would be over 96% full.
    const keys = Number(/\((\d+)\)/.exec(buildOf("cuckoofilter", tableOf("cuckoofilter", 4 * 2 ** power)).call)[1]);
    const buckets = 2 ** Math.ceil(Math.log2(Math.max(1, Math.floor(keys / 4))));
    expect(keys / buckets / 4 > 0.96 ? 2 * buckets : buckets).toBe(2 ** power);
  };
  fc.assert(fc.property(fc.integer({ min: 3, max: 1e9 }), fc.nat(1e9), fc.nat(30), check), { seed: 1, numRuns: 2000 });
});

test("a filter whose buckets number no power of two is warned of xor, and no other table", () => {
  const notesOf = (n, fingerprint) => buildOf(undefined, { ...tableOf("cuckoofilter", n), fingerprint }).notes;
  expect([notesOf(10_500, 12), notesOf(8192, 12), notesOf(10_500)]).toEqual([
    [expect.stringMatching(/xor.*--power-of-two/)],
    [],
    [],
  ]);
});

test("a search keeps to Redis's capacities, and gives each size of BGHT its own kick limit", () => {
  const rangeOf = (like) => {
    const flags = withLibrary({ like }, ["maxKicks", "powerOfTwo"], () => {});
    return TableRange.of({ ...tableOf(like, Infinity), items: 1 }, sizeRulesOf(flags, LIBRARIES[like].settings.k));
  };
  const [redis, bght] = ["redisbloom", "bght"].map(rangeOf);
  expect([redis.at(redis.first).n, redis.at(redis.last).n]).toEqual([4, 2 ** 30]);
  expect([256, 65_536].map((buckets) => bght.at(buckets).maxKicks)).toEqual([83, 139]);
});

test.each([
  [
    { variant: "overlap", t: 16, isPowerOfTwo: true },
    /unless you use --t 17, since a page of 16 slots has 15 buckets$/,
  ],
  [{ variant: "choose-k", t: 12, n: 1536 }, /use --t 16 with --power-of-two, since a page of 12 slots has 12 buckets$/],
  [{ variant: "overlap", t: 2048 }, /unless you add --power-of-two$/],
])("the warning for %j names what would really give a power of two", (own, advice) => {
  expect(buildOf(undefined, tableOf("cuckoofilter", 2048, { k: 2, ...own })).notes).toEqual([
    expect.stringMatching(advice),
  ]);
});
