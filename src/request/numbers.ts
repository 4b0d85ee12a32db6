// How single numbers are spelled in flags.
import { type Notify, UsageError } from "../support/errors.js";
import { counted } from "../support/wording.js";

export const GROUPED = /^[1-9]\d{0,2}(,\d{3})+$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MULTIPLES: Record<string, number> = { k: 1e3, K: 1e3, M: 1e6, G: 1e9, Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30 };

const SIZE = /^(.*?)\s*(?:([kmgt])(i)?)?(b|bytes?|bits?)?$/is;
/** This is the size of the largest calculated table, at 32 bits for each slot. */
const MAX_BYTES = 2 ** 42;

export function refuse(flag: string, text: string, complaint: string): never {
  const shown = /^[\w.,:^*%/+-]{1,40}$/.test(text) ? text : JSON.stringify(text.slice(0, 40));
  throw new UsageError(`${flag} ${shown} ${complaint}`);
}

/** Returns NaN if the text is no number. */
export function numberOf(text: string): number {
  const plain = GROUPED.test(text) ? text.replaceAll(",", "") : text.replace(/(?<=\d)_(?=\d)/g, "");
  // A power can also be written with **, since Windows' cmd.exe drops a ^.
  const power = /^(\d+)(?:\^|\*\*)([-−]?\d+)$/.exec(plain);
  if (power) return Number(power[1]) ** Number(power[2].replace("−", "-"));
  const [, digits, multiple] = /^([\d.]+)([kKMG]|[KMG]i)$/.exec(plain) ?? [];
  if (multiple) return tidy(Number(digits) * MULTIPLES[multiple]);
  return DECIMAL.test(plain) ? Number(plain) : NaN;
}

/** Parses one whole number: 1209600, 1,209,600, 1_209_600, 1.2e6, 1.2M, 2^20 or 2**20. */
export function parseInteger(flag: string, text: string, min: number, max: number): number {
  const value = numberOf(text.trim());
  if (value > max) refuse(flag, text, `is past the limit; give at most ${max}`);
  if (!Number.isInteger(value)) refuse(flag, text, `is not a whole number; give one from ${min} to ${max}`);
  if (value < min) refuse(flag, text, `is too small; give at least ${min}`);
  return value + 0;
}

/** Parses a size: 4096, 64MiB, 1.5 GB, 2^30 or 8Mbit. A small b is bytes, with a note, since many mean bits by it. */
export function parseBytes(flag: string, text: string, notify: Notify): number {
  const typed = text.trim();
  const [, digits, prefix = "", binary, unit = ""] = SIZE.exec(typed) as string[];
  const power = prefix === "" ? 0 : "kmgt".indexOf(prefix.toLowerCase()) + 1;
  const amount = Math.floor(Number((numberOf(digits) * (binary ? 1024 : 1000) ** power).toPrecision(15)));
  if (!(amount >= 1)) refuse(flag, text, "is not a size; write it as 4096, 64MiB, 1GB or 8Mbit");
  const bytes = /^bit/i.test(unit) ? amount / 8 : amount;
  if (!Number.isInteger(bytes)) refuse(flag, text, "is not a whole number of bytes; give a multiple of 8 bits");
  if (bytes > MAX_BYTES) refuse(flag, text, "is past the limit; give at most 4TiB");
  if (unit === "b") notify(`${flag} ${typed} is read as ${counted(bytes, "byte")}; for bits write ${typed}it`);
  return bytes;
}

/** Reads a number, and divides it by 100 if it has a percent sign. The value is NaN if the text is no number. */
function shareOf(text: string): { value: number; percent: boolean } {
  const percent = text.trim().endsWith("%");
  const number = numberOf(text.trim().replace(/\s*%$/, ""));
  return { value: percent ? tidy(number / 100) : number, percent };
}

/** Parses a fraction in (0, 1], as 0.92 or 92%. */
export function parseFraction(flag: string, text: string): number {
  const { value: untidy, percent } = shareOf(text);
  const value = tidy(untidy);
  if (Number.isNaN(value)) refuse(flag, text, "is not a number; write a fraction as 0.92 or 92%");
  if (!percent && value > 1 && value <= 100) {
    refuse(flag, text, `is above 1; did you mean ${value}% or ${tidy(value / 100)}?`);
  }
  if (value <= 0 || value > 1) refuse(flag, text, "is out of range; give a fraction above 0 and at most 1 (100%)");
  return value;
}

/** Parses a chance of failure, as 0.001, 0.1%, 1e-9 or 2^-40. It may be no less than 2^−floorBits. */
export function parseRate(flag: string, text: string, floorBits: number): number {
  const { value } = shareOf(text);
  if (/^2-\d+$/.test(text)) refuse(flag, text, `has lost its ^, as in cmd.exe; write 2**${text.slice(1)}`);
  if (Number.isNaN(value)) refuse(flag, text, "is not a rate; write it as 0.001, 0.1%, 1e-9 or 2^-40");
  const bits = /^(?:2\^|2\*\*|-)?([1-9]\d{0,2})$/.exec(text.trim())?.[1];
  if (bits) refuse(flag, text, `is not a rate; for ${bits} bits write 2^-${bits}`);
  if (value <= 0 || value >= 1) refuse(flag, text, "is out of range; give a rate above 0 and below 1");
  if (value < 2 ** -floorBits) refuse(flag, text, `is below the floor; give at least 2^-${floorBits}`);
  return value;
}

/** Removes binary noise, so that 92%, 0.92 and 0.8 + 12·0.01 are one number. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}
