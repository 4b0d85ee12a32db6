// Hashes a key to 64 bits. Saved filters depend on every step, so none may change.
import { wrongType } from "./errors.js";
import { describe, isBytes } from "./values.js";

/** Keys are equal as in a `Set`, except that byte arrays are equal when their contents are. */
export type CuckooKey = string | number | bigint | Uint8Array;

/** The two halves of the latest hash. They are left here, and not returned, so that hashing allocates nothing. */
export const halves: Int32Array = new Int32Array(2);

const eightBytes = new DataView(new ArrayBuffer(8));

// Each kind of key starts from its own state, so that 1, 1n and "1" differ. The values are arbitrary.
const INT32 = 0x243f6a88;
const FLOAT = 0x05a308d3;
const UINT64 = 0x13198a2e;
const OTHER_BIGINT = 0x03707344;
const TEXT = 0x24093822;
const BYTES = 0x299f31d0;

// The multipliers are those of MurmurHash3's finaliser.
const stir = (word: number): number => {
  const product = Math.imul(word, 0x85ebca6b);
  return product ^ (product >>> 15);
};

const fold = (low: number, high: number): number => {
  const product = Math.imul(low ^ high, 0xc2b2ae35);
  return (product << 13) | (product >>> 19);
};

/**
 * Leaves the hash of a key in `halves`. The key is cut into 32-bit words, and a state of two words takes in each by
 *
 *     high = stir(high ^ word);  low = fold(low, high)
 *
 * Both steps can be undone, so keys that differ in just one word never have the same hash. `low` keeps a trace of
 * every value of `high`, so two keys that meet in `high` by chance still differ.
 *
 * It is one function on purpose. V8 inlines only so much into a caller, and smaller parts would use that allowance up
 * before the table's reads got any.
 */
export function hashKey(key: CuckooKey, seed: number): void {
  let high = seed;
  let low = seed;
  let last = 0;
  // A bigint that is negative or over 64 bits is hashed by its digits.
  if (typeof key === "bigint" && BigInt.asUintN(64, key) !== key) {
    low ^= OTHER_BIGINT;
    key = key.toString(16);
  }
  if (typeof key === "string") {
    low ^= TEXT;
    const { length } = key;
    let at = 0;
    for (; at + 1 < length; at += 2) {
      high = stir(high ^ key.charCodeAt(at) ^ (key.charCodeAt(at + 1) << 16));
      low = fold(low, high);
    }
    // A 1 bit goes before what is left over, so that trailing zeros count.
    last = at < length ? 0x10000 | key.charCodeAt(at) : 1;
  } else if (typeof key === "number" && (key | 0) === key) {
    // −0 takes this branch too, and becomes 0.
    low ^= INT32;
    last = key | 0;
  } else if (typeof key === "number" || typeof key === "bigint") {
    // A NaN's bits vary with the platform. Those of 0 are free for it, since 0 was taken above.
    if (typeof key === "number") eightBytes.setFloat64(0, Number.isNaN(key) ? 0 : key);
    else eightBytes.setBigUint64(0, key);
    high = stir(high ^ eightBytes.getInt32(0));
    low = fold(low ^ (typeof key === "number" ? FLOAT : UINT64), high);
    last = eightBytes.getInt32(4);
  } else if (isBytes(key)) {
    low ^= BYTES;
    const { length } = key;
    let at = 0;
    for (; at + 3 < length; at += 4) {
      high = stir(high ^ key[at] ^ (key[at + 1] << 8) ^ (key[at + 2] << 16) ^ (key[at + 3] << 24));
      low = fold(low, high);
    }
    for (last = 1; at < length; at++) last = (last << 8) | key[at];
  } else throw wrongType(`a key must be a string, a number, a bigint or a Uint8Array, not ${describe(key)}`);

  // Take in the last word, and mix the two words of the state into each other.
  high = stir(high ^ last);
  low = fold(low, high);
  high = stir((high + low) | 0);
  low = stir(low ^ high);
  halves[0] = stir((high + low) | 0);
  halves[1] = low;
}
