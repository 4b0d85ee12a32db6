import { expect, test } from "vitest";
import { bestCandidate } from "../../../src/failure/sizing/candidates.js";

/** Each step of work reveals the next of `costs`, and the last is the true one. */
function candidate(name, costs, worked) {
  const self = {
    leastCost: () => costs[0],
    async refine() {
      worked.push(name);
      costs.shift();
      if (costs.length === 1 && costs[0] < Infinity) self.result = name;
    },
  };
  return self;
}

test("only the candidates that could still win are worked on", async () => {
  const worked = [];
  const all = [candidate("a", [1, 4, 9], worked), candidate("b", [2, 3], worked), candidate("c", [5, 5], worked)];
  expect(await bestCandidate(all)).toBe("b");
  expect(worked).toEqual(["a", "b"]);
});

test("there is no result if every candidate is ruled out", async () => {
  expect(await bestCandidate([candidate("a", [1, Infinity], [])])).toBeUndefined();
});
