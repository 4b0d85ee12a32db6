// The flags that say who does the work: --jobs and --shard.
import { MAX_JOBS, MAX_SHARDS } from "../model/call-limits.js";
import type { Shard } from "../simulation/run/shard.js";
import { parseInteger, refuse } from "./numbers.js";

export function parseJobs(text: string | undefined): number | undefined {
  return text === undefined ? undefined : parseInteger("--jobs", text, 1, MAX_JOBS);
}

export function parseShard(text: string): Shard {
  const parts =
    /^(\d+)\/(\d+)$/.exec(text.trim()) ?? refuse("--shard", text, "is not I/N; write 2/8 for the second of 8");
  const count = parseInteger("the count of --shard,", parts[2], 1, MAX_SHARDS);
  const index = Number(parts[1]);
  if (index < 1 || index > count)
    refuse("--shard", text, `does not exist; shards run from 1/${count} to ${count}/${count}`);
  return { index, count };
}
