import { fillingWork } from "../../engine/work.js";
import { type Notify, UsageError } from "../../model/errors.js";
import { itemsAt } from "../../model/geometry.js";
import { MAX_STASH } from "../../model/settings.js";
import { MAX_SLOTS } from "../../model/shape.js";
import type { Flags } from "../../request/flags.js";
import { parseFractions, parseIntegers } from "../../request/lists.js";
import { parseGoals } from "../../request/setups.js";
import { CountTally } from "../../run/tally.js";
import type { Study } from "../question.js";
import { COLUMNS, type FailureGoal, failureRow, trialTable } from "./rows.js";
import type { FailureSeries } from "./trial.js";

function withoutOverfull(goals: FailureGoal[], notify: Notify): FailureGoal[] {
  const fits = ({ items, n, stash }: FailureGoal): boolean => items <= n + stash;
  const first = goals.find((goal) => !fits(goal));
  if (!first) return goals;
  const cause = `--items ${first.items} is more than ${first.n} slots and a stash of ${first.stash} can hold`;
  const kept = goals.filter(fits);
  if (kept.length === 0) throw new UsageError(`${cause}; lower --items, or raise --n or --stash`);
  notify(`left out ${goals.length - kept.length} of ${goals.length} rows: ${cause}`);
  return kept;
}

function goalsOf(flags: Flags<"items" | "load">, notify: Notify): FailureGoal[] {
  const { items, load } = flags;
  if (items !== undefined && load !== undefined) throw new UsageError("--items and --load say the same; give only one");
  if (items === undefined && load === undefined) throw new UsageError("say how much must fit: give --items or --load");
  const counts = items === undefined ? undefined : parseIntegers("--items", items, 1, MAX_SLOTS + MAX_STASH, notify);
  const loads = load === undefined ? [] : parseFractions("--load", load);
  const goals = parseGoals(flags, notify, ({ n }) =>
    [...new Set(counts ?? loads.map((each) => itemsAt(each, n)))].map((count) => ({ kind: "failure", items: count })),
  );
  return withoutOverfull(goals, notify);
}

export const STUDY: Study = {
  goals: goalsOf,
  measures: {
    failure: {
      trials: new URL("./trial.js", import.meta.url),
      sharesStashes: true,
      work: (series: FailureSeries) => fillingWork(series, series.items),
      tally: (goal) => new CountTally(goal),
    },
  },
  columns: COLUMNS,
  summarize: (tallies: CountTally<FailureGoal>[]) => ({ columns: COLUMNS, rows: tallies.map(failureRow) }),
  perTrial: trialTable,
};
