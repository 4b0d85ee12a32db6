import { abridge } from "../../support/wording.js";
import type { Ledger } from "./ledger.js";
import { describeSeries } from "./series.js";
import { shardOf } from "./shard.js";

const NAMED_TRIALS = 5;

/** Describes in one line the trials that a ledger lacks, or returns undefined if it lacks none. */
export function describeMissing(ledger: Ledger, shards: number): string | undefined {
  const { passes } = ledger;
  const lackingShards = new Set<number>();
  const gaps = passes.flatMap((pass, index) =>
    pass.flatMap((account) => {
      const named: number[] = [];
      let count = 0;
      for (let trial = 0; trial < account.trials; trial++) {
        if (!account.needs(trial)) continue;
        if (++count <= NAMED_TRIALS) named.push(trial);
        lackingShards.add(shardOf(trial, index, passes.length, shards));
      }
      return count === 0 ? [] : [`${describeSeries(account.series)} (trials ${abridge(named, count)})`];
    }),
  );
  if (gaps.length === 0) return undefined;
  const names = [...lackingShards].sort((a, b) => a - b).map((index) => `${index}/${shards}`);
  const culprits = shards > 1 ? `${names.length > 1 ? "shards" : "shard"} ${abridge(names, names.length, 50)}: ` : "";
  return `trials are missing from ${culprits}${abridge(gaps, gaps.length, 2)}`;
}
