// Users number their buckets from 1, or each of several tables from its own start. The kernel needs one numbering.
import { largest, smallest } from "../../../support/collections.js";
import type { Notify } from "../../../support/errors.js";
import type { UserFile } from "./user-file.js";

/** Finds the least and the greatest number of each column. */
function extremesOf({ given, items }: UserFile): { least: number[]; most: number[] } {
  const { columns } = given;
  const rows = given.rows(items);
  const [least, most] = [Array.from(rows.subarray(0, columns)), Array.from(rows.subarray(0, columns))];
  for (let column = 0; column < columns; column++) {
    let [low, high] = [least[column], most[column]];
    for (let at = column; at < rows.length; at += columns) {
      low = Math.min(low, rows[at]);
      high = Math.max(high, rows[at]);
    }
    [least[column], most[column]] = [low, high];
  }
  return { least, most };
}

/** Counts the buckets or slots of the whole table, and of the part that one bucket is drawn from. */
export function countsOf({ given }: Pick<UserFile, "given">): { whole: number; part: number } {
  const { n, d, hashing } = given.geometry;
  return { whole: n / given.unit, part: n / given.unit / (hashing === "split" ? d : 1) };
}

/** Renumbers the rows in place. Returns false if they hold both a 0 and a number that only counting from 1 gives. */
export function renumber(file: UserFile, isReduced: boolean, notify: Notify): boolean {
  const { given, items, noun } = file;
  const { whole, part } = countsOf(file);
  const extremes = extremesOf(file);
  const [least, most] = [smallest(extremes.least), largest(extremes.most)];
  const isByPart =
    part < whole && (most < part || (most === part && least > 0 && smallest(extremes.least.slice(1)) < part));
  const isFromOne = most === (isByPart ? part : whole);
  if (isFromOne && least === 0) return false;
  const perBucket = given.columns / given.geometry.d;
  file.shifts = file.shifts.map(
    (_, column) => (isByPart ? Math.floor(column / perBucket) * part : 0) - Number(isFromOne),
  );
  file.greatest = extremes.most.map((number, column) => number + file.shifts[column]);
  if (!isByPart && !isFromOne) return true;

  const rows = given.rows(items);
  for (let at = 0; at < rows.length; at++) rows[at] += file.shifts[at % given.columns];
  const how = [isFromOne && "from 1", isByPart && `within each of the ${given.geometry.d} parts`].filter(Boolean);
  if (!isReduced)
    notify(`the ${noun}s are taken to count ${how.join(" ")}; notes number them from 0 through the whole table`);
  return true;
}
