// Turns a cell of a user's file into a bucket or a slot. A 64-bit hash is read exactly, which a double could not do.
import { Complaint } from "../../../results/read/cells.js";
import type { Reduction } from "./reductions.js";

/** A double holds any whole number of this many digits exactly. */
const SAFE_DIGITS = 15;
/**
 * R writes 100000 as 1e+05. A number with fewer decimals than `digits` is taken to be exact, if it is `below` the size
 * at which spreadsheets round.
 */
const ROUND_NUMBER = { digits: 2, below: 1e11 };

/** Whether the cell was meant as a number. A malformed one is then refused, and not mistaken for a title. */
export function isNumeric(cell = ""): boolean {
  return /^[-−+]?(0x[\da-f]*|[\d.,' ’]*\d[\d.,]*(e[-+]?\d+)?)$/i.test(cell.trim());
}

/** Under --hex, this spells a cell so that the rest of the reader takes it for hexadecimal. */
export function withHexPrefix(cell: string): string {
  return cell.replace(/^\s*(-?)([\da-f]+)\s*$/i, "$10x$2");
}

/** Whether the cell is a number, with or without --hex. It must have a digit, so that a word such as "face" is none. */
export function mayBeNumber(cell = ""): boolean {
  return /\d/.test(cell) && isNumeric(withHexPrefix(cell));
}

/** The fast path, which returns NaN unless the cell is a few plain digits, as nearly all are. */
function shortNumber(cell: string): number {
  let value = cell.length > 0 && cell.length <= SAFE_DIGITS ? 0 : NaN;
  for (let index = 0; index < cell.length; index++) {
    const digit = cell.charCodeAt(index) - 48;
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
  }
  return value;
}

/** 6.8e+01 is exact, since its digits reach the units and a double holds it. 1.23E+18 has lost some. */
function scientificNumber(mantissa: string, exponent: string): bigint | Complaint {
  const value = Number(`${mantissa.replace(",", ".")}e${exponent}`);
  const decimals = mantissa.split(/[.,]/)[1]?.length ?? 0;
  const isRound = decimals < ROUND_NUMBER.digits && value < ROUND_NUMBER.below;
  if (Number.isSafeInteger(value) && (decimals >= Number(exponent) || isRound)) return BigInt(value);
  return new Complaint(
    value % 1 > 0
      ? "is a fraction; write a whole number, in decimal or as 0x…"
      : "has been rounded, as a spreadsheet does to long numbers; give the file that your program wrote, with every digit",
  );
}

function magnitudeOf(text: string): bigint | Complaint {
  if (/^(\d+|0x[\da-f]+)$/i.test(text)) return BigInt(text);
  // A spreadsheet may group a whole number or give it empty decimals; 1.000 could be either, and is refused.
  if (/^\d{1,3}([\s'’]\d{3})+$|^\d{1,3}(,\d{3}){2,}$/.test(text)) return BigInt(text.replace(/\D/g, ""));
  if (/^\d{1,15}[.,](0{1,2}|0{4,})$/.test(text)) return BigInt(text.replace(/[.,].*/, ""));
  if (text === "") return new Complaint("is empty; fill it in, or remove the row");
  // Programs write one digit before the exponent, so 12e5 is far likelier to be hexadecimal.
  const scientific = /^(\d|\d+[.,]\d*|\d+(?=e[-+]))e([-+]?\d+)$/i.exec(text);
  if (scientific) return scientificNumber(scientific[1], scientific[2]);
  if (/^\d{1,3}[.,]\d{3}$/.test(text))
    return new Complaint("is a fraction, or has grouped digits; write plain whole numbers");
  if (/^[\da-f]+$/i.test(text))
    return new Complaint("is not a decimal number; if the numbers are hexadecimal, add --hex");
  if (/^\d*[.,]\d+$/.test(text)) return new Complaint("is a fraction; write a whole number, in decimal or as 0x…");
  return new Complaint("is not a number; write a whole number, or give a row's pattern with --match");
}

export function exactNumber(cell: string): bigint | Complaint {
  const [, sign, digits] = /^([-−+](?=\d))?(.*)$/s.exec(cell.trim()) as string[];
  const magnitude = magnitudeOf(digits);
  return typeof magnitude === "bigint" && sign && sign !== "+" ? -magnitude : magnitude;
}

export const SIGNED_REMAINDER =
  "% keeps the sign of a negative number in C, Java and JavaScript, so write ((x % buckets) + buckets) % buckets";

export function pastTheLast(noun: string, count: number): Complaint {
  return new Complaint(
    `is past the last ${noun}, ${count - 1}; check --n and --k, or turn raw hashes into ${noun}s with --reduce`,
  );
}

/** Reads the numbers of `count` buckets or slots. It accepts `count` itself, since a file may count from 1. */
export class NumberReader {
  /** The OR of all raw hashes so far, which shows how wide they are. It is kept only for a reduction by high bits. */
  private widest = 0n;

  constructor(
    private readonly count: number,
    private readonly noun: string,
    private readonly reduce: Reduction | undefined,
  ) {}

  get hashBits(): number {
    return this.widest.toString(2).length;
  }

  read(cell: string): number | Complaint {
    const { count, reduce } = this;
    const short = shortNumber(cell);
    if (reduce === "mod" ? short >= 0 : reduce === undefined && short < count) return short % count;
    const value = exactNumber(cell);
    if (value instanceof Complaint) return value;
    const held = value < 0n ? ~value << 1n : value;
    if (held >> 64n > 0n) return new Complaint("has over 64 bits; give at most 64");
    if (reduce) return this.reduced(value, held, reduce);
    if (value < 0n) return this.negative(value);
    return value <= count ? Number(value) : pastTheLast(this.noun, count);
  }

  private negative(value: bigint): Complaint {
    const ofHashes = `turn signed hashes into ${this.noun}s with --reduce`;
    if (value <= -this.count) return new Complaint(`is negative; ${ofHashes}`);
    return new Complaint(`is negative, which is likely a bug, a signed remainder: ${SIGNED_REMAINDER}`);
  }

  /**
   * A negative hash has the remainder that Java's floorMod gives, and its high bits are those of its two's complement.
   */
  private reduced(value: bigint, held: bigint, reduce: Reduction): number | Complaint {
    const count = BigInt(this.count);
    if (reduce === "mod") return Number(((value % count) + count) % count);
    const bits = reduce === "high32" ? 32 : 64;
    if (held >> BigInt(bits) > 0n) return new Complaint("has over 32 bits; use --reduce high64 or mod");
    this.widest |= held;
    return Number((BigInt.asUintN(bits, value) * count) >> BigInt(bits));
  }
}
