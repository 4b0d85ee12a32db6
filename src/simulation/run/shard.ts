import { MAX_SHARDS } from "../../model/call-limits.js";
import { parseInteger, refuse } from "../../request/numbers.js";

/** Share `index` of `count`, from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

export function parseShard(text: string): Shard {
  const parts =
    /^(\d+)\/(\d+)$/.exec(text.trim()) ?? refuse("--shard", text, "is not I/N; write 2/8 for the second of 8");
  const count = parseInteger("the count of --shard,", parts[2], 1, MAX_SHARDS);
  const index = Number(parts[1]);
  if (index < 1 || index > count)
    refuse("--shard", text, `does not exist; shards run from 1/${count} to ${count}/${count}`);
  return { index, count };
}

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
