// `cuckoo-pages/filter` against a plain multiset. test/slow/cuckoo-filter.test.ts has the rates.
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CuckooFilter, FilterFullError } from "../../dist/filter/index.js";
import { dimensionsFor } from "../../dist/filter/sizing.js";
import { PackedTable } from "../../dist/filter/table.js";
import { AWKWARD_KEYS } from "../helpers/filter-keys.js";
import { codeAt, offsetAndShift, readSaved } from "../helpers/saved-filter.js";
import { thrownBy } from "../helpers/thrown.js";

const range = (length, from = 0) => Array.from({ length }, (_, index) => from + index);
const isSame = (first, second) => Buffer.compare(first, second) === 0;
const rates = fc.integer({ min: 0, max: 56 }).map((step) => Math.max(1e-9, 0.25 / 2 ** (step / 2)));
const options = (most) =>
  fc.record({ capacity: fc.integer({ min: 1, max: most }), falsePositive: rates, seed: fc.nat(2 ** 32 - 1) });
const anyKey = fc.oneof(fc.integer(), fc.double(), fc.bigInt(), fc.string({ unit: "binary" }), fc.uint8Array());

/** Adds counting integers up to the first that is refused, and returns that one. */
function fillUp(filter, key = 0) {
  while (filter.tryAdd(key)) key++;
  return key;
}

