// What was released keeps working: the same exit codes and cells, with any new columns after the old ones.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";
import { sandbox } from "./helpers/cli.js";
import { FIXTURES, useLibrary } from "./helpers/released.js";

const cli = sandbox();
const released = JSON.parse(readFileSync(new URL("fixtures/released/fb1a2f1.json", import.meta.url), "utf8"));

/** The line without whatever cells follow those of the released one. */
function withoutNewCells(line, old) {
  const [, cells, close] = /^(.*?)(\},?)?$/.exec(old);
  return line.startsWith(cells) && /^[,\t]/.test(line.slice(cells.length)) ? cells + (close ?? "") : line;
}

test.each(released.calls)("$call", ({ call, status, lines }) => {
  const result = cli.run(call, { cwd: FIXTURES });
  expect(result.stdout.split("\n").map((line, index) => withoutNewCells(line, lines[index] ?? ""))).toEqual(lines);
  expect(result.status).toBe(status);
});

test("the library", async () => {
  expect(await useLibrary(library)).toMatchObject(released.library);
});
