// How numbers, lists and ranges are spelled in flags.
import { UsageError } from "../model/errors.js";
import { MAX_CONFIGURATIONS } from "./limits.js";

const GROUPED = /^[1-9]\d{0,2}(,\d{3})+$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function refuse(flag: string, text: string, complaint: string): never {
  const shown = /^[\w.,:^%/+-]{1,40}$/.test(text) ? text : JSON.stringify(text.slice(0, 40));
  throw new UsageError(`${flag} ${shown} ${complaint}`);
}

function readNumber(text: string): number {
  const plain = GROUPED.test(text) ? text.replaceAll(",", "") : text.replace(/(?<=\d)_(?=\d)/g, "");
  const power = /^(\d+)\^(\d+)$/.exec(plain);
  if (power) return Number(power[1]) ** Number(power[2]);
  return DECIMAL.test(plain) ? Number(plain) : NaN;
}

/** One whole number: 1209600, 1,209,600, 1_209_600, 1.2e6 or 2^20. */
export function parseInteger(flag: string, text: string, min: number, max: number): number {
  const value = readNumber(text.trim());
  if (value > max) refuse(flag, text, `is past the limit; give at most ${max}`);
  if (!Number.isInteger(value)) refuse(flag, text, `is not a whole number; give one from ${min} to ${max}`);
  if (value < min) refuse(flag, text, `is too small; give at least ${min}`);
  return value + 0;
}

/** A fraction in (0, 1], as 0.92 or 92%. */
export function parseFraction(flag: string, text: string): number {
  const percent = text.trim().endsWith("%");
  const number = readNumber(text.trim().replace(/\s*%$/, ""));
  const value = tidy(percent ? number / 100 : number);
  if (Number.isNaN(value)) refuse(flag, text, "is not a number; write a fraction as 0.92 or 92%");
  if (!percent && value > 1 && value <= 100) {
    refuse(flag, text, `is above 1; did you mean ${value}% or ${tidy(value / 100)}?`);
  }
  if (value <= 0 || value > 1) refuse(flag, text, "is out of range; give a fraction above 0 and at most 1 (100%)");
  return value;
}

/** Removes binary noise, so that 92%, 0.92 and 0.8 + 12·0.01 are one number. */
function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

export function splitList(text: string): string[] {
  // No list has a member like 000, so there the commas must be grouping digits.
  if (GROUPED.test(text.trim()) && text.includes(",0")) return [text.trim()];
  return text.split(",").map((part) => part.trim());
}

interface Scale {
  parse(text: string): number;
  parseStep(text: string): number;
  defaultStep: number;
}

function expandRange(flag: string, part: string, scale: Scale): number[] {
  const range = /^(.+?)\.\.([^.:][^:]*|\.\d[^:]*)(?::(.+))?$/.exec(part);
  if (!range) return [scale.parse(part)];
  const [first, last] = [scale.parse(range[1]), scale.parse(range[2])];
  const step = range[3] === undefined ? scale.defaultStep : scale.parseStep(range[3]);
  if (last < first) refuse(flag, part, `runs backwards; write ${range[2]}..${range[1]}`);
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (count > MAX_CONFIGURATIONS) {
    refuse(flag, part, `has ${count} values, past the limit of ${MAX_CONFIGURATIONS}; narrow it or add a :step`);
  }
  return Array.from({ length: count }, (_, index) => tidy(first + index * step));
}

function parseList(flag: string, text: string, scale: Scale): number[] {
  const values = new Set<number>();
  for (const part of splitList(text)) {
    for (const value of expandRange(flag, part, scale)) values.add(value);
    if (values.size > MAX_CONFIGURATIONS) refuse(flag, text, `has over ${MAX_CONFIGURATIONS} values; give fewer`);
  }
  return [...values];
}

/** Whole numbers and ranges of them, such as 2,4,8..16:2, without repeats. */
export function parseIntegers(flag: string, text: string, min: number, max: number): number[] {
  return parseList(flag, text, {
    parse: (part) => parseInteger(flag, part, min, max),
    parseStep: (part) => parseInteger(`the step of ${flag},`, part, 1, max),
    defaultStep: 1,
  });
}

/** Fractions and ranges of them, such as 50%,0.80..0.95:0.01, without repeats. */
export function parseFractions(flag: string, text: string): number[] {
  if (/^0,\d+$/.test(text)) refuse(flag, text, `has a decimal comma; write ${text.replace(",", ".")}`);
  return parseList(flag, text, {
    parse: (part) => parseFraction(flag, part),
    parseStep: (part) => parseFraction(`the step of ${flag},`, part),
    defaultStep: 0.01,
  });
}
