// What the readers of results and of users' hashes share about the header of a delimited file.

import { fault } from "./source.js";

/** Tries each line with each delimiter that it holds, and returns the first header that `read` makes of one. */
export function firstHeader<Header>(
  lines: string[],
  delimiters: string[],
  read: (index: number, delimiter: string) => Header | undefined,
): Header | undefined {
  for (const [index, line] of lines.entries()) {
    for (const delimiter of delimiters) {
      const header = delimiter === " " || line.includes(delimiter) ? read(index, delimiter) : undefined;
      if (header) return header;
    }
  }
  return undefined;
}

/** R writes a column of row numbers with no heading, so its rows have one more cell than its header. */
export function hasRowNames(headings: string[], firstRow: string[]): boolean {
  return firstRow.length === headings.length + 1 && /^\d+$/.test(firstRow[0]);
}

export function refuseRepeated(headings: string[], file: string, line: number): void {
  const twice = headings.find((heading, index) => headings.indexOf(heading) !== index);
  if (twice) throw fault(file, line, `there are two columns named ${twice}; rename or remove one`);
}
