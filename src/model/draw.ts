// Random draws from 32-bit words. Every stored result depends on each bit of them.

/** Four 32-bit words that select a set of hash functions. */
export type Key = Int32Array;

/** A bijection of 32-bit words. Unsalted, it has the shifts and multipliers of Chris Wellons's lowbias32. */
export function mix(word: number, salt = 0): number {
  let x = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  x = Math.imul(((x ^ (x >>> 15)) + salt) | 0, 0x846ca68b);
  return x ^ (x >>> 16);
}

/**
 * A uniform integer below `bound`. `offset` makes the signed word unsigned and adds 20 more random bits
 * below its point, so that no value is favoured by more than one part in 2^24, even among 2^28.
 */
export function draw(state: number, offset: number, bound: number): number {
  return ((mix(state) + offset) * (bound * 2 ** -32)) | 0;
}

export function offsetOf(step: number): number {
  return 2 ** 31 + (step >>> 12) * 2 ** -20;
}
