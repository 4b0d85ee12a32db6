// Reads rows in which each value follows its name: key=a b1=3 b2=4, or as Node, Python and Go print an object.

import { groupBy } from "../../../support/collections.js";
import { unreadable } from "./call.js";
import { mayBeNumber } from "./numbers.js";
import { type Notation, rowPerLine } from "./tabs.js";

/** Such a line is a delimited row, whatever its key holds. */
const ENDS_IN_BARE_NUMBERS = /[\s,;|]\d+[\s,;|]+\d+\s*$/;
/** No row is longer than this, so the search for names need not go through a whole file that is one line. */
const LONGEST_SAMPLE = 4096;

/** Finds one of `names`, which is a pattern, with the mark after it. A quoted value is passed whole. */
function namePattern(names: string, mark: string): RegExp {
  return new RegExp(
    `(?<![^\\s,;|{(])["']?(${names})["']?\\s*${mark}(?!//)\\s*(?:"(?:[^"\\\\]|\\\\.)*"(?![^\\s,;|})]))?`,
    "g",
  );
}

/** Each value runs up to the next name, so it may hold blanks. What stands before the first name has the name "". */
function pairsIn(line: string, pattern: RegExp, mark: string): [name: string, value: string][] {
  const found = [...line.matchAll(pattern)];
  const tidy = (value: string): string => value.replace(/^\s+|[\s,;|]+$/g, "").replace(/^(["'])(.*)\1$/, "$2");
  const pairs = found.map(({ 1: name, index }, at): [string, string] => {
    const text = line.slice(line.indexOf(mark, index) + 1, found[at + 1]?.index);
    return [name, tidy(at + 1 < found.length ? text : text.replace(/\s*[})][\s,]*$/, ""))];
  });
  return [["", tidy(line.slice(0, found[0]?.index).replace(/[{(]\s*$/, ""))], ...pairs];
}

function withMark(file: string, lines: string[], mark: string): Notation | undefined {
  const anyName = namePattern("[A-Za-z_]\\w*", mark);
  const pairs = lines.flatMap((line) => [...new Map(pairsIn(line, anyName, mark).slice(1))]);
  // A title's names, and those within a key, are in few of the lines.
  const isUsual = (some: unknown[]): boolean => 2 * some.length > lines.length;
  const usual = groupBy(pairs, ([name]) => name).filter(isUsual);
  const names = usual.map(([[name]]) => name);
  const numeric = names.filter((_, index) => isUsual(usual[index].filter(([, value]) => mayBeNumber(value))));
  if (numeric.length < 2 || isUsual(lines.filter((line) => ENDS_IN_BARE_NUMBERS.test(line)))) return undefined;

  const pattern = namePattern(names.join("|"), mark);
  const hasKey = names.some((name) => /^(key|item|id)$/i.test(name));
  const hasPrefix = !hasKey && isUsual(lines.filter((line) => pairsIn(line, pattern, mark)[0][1] !== ""));
  return rowPerLine(file, (text, line) => {
    const [[, prefix], ...own] = pairsIn(text, pattern, mark);
    const values = new Map(own);
    if (!numeric.some((name) => values.has(name)) || /^#(\s|$)/.test(prefix)) return undefined;
    if (values.size < own.length)
      throw unreadable(file, line, "this row has a name twice; give each bucket its own, quote a key that holds one");
    const fields = new Map(hasPrefix ? [["key", prefix]] : []);
    for (const name of names) fields.set(name, values.get(name) ?? "");
    return fields;
  });
}

/** Returns undefined unless most of `lines`, which are the file's first lines with digits, name two numbers. */
export function namedValues(file: string, lines: string[]): Notation | undefined {
  const samples = lines.map((line) => line.slice(0, LONGEST_SAMPLE));
  return withMark(file, samples, "=") ?? withMark(file, samples, ":");
}
