import { expect, test } from "vitest";
import { inTurn } from "../../../src/simulation/run/turns.js";

const runner = { during: (part) => ({ before: (later) => [part, later] }) };
const turnsOf = (...works) =>
  [
    ...inTurn(
      works.map((work) => ({ work })),
      runner,
    ),
  ].map(([, own]) => own);

test("each row's runner names it, and allows for the work of those after it", () => {
  expect(turnsOf(1, 20, 300)).toEqual([
    ["row 1 of 3", 320],
    ["row 2 of 3", 300],
    ["row 3 of 3", 0],
  ]);
  expect(turnsOf(5)).toEqual([["", 0]]);
});
