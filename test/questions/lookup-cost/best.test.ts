import { expect, test } from "vitest";
import { lookupCost } from "../../../dist/index.js";

const SMALL = { variant: ["choose-k", "backup-page"], n: 960, trials: 4 };

test("no strategy has more items in their first bucket than the best placement", async () => {
  const rows = await lookupCost({
    ...SMALL,
    load: 0.7,
    churn: [0, 2],
    strategy: ["exact", "bfs", "next-bucket", "labels"],
  });
  const bestOf = ({ variant, churn }) => rows.find((row) => row.variant === variant && row.churn === churn);
  const others = rows.filter(({ strategy }) => strategy !== "exact");
  expect(others.filter((row) => row.first_bucket_share < bestOf(row).first_bucket_share)).toHaveLength(12);
});

test("the best placement reaches just the loads that bfs does, with any stash", async () => {
  const asked = { ...SMALL, variant: "choose-k", load: [0.96, 0.975, 0.99], stash: [0, 3] };
  const reach = async (strategy) =>
    (await lookupCost({ ...asked, strategy })).map((row) => [
      row.trials_reached,
      row.load_reached,
      row.pages_mean === null,
    ]);
  const best = await reach("exact");
  expect(best).toEqual(await reach("bfs"));
  expect(new Set(best.map(([, , isEmpty]) => isEmpty)).size).toBe(2);
});

test("a table that does not last its churn gets a note, and no costs", async () => {
  const notes = [];
  const [row] = await lookupCost({
    ...SMALL,
    variant: "choose-k",
    strategy: "exact",
    load: 0.97,
    churn: 20,
    onNote: (note) => notes.push(note),
  });
  expect([row.first_bucket_share, notes]).toEqual([null, [expect.stringMatching(/lasted at load 0.97/)]]);
});
