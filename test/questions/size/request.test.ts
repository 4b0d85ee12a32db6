import { expect, test } from "vitest";
import { parseRequests } from "../../../src/questions/size/request.js";

const pagesOf = (flags) =>
  parseRequests({ items: "1000", entryBytes: "12", ...flags }, () => {}).map(({ range }) => range.open.t);

test.each([
  [{ variant: "disjoint", k: "4", pageBytes: "64" }, [4]],
  [{ variant: "overlap,disjoint", k: "2,3", pageBytes: "64" }, [5, 5, 4, 3]],
  [{ variant: "disjoint", k: "4", pageBytes: "160" }, [12]],
  [{ variant: "disjoint", k: "4", pageBytes: "160", powerOfTwo: true }, [8]],
])("with %j, a page has as many slots as its buckets can use", (flags, pages) => {
  expect(pagesOf(flags)).toEqual(pages);
});

test.each([
  { variant: "disjoint", k: "4", pageBytes: "32" },
  { variant: "ring:0+5", pageBytes: "32" },
  { variant: "overlap", pageBytes: "4KiB", items: undefined, n: ["64"] },
])("%j is refused with advice about --page-bytes, and none about --t", (flags) => {
  expect(() => pagesOf(flags)).toThrow(/^(?!.*--t\b).*a page of \d+ slots.*--page-bytes/);
});
