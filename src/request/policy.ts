// From --strategy, --max-kicks and --max-probes to ways of inserting.
import { type Policy, STRATEGIES, type Strategy } from "../engine/strategies.js";
import type { Notify } from "../model/errors.js";
import { UsageError } from "../model/errors.js";
import { suggest } from "../model/suggest.js";
import type { StudyFlags } from "./flags.js";
import { MAX_CONFIGURATIONS, MAX_STEPS } from "./limits.js";
import { parseIntegers, splitList } from "./lists.js";
import { refuse } from "./numbers.js";

/** Without a limit, a walk that has no way out would never end. */
const DEFAULT_WALK_KICKS = 500;

function parseStrategy(text: string): Strategy {
  const spelling = text.toLowerCase().replace("_", "-");
  const strategy = STRATEGIES.find((name) => name === spelling);
  return strategy ?? refuse("--strategy", text, `is unknown; ${suggest(spelling, STRATEGIES)}`);
}

export function parsePolicies(flags: StudyFlags, notify: Notify): Policy[] {
  const limit = flags.maxKicks !== undefined ? "--max-kicks" : flags.maxProbes !== undefined ? "--max-probes" : "";
  const strategies = [...new Set(splitList(flags.strategy ?? (limit ? "bfs" : "exact")).map(parseStrategy))];
  if (limit && strategies.includes("exact")) {
    throw new UsageError(`--strategy exact never gives up, so it contradicts ${limit}; use bfs or random-walk`);
  }
  const kicks =
    flags.maxKicks === undefined ? [null] : parseIntegers("--max-kicks", flags.maxKicks, 0, MAX_STEPS, notify);
  const probes =
    flags.maxProbes === undefined ? [null] : parseIntegers("--max-probes", flags.maxProbes, 1, MAX_STEPS, notify);
  if (kicks.length * probes.length > MAX_CONFIGURATIONS) {
    throw new UsageError(`--max-kicks and --max-probes make over ${MAX_CONFIGURATIONS} pairs; give fewer`);
  }
  return strategies.flatMap((strategy) =>
    kicks.flatMap((given) => {
      const maxKicks = given ?? (strategy === "random-walk" ? DEFAULT_WALK_KICKS : null);
      return probes.map((maxProbes) => ({ strategy, maxKicks, maxProbes }));
    }),
  );
}
