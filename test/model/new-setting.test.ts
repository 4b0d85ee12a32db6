// docs/architecture.md says that a setting is one entry in model/settings.ts. This adds one, and changes nothing else.
import { expect, test, vi } from "vitest";
import { holds } from "../../src/math/theory/scope.js";
import { describeShape } from "../../src/model/geometry.js";
import { configurationKey } from "../../src/model/keys.js";
import { commandNamed, loadDirectCommand, loadStudy } from "../../src/questions/index.js";
import { VERSION, versionFor } from "../../src/simulation/run/journal/format.js";
import { StandInRunner } from "../helpers/stand-in-runner.js";
import { study } from "../helpers/studies.js";

vi.mock("../../src/model/settings.js", async (original) => {
  const real = await original();
  real.SETTINGS.salt = { help: "a salt", label: "salt", default: 0, range: [0, 99], keyed: true, since: 7 };
  real.SETTING_NAMES.push("salt");
  return real;
});

const FLAGS = { variant: "disjoint", n: ["64"] };
const [plain, salted] = study("threshold", { ...FLAGS, salt: "0,8" }).goals;

test("it has a flag, the last column and a name, and at its default changes nothing", async () => {
  expect(commandNamed("size").flags.map(({ name }) => name)).toContain("salt");
  expect(Object.keys((await loadStudy("failure")).columns).at(-1)).toBe("salt");
  expect([plain, salted].map(describeShape)).toEqual(["disjoint d=2 k=2 t=8", "disjoint d=2 k=2 t=8 salt=8"]);
  expect(plain).toEqual(study("threshold", FLAGS).goals[0]);
});

test("its key is not that of a fingerprint of the same value", () => {
  const keys = [plain, salted, { ...plain, fingerprint: 8 }].map((table) => `${configurationKey("1", table)}`);
  expect(new Set(keys).size).toBe(3);
});

test("it raises the version of just those journals that use it", () => {
  expect([VERSION, versionFor(salted), versionFor(plain)]).toEqual([7, 7, 1]);
});

test("no theory is taken to hold for it", async () => {
  const theories = ["limit", "lowerBound", "estimate", "proof"];
  expect([plain, salted].map((setup) => theories.filter((theory) => holds(theory, setup)))).toEqual([theories, []]);
  const threshold = await loadStudy("threshold");
  const [row] = threshold.summarize([threshold.measures.fill.tally(salted).of(50)]).rows;
  expect(row).toMatchObject({ salt: 8, limit: null, lower_bound: null });
  expect(() => study("failure", { ...FLAGS, salt: "8", items: "9", method: "rare" })).toThrow(/not cover --salt/);
  const size = await loadDirectCommand("size");
  const flags = { variant: "disjoint", salt: "8", items: "1e6" };
  expect(() => size({ ...flags, proved: true }, [], () => {})).toThrow(/the proof does not cover --salt/);
  const { rows } = await size(flags, [], () => {}).answer({ runner: new StandInRunner() });
  expect(rows).toMatchObject([
    { n: null, note: expect.stringMatching(/no estimate covers --salt, and counting down to 1e-6/) },
  ]);
});
