import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { readUserFile } from "../../../src/questions/check/file/read.js";
import { badLayoutIn } from "../../../src/questions/check/statistics/bad-layout.js";
import { linesIn } from "../../../src/results/read/source.js";
import { rowsOf, sandbox } from "../../helpers/cli.js";

const cli = sandbox();
const isInOnePage = (slots) => new Set(slots.map((slot) => Math.floor(slot / 6))).size === 1;
const isRun = ([a, b, c]) => b === a + 1 && c === a + 2;
const areDistinct = (slots) => new Set(slots).size === 3;
/** For k=3 and t=6, each of these says whether some sorted slots are a first bucket. */
const DEFINITIONS = {
  "choose-k": (slots) => isInOnePage(slots) && areDistinct(slots),
  "backup-page": (slots) => isInOnePage(slots) && areDistinct(slots),
  overlap: (slots) => isInOnePage(slots) && isRun(slots),
  disjoint: (slots) => isRun(slots) && slots[0] % 3 === 0,
  "ring:0+1+2": (slots) =>
    isInOnePage(slots) && /^(012|123|234|345|045|015)$/.test(slots.map((slot) => slot % 6).join("")),
};

test.each(Object.entries(DEFINITIONS))(
  "a row of %s is refused just if it breaks the definition",
  async (variant, isBucket) => {
    const slots = fc.tuple(fc.nat(7), fc.array(fc.nat(3), { minLength: 3, maxLength: 3 }));
    const seen = new Set();
    const property = fc.asyncProperty(slots, async ([base, offsets]) => {
      const bucket = offsets.map((offset) => base + offset);
      const row = [...bucket, ...(variant === "backup-page" ? [0] : [0, 1, 2])];
      const text = `${row.map((_, at) => `slot_${at + 1}`)}\n${row}`;
      const call = { name: "f", flags: { n: ["24"], k: "3", t: "6", variant }, notify() {} };
      const found = badLayoutIn(await readUserFile(call, linesIn([Buffer.from(text)], "f")));
      seen.add(found === undefined);
      if (isBucket(bucket.toSorted((a, b) => a - b))) expect(found).toBeUndefined();
      else expect(found).toContain(`on line 2, the slots ${bucket.join(", ")} `);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
    expect(seen.size).toBe(2);
  },
);

test.each(["--variant backup-page --d 3", "--variant line:0+2 --d 2"])(
  "an instance of %s has a good layout",
  (table) => {
    const input = cli.ok(`instance --n 960 --items 500 ${table}`);
    const { stdout, stderr } = cli.run(`check - --n 960 ${table.replace(/ --d \d/, "")}`, { input });
    expect(rowsOf(stdout)).toMatchObject([{ d: table.at(-1), verdict: "fits", note: "all 500 items fit" }]);
    expect(stderr.match(/^note/gm)).toHaveLength(1);
  },
);

test("the layout is tested only if the variant is given, and slots that count from 1 get a hint", async () => {
  const rows = [{ slots: [1, 4, 5, 8] }, { slots: [2, 3, 6, 7] }];
  const options = { n: 16, t: 4, jobs: 1 };
  expect(await check(rows, options)).toMatchObject([{ verdict: "fits" }]);
  const [{ verdict, note }] = await check(rows, { ...options, variant: "choose-k" });
  expect([verdict, note]).toEqual(["bad-layout", expect.stringMatching(/slots 1, 4 cross .*1 of 2 rows has .*from 0/)]);
});
