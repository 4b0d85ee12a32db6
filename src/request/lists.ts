// How lists and ranges are spelled in flags.

import { MAX_CONFIGURATIONS } from "../model/call-limits.js";
import { MAX_SLOTS } from "../model/shape.js";
import type { Notify } from "../support/errors.js";
import { GROUPED, numberOf, parseFraction, parseInteger, parseRate, refuse, tidy } from "./numbers.js";

/** No list has a member such as 000, so commas before one must be grouping digits. */
function isOneNumber(text: string): boolean {
  return GROUPED.test(text) && text.includes(",0");
}

/** A comma with a space after it always ends a value. */
function clausesOf(text: string): string[] {
  return text.split(/,\s+/).map((clause) => clause.trim());
}

export function splitList(text: string): string[] {
  return clausesOf(text).flatMap((clause) =>
    isOneNumber(clause) ? [clause] : clause.split(",").map((part) => part.trim()),
  );
}

/** The names in a value of --columns, spelled as the columns are. */
export function columnsIn(text: string): string[] {
  return splitList(text).map((typed) => typed.toLowerCase().replaceAll("-", "_"));
}

/** The columns that a call writes, or undefined if any may be needed, as they are for a figure. */
export function columnsWanted({ columns, plot }: { columns?: string; plot?: unknown }): string[] | undefined {
  return columns === undefined || plot ? undefined : columnsIn(columns);
}

/** The opposite of `splitList`, for values that were given apart and must stay so. */
export function joinList(values: string[]): string {
  const isPlain = !GROUPED.test(values.join(",")) && !values.some((value) => /,\d{3}\b|, /.test(value));
  return values.join(isPlain ? "," : ", ");
}

/** Adds a note if commas that were read as a list could also group the digits of a number up to `max`. */
export function noteCommas(flag: string, text: string, max: number, notify: Notify): void {
  for (const clause of clausesOf(text).filter((each) => !isOneNumber(each))) {
    const grouped = GROUPED.test(clause) ? clause : /\b[1-9]\d{0,2}(,0\d\d)+\b/.exec(clause)?.[0];
    if (grouped === undefined || numberOf(grouped) > max) continue;
    const members = clause.split(",").map((part) => part.replace(/^0+(?=\d)/, ""));
    notify(
      `${flag} ${clause} is read as the list ${members.join(" and ")}; for the one number ${grouped} write ${numberOf(grouped)}`,
    );
  }
}

interface RangeSyntax {
  parse(text: string): number;
  parseStep(text: string): number;
  defaultStep: number;
}

function expandRange(flag: string, part: string, syntax: RangeSyntax): number[] {
  const range = /^(.+?)\.\.([^.:][^:]*|\.\d[^:]*)(?::(.+))?$/.exec(part);
  if (!range) return [syntax.parse(part)];
  const [first, last] = [syntax.parse(range[1]), syntax.parse(range[2])];
  if (last < first) refuse(flag, part, `runs backwards; write ${range[2]}..${range[1]}`);
  if (/^[x×*]/i.test(range[3] ?? "")) {
    const factor = parseInteger(`the factor of ${flag},`, range[3].slice(1), 2, 2 ** 30);
    if (first === 0) refuse(flag, part, `never leaves 0; write 0,1..${range[2]}:${range[3]}`);
    const values: number[] = [];
    for (let value = first; value <= last; value = tidy(value * factor)) values.push(value);
    return values;
  }
  const step = range[3] === undefined ? syntax.defaultStep : syntax.parseStep(range[3]);
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (count > MAX_CONFIGURATIONS) {
    refuse(
      flag,
      part,
      `has ${count} values, past the limit of ${MAX_CONFIGURATIONS}; narrow it, or add a :step or :x2`,
    );
  }
  return Array.from({ length: count }, (_, index) => tidy(first + index * step));
}

