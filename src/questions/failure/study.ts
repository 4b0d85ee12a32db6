import { whyNoHazard } from "../../hazard/scope.js";
import { type Notify, UsageError } from "../../model/errors.js";
import { isGraph, itemsAt } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_STASH } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { canSplit, LARGEST_SPLIT } from "../../rare/range.js";
import { checkCountable } from "../../request/churn.js";
import type { Flags } from "../../request/flags.js";
import { checkSimulable, parseCalculatedGeometries } from "../../request/grid.js";
import { parseFractions, parseIntegers } from "../../request/lists.js";
import { noteDefaultVariant, parseGoals } from "../../request/setups.js";
import { parseChoices } from "../../request/values.js";
import { decimals } from "../../table/cells.js";
import { holds, whyNot } from "../../theory/scope.js";
import type { Study } from "../question.js";
import { whyNoProof } from "./bounds.js";
import { METHODS, type RowMethod } from "./method-names.js";
import { goalOf, type Kind, MEASURES, prepareRates } from "./methods.js";
import { COLUMNS, failureSummary, keyCells, trialTable } from "./rows.js";
import type { FailureGoal } from "./trial.js";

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

/** `gap` is what keeps planting, the splitting and the formula from answering by themselves. */
function hazardKind(method: RowMethod, gap: string, setup: Setup): Kind {
  const noHazard = whyNoHazard(setup);
  if (method === "rare" && !noHazard) return "hazard";
  const fix = noHazard ? "count with --method trials, or drop that" : "use --method rare";
  const either = method === "formula" && noHazard ? `, and rare does not cover ${noHazard}` : "";
  throw new UsageError(`--method ${method} does not cover ${method === "rare" ? noHazard : gap}${either}; ${fix}`);
}

function kindOf(method: RowMethod, setup: Setup, notify: Notify): Kind {
  if (method === "bound") return method;
  if (method === "trials") {
    checkSimulable(setup, `use --method ${holds("estimate", setup) ? "formula" : "rare"}, or lower --n`);
    return "failure";
  }
  const gap = whyNot("estimate", setup);
  if (gap) return hazardKind(method, gap, setup);
  if (method === "rare" && canSplit(setup)) return method;
  if (!isGraph(setup)) return "formula";
  const cause =
    method === "rare"
      ? `--method rare covers d=2 with k=1 only up to ${LARGEST_SPLIT} slots, and with no churn`
      : "--method formula does not cover d=2 with k=1";
  if (whyNoProof(setup)) {
    const other = canSplit(setup) ? "rare" : "trials";
    throw new UsageError(`${cause}; use --method ${other}, or --method bound with --variant disjoint`);
  }
  notify(`${cause}, so ${method === "rare" ? "other" : "such"} tables get the bound alone`);
  return "bound";
}

function fixForChurn(setup: Setup): string {
  const gap = whyNot("estimate", setup) && whyNoHazard(setup);
  return gap ? `lower --churn, since --method rare does not cover ${gap}` : "use --method rare, or lower --churn";
}

function goalsOf(flags: Flags<"items" | "load" | "method">, notify: Notify): FailureGoal[] {
  const { items, load } = flags;
  if (items !== undefined && load !== undefined) throw new UsageError("--items and --load say the same; give only one");
  if (items === undefined && load === undefined) throw new UsageError("say how much must fit: give --items or --load");
  const counts =
    items === undefined ? undefined : parseIntegers("--items", items, 1, MAX_CALCULATED_SLOTS + MAX_STASH, notify);
  const loads = load === undefined ? [] : parseFractions("--load", load);
  const methods = parseChoices("--method", flags.method ?? METHODS[0], METHODS);
  const readings = (setup: Setup): { kind: Kind; items: number }[] => {
    const asked = new Map<number, number | undefined>(counts?.map((count) => [count, undefined]));
    for (const each of loads) if (!asked.has(itemsAt(each, setup.n))) asked.set(itemsAt(each, setup.n), each);
    const kinds = [...new Set(methods.map((method) => kindOf(method, setup, notify)))];
    return [...asked].flatMap(([count, share]) => {
      if (kinds.includes("failure")) checkCountable({ ...setup, items: count }, fixForChurn(setup));
      const shown = share !== undefined && share !== decimals(count / setup.n) && { shown: { load: share } };
      return kinds.map((kind) => ({ kind, items: count, ...shown }));
    });
  };
  noteDefaultVariant(flags, notify);
  const goals = parseGoals(flags, notify, readings, parseCalculatedGeometries);
  return withoutOverfull(
    goals.map((goal) => goalOf(goal, goal.kind, goal.trials)),
    notify,
  );
}

export const STUDY: Study = {
  goals: goalsOf,
  measures: MEASURES,
  columns: COLUMNS,
  keysOf: keyCells,
  prepare: prepareRates,
  summarize: failureSummary,
  perTrial: trialTable,
};
