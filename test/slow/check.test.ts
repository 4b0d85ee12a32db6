// Ideal hashes must not be accused.
import seedrandom from "seedrandom";
import { afterAll, expect, test } from "vitest";
import { examine } from "../../dist/questions/check/examine.js";
import { compareWithIdeal } from "../../dist/questions/check/statistics/ideal.js";
import { Runner } from "../../dist/simulation/run/runner.js";
import { policy } from "../helpers/instances.js";

const runner = new Runner({ jobs: 1 });
afterAll(() => runner.close());

test.each([
  [2, 1, 64, policy("exact")],
  [2, 1, 1000, policy("exact")],
  [3, 1, 64, policy("exact")],
  [2, 4, 64, policy("exact")],
  [2, 2, 256, policy("random-walk", { maxKicks: 5 })],
])("with d=%i, k=%i and %i slots under %j, under 1%% of 3,000 random files are", async (d, k, n, chosen) => {
  const random = seedrandom(`${d} ${k} ${n}`);
  const filling = { ...chosen, stash: 0 };
  const found = [];
  for (let file = 0; file < 3000; file++) {
    const text = Array.from({ length: n + 1 }, () =>
      Array.from({ length: d }, () => Math.floor((random() * n) / k)),
    ).join("\n");
    found.push(
      await examine({
        source: { name: "f", text },
        flags: { n: [`${n}`], k: `${k}` },
        reading: {},
        fillings: [filling],
        seed: "1",
        trial: 0,
      }),
    );
  }
  expect(found.filter(({ symptoms }) => symptoms.length > 0).length).toBeLessThan(6);

  // The verdict depends on a file only through how early it fails, so the 30th earliest speaks for all later ones.
  const placed = found.map(({ intakes }) => intakes[0].own.placed).sort((a, b) => a - b);
  const isAccused = async (items, seed) =>
    (await compareWithIdeal({ ...found[0].geometry, seed, ...filling }, items, true, 20, runner)).isTooEarly;
  for (const seed of ["1", "2", "3"]) expect(await isAccused(placed[29] + 1, seed)).toBe(false);
  expect(await isAccused(k + 1, "1")).toBe(true);
});
