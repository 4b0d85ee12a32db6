// Says in one line what was read, so that a user can see at once if it is not what they meant.

import { abridge, counted } from "../../../support/wording.js";
import { FILTER_COLUMNS } from "./filter-columns.js";
import { nameOfColumn, type RowLayout } from "./layout.js";
import type { UserFile } from "./user-file.js";

/** `place` is what a number stands for where there is no name: "column", or "group" for the groups of --match. */
export function whatWasRead(file: UserFile, layout: RowLayout, place: string): string {
  const { numbers, key, width, headings = [] } = layout;
  const named = (columns: number[]): string => {
    const names = columns.map((column) => nameOfColumn(layout, column));
    const list = abridge(names, names.length, 8);
    return /^\d/.test(list) ? `${place}${names.length > 1 ? "s" : ""} ${list}` : list;
  };
  const taken = [file.fingerprints, file.bucketsBack];
  const ofFilter = FILTER_COLUMNS.filter((_, index) => taken[index]).map((name) => headings.indexOf(name));
  const used = [...numbers, ...key, ...ofFilter];
  const unused = Array.from({ length: width }, (_, column) => column).filter((column) => !used.includes(column));
  // An empty heading belongs to pandas' index, or to the edge of a Markdown table.
  const passedOver = unused.filter((column) => headings[column] !== "");
  const parts = [
    `read ${counted(file.items, "item")}`,
    `${file.noun}s: ${named(numbers)}`,
    `key: ${key.length > 0 ? named(key) : "none"}`,
    ofFilter.length > 0 && `also read: ${named(ofFilter)}`,
    passedOver.length > 0 && `passed over: ${named(passedOver)}`,
  ];
  return parts.filter(Boolean).join("; ");
}
