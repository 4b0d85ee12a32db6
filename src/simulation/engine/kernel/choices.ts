// The random choices of a walk: one word for each kick. Stored results depend on every bit.

let counter: i32 = 0;
let salt: i32 = 0;
/** The next word is worked out a kick ahead, so that a walk does not wait for it after a mispredicted branch. */
let upcoming: i32 = 0;

/** This is `mix` of model/draw.ts. */
export function mix(word: i32, added: i32): i32 {
  let x = (word ^ (word >>> 16)) * 0x7feb352d;
  x = ((x ^ (x >>> 15)) + added) * <i32>0x846ca68b;
  return x ^ (x >>> 16);
}

export function seedChoices(word0: i32, word1: i32, word2: i32, word3: i32): void {
  counter = mix(word0, word2);
  salt = mix(word1, word3);
  nextWord();
}

export function nextWord(): i32 {
  const word = upcoming;
  counter += <i32>0x9e3779b9;
  upcoming = mix(counter, salt);
  return word;
}

export function below(word: i32, bound: i32): i32 {
  return <i32>((<u64>(<u32>word) * <u64>(<u32>bound)) >> 32);
}

/** The point that the stream has reached. */
export function choicePoint(): i32 {
  return counter;
}

/** Goes on from a point of the stream. A random word gives a point that is as good as a new stream. */
export function chooseFrom(point: i32): void {
  counter = point;
  upcoming = mix(counter, salt);
}
