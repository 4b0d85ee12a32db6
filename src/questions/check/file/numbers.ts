// From a cell of a user's file to a bucket or a slot. A hash of 64 bits is read exactly, which a double would not be.
import { Complaint } from "../../../read/cells.js";
import type { Reduction } from "./reductions.js";

/** A double holds any number of so many digits. */
const SAFE_DIGITS = 15;

/** NaN unless the cell is a few plain digits, as nearly all are. */
function shortNumber(cell: string): number {
  let value = cell.length > 0 && cell.length <= SAFE_DIGITS ? 0 : NaN;
  for (let index = 0; index < cell.length; index++) {
    const digit = cell.charCodeAt(index) - 48;
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
  }
  return value;
}

function exactNumber(cell: string): bigint | Complaint {
  const text = cell.trim();
  if (/^(\+?\d+|0x[\da-f]+)$/i.test(text)) return BigInt(text);
  // A spreadsheet may group a whole number or give it empty decimals; 1.000 could be either, and is refused.
  if (/^\d{1,3}([\s'’]\d{3})+$|^\d{1,3}(,\d{3}){2,}$/.test(text)) return BigInt(text.replace(/\D/g, ""));
  if (/^\d{1,15}[.,]00?$/.test(text)) return BigInt(text.replace(/[.,].*/, ""));
  if (text === "") return new Complaint("is empty; fill it in, or remove the row");
  if (/^[-−]\d/.test(text)) return new Complaint("is negative; print buckets and hashes as unsigned numbers");
  if (/^[\d.,]+e[-+]?\d+$/i.test(text)) {
    return new Complaint(
      "has been rounded, as a spreadsheet does to long numbers; give the file that your program wrote",
    );
  }
  if (/^\d{1,3}[.,]\d{3}$/.test(text))
    return new Complaint("is a fraction, or has grouped digits; write plain whole numbers");
  return new Complaint(
    `is ${/^\d*[.,]\d+$/.test(text) ? "a fraction" : "not a number"}; write a whole number, in decimal or as 0x…`,
  );
}

/** For a table of `count` places, which are named by `noun`. */
export function numberReader(
  count: number,
  noun: string,
  reduce: Reduction | undefined,
): (cell: string) => number | Complaint {
  const places = BigInt(count);
  const bits = reduce === "high32" ? 32n : 64n;
  return (cell) => {
    const short = shortNumber(cell);
    if (reduce === "mod" ? short >= 0 : reduce === undefined && short < count) return short % count;
    const value = exactNumber(cell);
    if (value instanceof Complaint) return value;
    if (value >> bits > 0n)
      return new Complaint(
        `has over ${bits} bits; ${value >> 64n > 0n ? "give at most 64" : "use --reduce high64 or mod"}`,
      );
    if (reduce) return Number(reduce === "mod" ? value % places : (value * places) >> bits);
    if (value < places) return Number(value);
    return new Complaint(
      `is past the last ${noun}, ${count - 1}; check --n and --k, or turn raw hashes into ${noun}s with --reduce`,
    );
  };
}
