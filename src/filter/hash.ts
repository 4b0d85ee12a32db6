// From a key to 64 bits. Saved filters depend on every step, so none may change.
import { describe, isBytes } from "./values.js";

/** Keys are equal as in a `Set`, except that byte arrays are equal when their contents are. */
export type CuckooKey = string | number | bigint | Uint8Array;

/** The two halves of the latest hash. They are left here, and not returned, so that hashing allocates nothing. */
export const halves = new Int32Array(2);

const eightBytes = new DataView(new ArrayBuffer(8));

// Each kind of key starts from its own state, so that 1, 1n and "1" differ. The values are arbitrary.
const INT32 = 0x243f6a88;
const FLOAT = 0x05a308d3;
const UINT64 = 0x13198a2e;
const OTHER_BIGINT = 0x03707344;
const TEXT = 0x24093822;
const BYTES = 0x299f31d0;

// The state is two words, `high` and `low`. It takes in a word of the key by
//     high = stir(high ^ word);  low = fold(low, high);  high += low
// Each step can be undone, so keys that differ in just one word never have the same hash.
// The two multipliers are those of MurmurHash3's finaliser.

function stir(word: number): number {
  const product = Math.imul(word, 0x85ebca6b);
  return product ^ (product >>> 15);
}

function fold(low: number, high: number): number {
  const product = Math.imul(low ^ high, 0xc2b2ae35);
  return (product << 13) | (product >>> 19);
}

/** Takes in the last word, and mixes on until each bit of it affects every bit of the hash. */
function finish(high: number, low: number, word: number): void {
  high = stir(high ^ word);
  low = fold(low, high);
  high = stir(high + low);
  low = stir(low ^ high);
  high = stir(high + low);
  halves[0] = high;
  halves[1] = stir(low ^ high);
}

function hashEightBytes(seed: number, kind: number): void {
  const high = stir(seed ^ eightBytes.getInt32(0));
  const low = fold(seed ^ kind, high);
  finish((high + low) | 0, low, eightBytes.getInt32(4));
}

/** Two UTF-16 code units make a word. A 1 bit goes before what is left over, so that trailing zeros count. */
function hashText(text: string, seed: number, kind: number): void {
  const { length } = text;
  let high = seed;
  let low = seed ^ kind;
  let index = 0;
  for (; index + 1 < length; index += 2) {
    high = stir(high ^ text.charCodeAt(index) ^ (text.charCodeAt(index + 1) << 16));
    low = fold(low, high);
    high = (high + low) | 0;
  }
  finish(high, low, index < length ? 0x10000 | text.charCodeAt(index) : 1);
}

function hashBytes(bytes: Uint8Array, seed: number): void {
  const { length } = bytes;
  let high = seed;
  let low = seed ^ BYTES;
  let index = 0;
  for (; index + 3 < length; index += 4) {
    high = stir(high ^ bytes[index] ^ (bytes[index + 1] << 8) ^ (bytes[index + 2] << 16) ^ (bytes[index + 3] << 24));
    low = fold(low, high);
    high = (high + low) | 0;
  }
  let rest = 1;
  for (; index < length; index++) rest = (rest << 8) | bytes[index];
  finish(high, low, rest);
}

/** Leaves the hash of a key in `halves`. */
export function hashKey(key: CuckooKey, seed: number): void {
  if (typeof key === "string") hashText(key, seed, TEXT);
  // −0 passes this test too, and becomes 0.
  else if (typeof key === "number" && (key | 0) === key) finish(seed, seed ^ INT32, key);
  else hashRarerKey(key, seed);
}

/** Apart from `hashKey` to keep that small enough for the engine to inline. */
function hashRarerKey(key: unknown, seed: number): void {
  if (typeof key === "number") {
    // A NaN's bits vary with the platform and its origin. Those of 0 are free for it, as 0 is hashed as an integer.
    eightBytes.setFloat64(0, Number.isNaN(key) ? 0 : key);
    hashEightBytes(seed, FLOAT);
  } else if (typeof key === "bigint") {
    eightBytes.setBigUint64(0, key);
    if (BigInt.asUintN(64, key) === key) hashEightBytes(seed, UINT64);
    else hashText(key.toString(16), seed, OTHER_BIGINT);
  } else if (isBytes(key)) hashBytes(key, seed);
  else throw new TypeError(`a key must be a string, a number, a bigint or a Uint8Array, not ${describe(key)}`);
}
