// The saved format. Users keep these bytes, so the fixture must never be made again: every release has to open it.
import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { CuckooFilter } from "../../dist/filter/index.js";
import { PackedTable } from "../../dist/filter/table.js";
import { mixedKeys } from "../helpers/filter-keys.js";
import { readSaved } from "../helpers/saved-filter.js";

const RELEASED = JSON.parse(readFileSync(new URL("../fixtures/filters-version-1.json", import.meta.url), "utf8"));
const SAVED = Buffer.from(RELEASED[0].base64, "base64");

describe.each(RELEASED)("a released filter of $bits bits", ({ base64, bits, capacity, seed, mistaken }) => {
  const bytes = Buffer.from(base64, "base64");
  // Seven copies of one key put some in the stash.
  const keys = [...mixedKeys(5), ...Array(7).fill("wren")];

  test("is as the manual sets it out", () => {
    const { entries, ...header } = readSaved(bytes);
    expect(header).toMatchObject({ magic: "CKPF", version: 1, bits, capacity, seed, isSealed: true });
    expect([entries.length, header.stashed >= 3]).toEqual([keys.length, true]);
  });

  test("opens, answers as it did, and gives up each key", () => {
    const filter = CuckooFilter.fromBytes(bytes);
    expect([filter.size, filter.capacity, filter.byteLength]).toEqual([keys.length, capacity, bytes.length]);
    expect(Buffer.from(filter.toBytes()).toString("base64")).toBe(base64);
    expect(mixedKeys(30, 100).flatMap((key, index) => (filter.has(key) ? [index] : []))).toEqual(mistaken);
    expect(keys.filter((key) => !filter.has(key) || !filter.delete(key))).toEqual([]);
    expect(readSaved(filter.toBytes()).entries).toEqual([]);
  });
});

test("a filter shares no memory with its bytes, which may lie anywhere in a buffer", () => {
  const bytes = Buffer.concat([Buffer.alloc(3), SAVED, Buffer.alloc(2)]).subarray(3, -2);
  const filter = CuckooFilter.fromBytes(bytes);
  bytes.fill(0);
  filter.toBytes().fill(0);
  expect(SAVED.equals(filter.toBytes())).toBe(true);
});

describe("bad bytes get one clear line, and no table is made", () => {
  const create = vi.spyOn(PackedTable, "create");
  afterEach(() => create.mockClear());
  const expectRefusal = (bytes, message) => {
    create.mockClear();
    expect(() => CuckooFilter.fromBytes(bytes)).toThrow(message);
    expect(create).not.toHaveBeenCalled();
  };
  const ANY = /^(the saved filter is (cut short|too long|damaged)|these bytes are not a saved filter).*; [^\n]+$/;

  /** A header with these fields, empty slots, a stash, and the right checksum. */
  function forged({ version = 1, bits = 8, capacity = 1, pages = 1, stash = [] }) {
    const words = (values) =>
      Buffer.concat(values.map((value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex").reverse()));
    const header = Buffer.concat([
      Buffer.from("CKPF"),
      Buffer.of(version, bits, stash.length, 0),
      words([capacity, 0, pages]),
    ]);
    const body = Buffer.concat([header, Buffer.alloc(4 * bits * pages), words(stash.flat())]);
    return Buffer.concat([body, words([crc32(body)])]);
  }

  test("while good bytes do make one", () => {
    expect(CuckooFilter.fromBytes(forged({ stash: [[0, 127]] })).size).toBe(1);
    expect(create).toHaveBeenCalledWith(8, 1);
  });

  test("cut at any length, or too long", () => {
    for (let length = 0; length < SAVED.length; length++) expectRefusal(SAVED.subarray(0, length), /is cut short/);
    expectRefusal(Buffer.concat([SAVED, Buffer.of(0)]), `too long or damaged: ${SAVED.length + 1} bytes`);
  });

  test("with any one bit flipped", () => {
    for (let bit = 0; bit < 8 * SAVED.length; bit++)
      expectRefusal(SAVED.with(bit >> 3, SAVED[bit >> 3] ^ (1 << (bit & 7))), ANY);
  });

  test("with a stretch overwritten, lost or put in", () => {
    const property = fc.property(
      fc.nat(SAVED.length),
      fc.nat(12),
      fc.uint8Array(),
      fc.boolean(),
      (at, lost, put, isEven) => {
        const bytes = Buffer.concat([SAVED.subarray(0, at), put, SAVED.subarray(at + (isEven ? put.length : lost))]);
        fc.pre(!bytes.equals(SAVED));
        expectRefusal(bytes, ANY);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("from a later version, whatever follows its number", () => {
    for (const bytes of [forged({ version: 2 }), Buffer.from("CKPF\x02")])
      expectRefusal(bytes, "from a later release: its version is 2; upgrade cuckoo-pages");
  });

  test.each([
    { version: 0 },
    { bits: 5 },
    { bits: 33 },
    { pages: 0 },
    { capacity: 0 },
    { capacity: 33 },
    { stash: [[32, 1]] },
    { stash: [[0, 0]] },
    { stash: [[0, 128]] },
    { stash: Array(17).fill([0, 1]) },
  ])("with a right checksum and a wrong field, %#", (fields) => expectRefusal(forged(fields), "a field out of range"));

  test("of another kind", () => {
    expectRefusal(Buffer.from(RELEASED[0].base64), "these bytes are not a saved filter");
    expectRefusal(Buffer.from(SAVED.toString("utf8")), ANY);
    expectRefusal(new ArrayBuffer(64), "these bytes are not a saved filter");
    for (const value of [undefined, RELEASED[0].base64, [...SAVED]])
      expectRefusal(value, /^fromBytes needs a Uint8Array from toBytes\(\), or its ArrayBuffer, not /);
  });
});
