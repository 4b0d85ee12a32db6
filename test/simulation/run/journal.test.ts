import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { decode, encodeTrials, forEachTrial } from "../../../src/simulation/run/journal/format.js";
import { Journal } from "../../../src/simulation/run/journal/journal.js";
import { WHOLE } from "../../../src/simulation/run/shard.js";
import { sandbox } from "../../helpers/cli.js";
import { ledgerOf, study } from "../../helpers/studies.js";

vi.mock("node:fs", async (original) => ({
  ...(await original()),
  ftruncateSync: () => expect.unreachable("Windows refuses this"),
}));

// These tests open journals a thousand times, and lock.test.ts covers the lock.
vi.mock("../../../src/simulation/run/journal/lock.js", () => ({
  JournalLock: { acquire: () => ({ held: true, release() {} }) },
}));

const { path } = sandbox();
const { goals } = study("threshold", { n: ["64"], trials: "2", seed: "é\n" });

/** Opens the journal as a run does, and appends what is missing. */
async function complete(file) {
  const ledger = ledgerOf(goals);
  const notes = [];
  const journal = await Journal.open(file, { call: { goals }, shard: WHOLE }, ledger, (note) => notes.push(note));
  const missing = [0, 1].filter((trial) => ledger.accountOf(goals[0]).needs(trial));
  for (const first of missing) journal.append({ series: goals, first, step: 1, count: 1 }, [[60 + first]]);
  journal.close();
  return { missing, notes };
}

test("a journal cut at any byte is mended, with a note if a line was torn", async () => {
  const file = path("cut.journal");
  await complete(file);
  const whole = readFileSync(file);
  const lastRecord = whole.lastIndexOf("\n", -2) + 1;
  for (let length = 0; length < whole.length; length++) {
    writeFileSync(file, whole.subarray(0, length));
    const { missing, notes } = await complete(file);
    expect(missing).toEqual(length < lastRecord ? [0, 1] : [1]);
    expect(notes).toEqual(length === 0 || whole[length - 1] === 10 ? [] : [expect.stringContaining("torn last line")]);
    expect(readFileSync(file).equals(whole)).toBe(true);
  }
});

test("a changed byte in any whole line is refused with its line, and the file is left alone", async () => {
  const file = path("damaged.journal");
  await complete(file);
  const whole = readFileSync(file);
  for (let at = 0; at < whole.length - 1; at++) {
    const damaged = Buffer.from(whole);
    // This makes the version 9. A lower one that exists would read the file rightly.
    damaged[at] ^= 8;
    writeFileSync(file, damaged);
    await expect(complete(file)).rejects.toThrow(`${file}:${whole.toString("latin1", 0, at).split("\n").length}: `);
    expect(readFileSync(file).equals(damaged)).toBe(true);
  }
});

test("values come back from a record as they went in", () => {
  const values = fc.array(fc.oneof({ arbitrary: fc.constant(0), weight: 5 }, { arbitrary: fc.nat(2), weight: 1 }), {
    size: "medium",
  });
  const property = fc.property(values, fc.nat(99), fc.integer({ min: 1, max: 9 }), (given, first, step) => {
    const read = [];
    forEachTrial(decode(encodeTrials(goals[0], first, step, given).trimEnd()), (trial, value) =>
      read.push([trial, value]),
    );
    expect(read).toEqual(given.map((value, i) => [first + i * step, value]));
  });
  fc.assert(property, { seed: 12 });
});

test("a torn journal resumes where a descriptor that appends cannot be truncated, as on Windows", async () => {
  const file = path("windows.journal");
  await complete(file);
  writeFileSync(file, readFileSync(file).subarray(0, -5));
  expect((await complete(file)).missing).toEqual([1]);
});
