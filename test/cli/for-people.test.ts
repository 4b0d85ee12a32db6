// The flags and columns that make output ready for a design note.
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { failure, insertCost } from "../../dist/index.js";
import { configurationKey, trialKey } from "../../dist/model/keys.js";
import { prepareTheory } from "../../dist/questions/theory-cells.js";
import { parseWidth } from "../../dist/request/width.js";
import { createInserter } from "../../dist/simulation/engine/strategies.js";
import { expectOneLineError, sandbox } from "../helpers/cli.js";
import { journalFolder } from "../helpers/pins.js";
import { StandInRunner } from "../helpers/stand-in-runner.js";

const cli = sandbox();
const SIZE = "size --variant disjoint --k 4 --items 1M --failure 2^-40 --proved";

test("--brief gives the answer, and then a terminal's columns, with the rate in bits", () => {
  expect(cli.ok(`${SIZE} --brief --format markdown`)).toMatch(
    /^1,000,000 items need .*\n\n\| slots \| per item \| buckets \| load \| fails \| basis \|\n.*\n\| .* \| 1\.0\d\d \|.* ≤ 2\^-4\d(\.\d)? \| proved \|\n/,
  );
});

test.each([
  [`${SIZE} --brief`, /add --format markdown/],
  [`${SIZE} --brief --format md --columns n`, /give only one/],
  [`${SIZE} --width 3in`, /add --plot/],
  ["failure --items 5 --load 0.5 --n 64", /any two of --items, --load and --n/],
])("%s is refused", (call, message) => expectOneLineError(cli.run(`${call} --quiet`), 2, message));

test("a width needs its unit", () => {
  expect(["3.3in", "5.08 CM", "240pt"].map(parseWidth)).toEqual([expect.closeTo(237.6), 144, 240]);
  for (const text of ["3.3", "1in", "wide"]) expect(() => parseWidth(text)).toThrow(/^--width/);
});

test("the worst insert is that of the same fills, one insert at a time", async () => {
  const table = {
    variant: "choose-k",
    d: 2,
    k: 2,
    t: 8,
    n: 4096,
    strategy: "random-walk",
    maxKicks: 5000,
    maxProbes: null,
  };
  const [row] = await insertCost({ ...table, load: 0.95, window: "all", trials: 2, jobs: 1 });
  const inserts = [0, 1].flatMap((trial) => {
    const inserter = createInserter(table, trialKey(configurationKey("1", table), trial));
    return Array.from({ length: Math.round(0.95 * 4096) }, (_, item) => {
      inserter.insert(item, true);
      return { kicks: inserter.kicks, pages: inserter.pages };
    });
  });
  for (const cost of ["kicks", "pages"]) {
    const sorted = inserts.map((each) => each[cost]).sort((a, b) => a - b);
    expect([row[`${cost}_p99`], row[`${cost}_max`]]).toEqual([
      sorted[Math.ceil(0.99 * sorted.length) - 1],
      sorted.at(-1),
    ]);
  }
  expect(Object.keys(row).slice(-4)).toEqual(["kicks_p99", "kicks_max", "pages_p99", "pages_max"]);
});

test("the trials of an older journal have no worst insert", () => {
  const [row] = cli.rows(["merge", `${journalFolder(1)}/insert-cost.journal`]);
  expect([row.probes_max !== "", row.kicks_max, row.pages_p99]).toEqual([true, "", ""]);
});

test("items and a load give the slots, in whole pages, and a method has two names", async () => {
  const sizes = async (options) =>
    (await failure({ items: 5000, load: 0.7874, trials: 2, jobs: 1, ...options })).map(
      ({ n, method }) => `${n} ${method}`,
    );
  expect(await sizes({ t: 16, method: "counted" })).toEqual(["6352 trials"]);
  expect(await sizes({ like: "cryptotools", strategy: "exact", method: ["proved", "bound"] })).toEqual(["6351 bound"]);
  expect(await sizes({ variant: "disjoint", k: 1, items: 20, load: [0.4, 0.25] })).toEqual(["50 trials", "80 trials"]);
});

test("a limit is worked out only for a column that shows it", async () => {
  const runner = new StandInRunner();
  const asked = [];
  runner.compute = async (_what, _name, calls) =>
    calls.map(([shape]) => asked.push([shape.needsLimit, shape.needsBounds]));
  for (const columns of [["load_mean"], ["lower_bound"], ["limit"], undefined])
    await prepareTheory([{ variant: "choose-k", d: 2, k: 2, t: 77 }], runner, columns);
  expect(asked.join(" ")).toBe("false,true true,false true,true");
  const call = "threshold --n 96 --trials 2 --columns load_mean";
  expect(cli.rows(`${call},limit`)).toEqual([{ ...cli.rows(call)[0], limit: expect.stringMatching(/^0\.9746/) }]);
});

test("an experiment can hold a table's size, and a command that it cannot run is named as the cause", () => {
  const file = (command, most) => `title = "t"\ncommand = "${command}"\nfigure = false
    grid = { variant = "disjoint", k = 4, items = 8000, proved = true, ${command === "size" ? "" : "reduce = 1, "}failure = "1e-9" }
    [[claim]]\nname = "c"\ncheck = "at-most"\ncolumn = "n"\npaper = ${most}\ntolerance = 0\nreason = "r"\nwhere = { items = 8000 }`;
  const statusOf = (...call) => {
    writeFileSync(cli.path("held.toml"), file(...call));
    return cli.run("reproduce held.toml");
  };
  expect([statusOf("size", 9000).status, statusOf("size", 8100).status]).toEqual([0, 1]);
  expectOneLineError(statusOf("check", 1), 2, /command: must be one that an experiment can run: .*size/);
});
