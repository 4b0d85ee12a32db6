// The latest release keeps working. test/slow/released.test.ts has the earlier ones, and the stored journals.
import { expect, test } from "vitest";
import * as filterPackage from "../dist/filter/index.js";
import * as library from "../dist/index.js";
import { sandbox } from "./helpers/cli.js";
import { releaseAt, testCalls } from "./helpers/pins.js";
import { useFilter, useLibrary } from "./helpers/released.js";

const cli = sandbox();
const releases = ["fb1a2f1", "eb2b1b1", "1134de0", "b34a213"].map(releaseAt);

testCalls(cli, "b34a213");

test("the library", async () => {
  const used = await useLibrary(library);
  for (const release of releases) expect(used).toMatchObject(release.library);
  expect(Object.keys(library)).toEqual(expect.arrayContaining(releases.at(-1).exports));
});

test("the filter saves the same bytes, and opens those that were saved", () => {
  const { filters, filterExports } = releases.at(-1);
  expect(useFilter(filterPackage)).toEqual(filters);
  expect(Object.keys(filterPackage)).toEqual(expect.arrayContaining(filterExports));
  for (const { saved, mistaken } of filters) {
    const opened = filterPackage.CuckooFilter.fromBytes(Buffer.from(saved, "base64"));
    expect(["key 0", 3, ...mistaken].filter((key) => !opened.has(key))).toEqual([]);
  }
});
