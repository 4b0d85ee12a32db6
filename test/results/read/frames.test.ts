import { expect, test } from "vitest";
import { frameRows } from "../../../src/results/read/frames.js";

const asMaps = (_, value) => (value?.constructor === Object ? new Map(Object.entries(value)) : value);
const rowsOf = (json) =>
  frameRows(JSON.parse(json, asMaps), (name) => ["a", "b"].includes(name))?.map(([label, row]) => [
    label,
    Object.fromEntries(row),
  ]);

test.each([
  ["columns", '{"a":{"x":1,"y":3},"b":{"x":2,"y":4}}'],
  ["index", '{"x":{"a":1,"b":2},"y":{"a":3,"b":4}}'],
  ["split", '{"columns":["a","b"],"index":["x","y"],"data":[[1,2],[3,4]]}'],
])("a frame that pandas wrote with orient=%s gives its rows", (_, json) => {
  expect(rowsOf(json)).toEqual([
    ["x", { a: 1, b: 2 }],
    ["y", { a: 3, b: 4 }],
  ]);
});

test("an object of plain cells is no frame", () => {
  expect(rowsOf('{"a":1,"b":2}')).toBeUndefined();
});