describe("no key is lost", () => {
  test("through adds, refused adds, deletes, saves and loads", () => {
    const seen = { refusals: 0, stashed: 0, widths: new Set() };
    const step = fc.tuple(
      fc.constantFrom(..."add add add add add again again delete delete load".split(" ")),
      fc.nat(),
    );
    const steps = fc.array(step, { minLength: 150, maxLength: 400 });
    const property = fc.property(options(90), fc.array(anyKey, { size: "medium" }), steps, (given, keys, steps) => {
      let filter = new CuckooFilter(given);
      const held = [];
      for (const [action, number] of steps) {
        if (action === "load") filter = CuckooFilter.fromBytes(filter.toBytes());
        else if (action === "delete" && held.length > 0)
          expect(filter.delete(held.splice(number % held.length, 1)[0])).toBe(true);
        else {
          const key = (action === "again" ? held[number % held.length] : keys[number % 200]) ?? number;
          const before = filter.toBytes();
          if (filter.tryAdd(key)) held.push(key);
          else {
            seen.refusals++;
            expect(isSame(filter.toBytes(), before)).toBe(true);
          }
        }
        if (filter.size !== held.length || !held.every((key) => filter.has(key))) return false;
      }

      // Wherever they were moved, the entries are those that each key has in a filter of its own.
      const { entries, stashed, bits } = readSaved(filter.toBytes());
      const alone = new CuckooFilter(given);
      const entryOf = (key) => {
        alone.add(key);
        const [entry] = readSaved(alone.toBytes()).entries;
        alone.delete(key);
        return entry;
      };
      expect(entries).toEqual(held.map(entryOf).sort());
      seen.stashed += stashed;
      seen.widths.add(bits);
      expect(held.filter((key) => !filter.delete(key))).toEqual([]);
      return isSame(filter.toBytes(), new CuckooFilter(given).toBytes());
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
    expect(Math.min(seen.refusals, seen.stashed)).toBeGreaterThan(200);
    expect(seen.widths.size).toBeGreaterThan(20);
  });

  test("in a larger filter that is kept at the brink", () => {
    const property = fc.property(options(6000), (given) => {
      const filter = new CuckooFilter(given);
      const end = fillUp(filter);
      expect(end).toBeGreaterThanOrEqual(given.capacity);
      const held = range(end);
      for (const key of range(20, end)) {
        filter.delete(held.shift());
        if (filter.tryAdd(key)) held.push(key);
      }
      expect([filter.size, held.filter((key) => !filter.has(key))]).toEqual([held.length, []]);
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  test.each([
    [25, 5_368_709],
    [25, 5_368_710],
    [13, 32_600_000],
    [31, 32_600_000],
    [32, 32_600_000],
  ])("slots of %i bits in %i pages lie where they should, also past bit 2^32", (bits, pages) => {
    // The memory is never touched, but for these few slots.
    const table = PackedTable.create(bits, pages);
    for (const anchor of [...range(9, table.slots - 9), ...range(9, table.slots / 2)]) {
      const fingerprint = 2 ** (bits - 1) - 1 - (anchor % 1000);
      const [offset] = offsetAndShift(fingerprint, table.slots);
      expect(table.insert(anchor, fingerprint)).toBe(true);
      expect(codeAt(table.bytes, bits, anchor)).toBe(2 * fingerprint);
      expect(table.has((offset - anchor + table.slots) % table.slots, fingerprint)).toBe(true);
    }
  });
});

describe("a refusal", () => {
  test("says that the filter is full", () => {
    const filter = new CuckooFilter({ capacity: 100, falsePositive: 0.001 });
    const refused = fillUp(filter);
    const error = thrownBy(() => filter.add(refused));
    expect(error).toBeInstanceOf(FilterFullError);
    expect([error.name, error.reason, filter.size]).toEqual(["FilterFullError", "full", refused]);
    expect(error.message).toBe(`the filter is full, with ${refused} keys for a capacity of 100; make a larger one`);
  });

  test("comes at the ninth copy of a key, at any size, and other keys still fit", () => {
    const property = fc.property(options(300), fc.string(), (given, key) => {
      const filter = new CuckooFilter(given);
      expect(range(10).map(() => filter.tryAdd(key))).toEqual(range(10).map((copy) => copy < 8));
      const { reason, message } = thrownBy(() => filter.add(key));
      expect([reason, message]).toEqual(["copies", "too many copies of this key: the filter has 8; add each key once"]);
      expect(fillUp(filter) + 8).toBeGreaterThanOrEqual(given.capacity);
    });
    fc.assert(property, { seed: 3, numRuns: 50 });
  });

  test("points to repeated keys where they have filled it early", () => {
    const filter = new CuckooFilter({ capacity: 1000, falsePositive: 1e-6 });
    const { reason, message } = thrownBy(() => range(1000).map((index) => filter.add(Math.floor(index / 4))));
    expect([reason, message]).toEqual(["full", expect.stringContaining("add each key once, or make a larger one")]);
  });

  test("does not outlast deletes, though the stashed keys stay", () => {
    const filter = new CuckooFilter({ capacity: 1000, falsePositive: 1e-6 });
    const end = fillUp(filter);
    for (const key of range(500)) filter.delete(key);
    expect(readSaved(filter.toBytes()).stashed).toBe(16);
    // Its later copies need the stash, which must hand its entries back to the table.
    for (const _ of range(8)) filter.add("wren");
    expect(readSaved(filter.toBytes()).stashed).toBe(4);
    expect(range(end - 500, 500).filter((key) => !filter.has(key))).toEqual([]);
  });
});

describe("keys", () => {
  const areEqual = (first, second) => {
    const filter = new CuckooFilter({ capacity: 1, falsePositive: 1e-9 });
    filter.add(first);
    return filter.has(second);
  };

  test("are equal as in a Set, and byte arrays by their contents", () => {
    const [otherNaN] = new Float64Array(BigUint64Array.of(0xfff8000000000123n).buffer);
    const pairs = [
      [0, -0],
      [Number.NaN, otherNaN],
      [Uint8Array.of(1, 2, 3, 4, 5), Buffer.from([9, 1, 2, 3, 4, 5, 9]).subarray(1, 6)],
      [Uint8Array.of(7), runInNewContext("Uint8Array.of(7)")],
    ];
    expect(pairs.filter((pair) => !areEqual(...pair))).toEqual([]);
    const distinct = [
      ...[0, 1, -1, 2 ** 31, -(2 ** 31), 2 ** 32 - 1, 2 ** 32, 2 ** 53, 0.5, 5e-324, Number.NaN, Infinity, -Infinity],
      ...[0n, 1n, -1n, 2n ** 64n - 1n, 2n ** 64n, 2n ** 64n + 1n],
      ...["", "1", "-1", "\0", "\0\0", "\0\0\0", "\u0001", "\u00e9", "e\u0301", "\ud800", "\ud801", "\ufffd"],
      ...[[], [0], [0, 0], [0, 0, 0, 0], [1], [0, 1], [1, 0], [49]].map((bytes) => Uint8Array.from(bytes)),
    ];
    for (const key of distinct) expect(distinct.filter((other) => areEqual(key, other))).toEqual([key]);
  });

  test("differ if any one character or byte does", () => {
    const units = fc.array(fc.nat(0xffff), { minLength: 1, maxLength: 40 });
    const property = fc.property(units, fc.nat(), fc.nat(15), (codes, place, bit) => {
      const changed = (flip) => codes.with(place % codes.length, codes[place % codes.length] ^ (1 << flip));
      expect(areEqual(String.fromCharCode(...codes), String.fromCharCode(...changed(bit)))).toBe(false);
      expect(areEqual(Uint8Array.from(codes), Uint8Array.from(changed(bit % 8)))).toBe(false);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  test.each(Object.entries(AWKWARD_KEYS))("that are %s are mistaken at the rate that it states", (_, keyOf) => {
    const [capacity, queries] = [10_000, 40_000];
    const filter = new CuckooFilter({ capacity, falsePositive: 0.05 });
    for (const index of range(capacity)) filter.add(keyOf(index));
    const mistaken = range(queries, capacity).filter((index) => filter.has(keyOf(index))).length;
    const expected = queries * filter.falsePositiveRate;
    expect(Math.abs(mistaken - expected)).toBeLessThan(4 * Math.sqrt(expected));
  });

  test("that one seed mistakes are no likelier to be mistaken by the next", () => {
    const [first, second] = [0, 1].map((seed) => new CuckooFilter({ capacity: 5000, falsePositive: 0.05, seed }));
    for (const key of range(5000)) for (const filter of [first, second]) filter.add(key);
    const both = range(200_000, 5000).filter((key) => first.has(key) && second.has(key)).length;
    const expected = 200_000 * first.falsePositiveRate ** 2;
    expect(Math.abs(both - expected)).toBeLessThan(4 * Math.sqrt(expected));
  });
});

describe("the size", () => {
  test("of a million keys at 0.1% is at most 12.55 bits each", () => {
    const filter = new CuckooFilter({ capacity: 1e6, falsePositive: 0.001 });
    expect([filter.size, filter.capacity, filter.falsePositiveRate]).toEqual([0, 1e6, 0]);
    for (let key = 0; key < 1e6; key++) filter.add(key);
    expect(filter.toBytes().length).toBe(filter.byteLength);
    expect((8 * filter.byteLength) / 1e6).toBeLessThan(12.55);
  });

  test("meets the rate with little to spare, and can be saved, at every capacity", () => {
    const capacities = fc.integer({ min: 0, max: 9000 }).map((power) => Math.round(10 ** (power / 1000)));
    const property = fc.property(capacities, rates, (capacity, rate) => {
      const { bits, pages } = dimensionsFor(capacity, rate);
      const slots = 32 * pages;
      expect((2 * capacity) / (slots * (2 ** (bits - 1) - 1))).toBeLessThan(rate);
      expect(capacity / slots).toBeLessThan(0.96);
      // The entry needs log2(1/rate) + 2 bits, and rounding up costs at most one more.
      const enough = Math.max(capacity > 4e6 ? 8 : 6, Math.ceil(Math.log2(1 / rate) + 2.1));
      expect(bits * slots).toBeLessThanOrEqual(enough * (capacity / 0.96 + Math.sqrt(capacity) + 32));
      expect(Math.max(2 * slots, (bits * slots) / 8 + 1000)).toBeLessThan(2 ** 32);
    });
    const corners = [1, 1e9].flatMap((capacity) => [1e-9, 0.25].map((rate) => [capacity, rate]));
    fc.assert(property, { seed: 5, numRuns: 1000, examples: corners });
  });
});

describe("wrong input gets one clear line", () => {
  const good = { capacity: 10, falsePositive: 0.01 };
  test.each([
    [undefined, TypeError, "a filter needs options like { capacity: 1000, falsePositive: 0.01 }, not undefined"],
    [1000, TypeError, "a filter needs options like { capacity: 1000, falsePositive: 0.01 }, not 1000"],
    [{ capacity: 10 }, TypeError, "falsePositive must be a number from 1e-9 to 0.25, not undefined"],
    [{ capacity: 10, errorRate: 0.1 }, TypeError, '"errorRate" is not an option; use capacity, falsePositive and seed'],
    [{ ...good, capacity: "10" }, TypeError, /^capacity must be a whole number .*, not a value of type string$/],
    [{ ...good, seed: null }, TypeError, "seed must be a whole number from 0 to 2^32 - 1, not null"],
    ...Object.entries({
      capacity: [0, -1, 1.5, 1e9 + 1, Number.NaN, Infinity],
      falsePositive: [0, 9e-10, 0.26, 1, Number.NaN],
      seed: [-1, 0.5, 2 ** 32],
    }).flatMap(([name, values]) =>
      values.map((value) => [{ ...good, [name]: value }, RangeError, new RegExp(`^${name} must be .*, not ${value}$`)]),
    ),
  ])("options %o", (given, type, message) => {
    expect(() => new CuckooFilter(given)).toThrow(type);
    expect(() => new CuckooFilter(given)).toThrow(message);
  });

  test.each([
    [undefined, "undefined"],
    [null, "null"],
    [true, "a value of type boolean"],
    [Symbol("key"), "a value of type symbol"],
    [[1], "a value of type Array"],
    [Object.create(null), "a value of type Object"],
    [new ArrayBuffer(1), "a value of type ArrayBuffer"],
    [new Uint16Array(1), "a value of type Uint16Array"],
  ])("key %#", (key, name) => {
    const filter = new CuckooFilter(good);
    for (const method of ["add", "tryAdd", "has", "delete"])
      expect(() => filter[method](key)).toThrow(
        Object.assign(new TypeError(`a key must be a string, a number, a bigint or a Uint8Array, not ${name}`), {
          code: "ERR_INVALID_ARG_TYPE",
        }),
      );
    expect(filter.size).toBe(0);
  });
});
