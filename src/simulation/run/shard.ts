/** Shard number `index` of `count`, counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/**
 * The shard that runs a trial of the `pass`-th of `passes` configurations. Trials are dealt round like cards, trial 0
 * of every configuration first, and the deal skips a shard whenever it would start to repeat. So shares differ by at
 * most one, in all and within each configuration; the pattern repeats every `shards` trials; and raising --trials
 * moves no trial to another shard.
 */
export function shardOf(trial: number, pass: number, passes: number, shards: number): number {
  const round = trial % shards;
  return ((round * passes + pass + Math.floor((round * gcd(passes, shards)) / shards)) % shards) + 1;
}
