// Ordinary keys that weak hashes spread badly. Each function gives distinct keys for the numbers below 2^22.
// This is JavaScript with no imports, so that a browser can load it too.
const unit = String.fromCharCode;

export const AWKWARD_KEYS = {
  "counting integers": (index) => index,
  "negative multiples of 256": (index) => -256 * index,
  "multiples of 2^32": (index) => index * 2 ** 32,
  timestamps: (index) => 1.7e12 + 1000 * index,
  tenths: (index) => index / 10,
  "binary fractions": (index) => (2 * index + 1) / 1024,
  "64-bit bigints": (index) => BigInt(index) << 40n,
  "long and negative bigints": (index) => BigInt(index % 2 ? index : -index) << 70n,
  "decimal strings": (index) => `${index}`,
  "URLs with a shared start": (index) => `https://www.example.com/catalogue/garden/birds/feeders?page=${index}`,
  "two-character strings": (index) => unit(index % 2048, index >> 11),
  "Chinese text": (index) => unit(0x4e00 + (index & 255), 0x4e00 + ((index >> 8) & 255), 0x4e00 + (index >> 16)),
  emoji: (index) => String.fromCodePoint(...[0, 8, 16].map((bit) => 0x1f400 + ((index >> bit) & 255))),
  "bytes that differ a word apart": (index) => Uint8Array.of(0, 0, 0, index, 0, 0, 0, index >> 8, 0, index >> 16),
};

/** Some of every kind, with the odd ones out. */
export function mixedKeys(each, from = 0) {
  const odd = from ? [] : [Number.NaN, Infinity, -Infinity, "", "\ud800", new Uint8Array(0), 2n ** 64n - 1n, -1n];
  const kinds = Object.values(AWKWARD_KEYS);
  return [...odd, ...kinds.flatMap((keyOf) => Array.from({ length: each }, (_, index) => keyOf(from + index + 1)))];
}