function parseList(flag: string, text: string, syntax: RangeSyntax): number[] {
  const values = new Set<number>();
  for (const part of splitList(text)) {
    for (const value of expandRange(flag, part, syntax)) values.add(value);
    if (values.size > MAX_CONFIGURATIONS) refuse(flag, text, `has over ${MAX_CONFIGURATIONS} values; give fewer`);
  }
  return [...values];
}

/** Parses whole numbers and ranges of them, such as 2,4,8..16:2,32..256:x2, and drops repeats. */
export function parseIntegers(flag: string, text: string, min: number, max: number, notify: Notify): number[] {
  noteCommas(flag, text, max, notify);
  return parseList(flag, text, {
    parse: (part) => parseInteger(flag, part, min, max),
    parseStep: (part) => parseInteger(`the step of ${flag},`, part, 1, max),
    defaultStep: 1,
  });
}

/** Like `parseIntegers`, but for any numbers from 0 to `max`. */
export function parseAmounts(flag: string, text: string, max: number, notify: Notify): number[] {
  noteCommas(flag, text, max, notify);
  const parse = (part: string): number => {
    const value = numberOf(part.trim());
    if (Number.isNaN(value)) refuse(flag, part, "is not a number; write it as 0.5, 20 or 1e6");
    if (value < 0) refuse(flag, part, "is negative; give 0 or more");
    if (value > max) refuse(flag, part, `is past the limit; give at most ${max.toExponential()}`);
    return tidy(value) + 0;
  };
  const parseStep = (part: string): number =>
    parse(part) || refuse(`the step of ${flag},`, part, "never moves; give more than 0");
  return parseList(flag, text, { parse, parseStep, defaultStep: 1 });
}

/** Like `parseIntegers`, but commas group digits wherever they can, since a table's size is seldom a small number. */
export function parseSizes(flag: string, text: string, max: number, notify: Notify): number[] {
  return clausesOf(text).flatMap((clause) => {
    // 512,768,960 is a list in every command, even in one that could take that many slots.
    if (!GROUPED.test(clause) || numberOf(clause) > (isOneNumber(clause) ? max : MAX_SLOTS)) {
      if (!GROUPED.test(clause) && /(^|[,.])\d{1,3}(,\d{3})*,0\d\d\b|(^|[,.])\d(,\d{3}){2}\b/.test(clause)) {
        refuse(flag, clause, "mixes a list with grouped digits; write each size without commas");
      }
      return parseIntegers(flag, clause, 1, max, notify);
    }
    const size = numberOf(clause);
    const apart = clause.split(",").map((part) => `${flag} ${part}`);
    if (!isOneNumber(clause))
      notify(`${flag} ${clause} is read as the one size ${size}; for a list write ${apart.join(" ")}`);
    return [size];
  });
}

/** Parses fractions and ranges of them, such as 50%,0.80..0.95:0.01, and drops repeats. */
export function parseFractions(flag: string, text: string): number[] {
  if (/^0,\d+$/.test(text)) refuse(flag, text, `has a decimal comma; write ${text.replace(",", ".")}`);
  return parseList(flag, text, {
    parse: (part) => parseFraction(flag, part),
    parseStep: (part) => parseFraction(`the step of ${flag},`, part),
    defaultStep: 0.01,
  });
}

/** Parses rates, such as 1%,1e-6,2^-40, and drops repeats. */
export function parseRates(flag: string, text: string, floorBits: number): number[] {
  return [...parseTypedRates(flag, text, floorBits).keys()];
}

/** Like `parseRates`, but it keeps each rate's spelling, so that output can quote it. */
export function parseTypedRates(flag: string, text: string, floorBits: number): Map<number, string> {
  if (/^0,\d+\s*%?$/.test(text)) refuse(flag, text, `has a decimal comma; write ${text.replace(",", ".")}`);
  return new Map(splitList(text).map((part) => [parseRate(flag, part, floorBits), part.trim()]));
}
