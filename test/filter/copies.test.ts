// Copies of a filter, its errors, and what it shows of itself.
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CuckooFilter, FilterFullError } from "../../src/filter/index.js";
import { thrownBy } from "../helpers/thrown.js";

function filled(keys, options = {}) {
  const filter = new CuckooFilter({ capacity: Math.max(1, keys.length), falsePositive: 0.001, ...options });
  for (const key of keys) filter.add(key);
  return filter;
}

test("JSON holds the saved bytes in standard base64, and gives the same filter back", () => {
  const property = fc.property(fc.nat(20_000), fc.nat(2 ** 32 - 1), (count, seed) => {
    const filter = filled([...Array(count).keys()], { seed });
    const parsed = JSON.parse(JSON.stringify({ filter })).filter;
    expect(parsed).toEqual({ type: "CuckooFilter", base64: Buffer.from(filter.toBytes()).toString("base64") });
    const copy = CuckooFilter.fromJSON(parsed);
    expect([copy.size, copy.seed, Buffer.compare(copy.toBytes(), filter.toBytes())]).toEqual([count, seed, 0]);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("fromBytes takes a buffer, also from another context", async () => {
  const bytes = filled(["wren"]).toBytes();
  const foreign = runInNewContext("Uint8Array.from(bytes).buffer", { bytes });
  for (const buffer of [await new Response(bytes).arrayBuffer(), foreign])
    expect(CuckooFilter.fromBytes(buffer).has("wren")).toBe(true);
});

test("a cleared filter is a new one, even if its stash was in use", () => {
  const filter = filled(Array(8).fill("wren"), { seed: 5 });
  filter.clear();
  expect([filter.size, filter.has("wren"), filter.toBytes()]).toEqual([
    0,
    false,
    filled([], { capacity: 8, seed: 5 }).toBytes(),
  ]);
});

test("console.log shows the filter's figures", () => {
  expect(inspect(filled(["a", "b"], { seed: 7 }))).toMatch(/^CuckooFilter \{ size: 2, capacity: 2, .*seed: 7 \}$/);
});

const SAVED = filled(["wren"]).toBytes();

test.each([
  ["ERR_NOT_A_FILTER", Error, () => CuckooFilter.fromBytes(new Uint8Array(40))],
  ["ERR_FILTER_VERSION", Error, () => CuckooFilter.fromBytes(SAVED.with(4, 2))],
  ["ERR_FILTER_DAMAGED", Error, () => CuckooFilter.fromBytes(SAVED.subarray(0, 30))],
  ["ERR_FILTER_DAMAGED", Error, () => CuckooFilter.fromJSON({ type: "CuckooFilter", base64: "*" })],
  ["ERR_INVALID_ARG_TYPE", TypeError, () => CuckooFilter.fromBytes("CKPF")],
  ["ERR_INVALID_ARG_TYPE", TypeError, () => CuckooFilter.fromJSON(JSON.stringify(filled([])))],
  ["ERR_INVALID_ARG_TYPE", TypeError, () => CuckooFilter.fromJSON(null)],
  ["ERR_INVALID_ARG_TYPE", TypeError, () => filled([{}])],
  ["ERR_OUT_OF_RANGE", RangeError, () => filled([], { capacity: 0 })],
  ["ERR_FILTER_FULL", FilterFullError, () => filled(Array(9).fill(1))],
])("an error has the code %s, and keeps its class: %#", (code, type, action) => {
  const error = thrownBy(action);
  expect([error.code, error.constructor]).toEqual([code, type]);
});

test("a subclass does not claim its parent's instances", () => {
  class Named extends CuckooFilter {}
  const own = new Named({ capacity: 1, falsePositive: 0.1 });
  expect([filled([]) instanceof Named, own instanceof Named, own instanceof CuckooFilter]).toEqual([false, true, true]);
});

test("keys that each come five times fill any filter at 84 entries, as the manual says", () => {
  const filter = filled([], { capacity: 100_000 });
  for (let entry = 0; filter.tryAdd(`k${Math.floor(entry / 5)}`); ) entry++;
  expect(filter.size).toBe(84);
});
