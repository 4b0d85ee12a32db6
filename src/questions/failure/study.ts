import { METHODS, methodNamed, runFallbacks, trialsAsked } from "../../failure/methods/choose.js";
import { goalOf, type RateGoal } from "../../failure/methods/method.js";
import type { MethodName } from "../../failure/methods/names.js";
import { METHOD_NAMES, METHOD_WORDS } from "../../failure/methods/names.js";
import { itemsAt } from "../../model/geometry.js";
import { MAX_STASH, type Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import type { Flags } from "../../request/flags.js";
import { parseCalculatedGeometries } from "../../request/grid.js";
import { parseFractions, parseIntegers } from "../../request/lists.js";
import { noteDefaultVariant, parseGoals } from "../../request/setups.js";
import { parseChoices } from "../../request/values.js";
import { decimals } from "../../results/rows/cells.js";
import type { Runner } from "../../simulation/run/runner.js";
import { type Notify, UsageError } from "../../support/errors.js";
import type { Study } from "../question.js";
import { COLUMNS, failureSummary, keyCells, trialTable } from "./rows.js";
import { tablesAtLoads } from "./tables.js";

function withoutOverfull(goals: RateGoal[], notify: Notify): RateGoal[] {
  const fits = ({ items, n, stash }: RateGoal): boolean => items <= n + stash;
  const first = goals.find((goal) => !fits(goal));
  if (!first) return goals;
  const cause = `--items ${first.items} is more than ${first.n} slots and a stash of ${first.stash} can hold`;
  const fitting = goals.filter(fits);
  if (fitting.length === 0) throw new UsageError(`${cause}; lower --items, or raise --n or --stash`);
  notify(`left out ${goals.length - fitting.length} of ${goals.length} rows: ${cause}`);
  return fitting;
}

/** Each method may be given by its name, or by the word that a terminal has for it. */
function parseMethods(text: string = METHOD_NAMES[0]): MethodName[] {
  const typed = parseChoices("--method", text, [...METHOD_NAMES, ...Object.values(METHOD_WORDS)]);
  return [
    ...new Set(typed.map((each) => METHOD_NAMES.find((name) => METHOD_WORDS[name] === each) ?? (each as MethodName))),
  ];
}

function goalsOf(flags: Flags<"items" | "load" | "method">, notify: Notify): RateGoal[] {
  const { items, load } = flags;
  const setsSize = items !== undefined && load !== undefined;
  if (setsSize && flags.n) throw new UsageError("any two of --items, --load and --n give the third; drop one");
  if (items === undefined && load === undefined) throw new UsageError("say how much must fit: give --items or --load");
  const counts =
    items === undefined ? undefined : parseIntegers("--items", items, 1, MAX_CALCULATED_SLOTS + MAX_STASH, notify);
  const loads = load === undefined ? [] : parseFractions("--load", load);
  const names = parseMethods(flags.method);
  const readings = ({ items: own, ...setup }: Setup & { items?: number }): { goal: RateGoal }[] => {
    const asked = new Map<number, number | undefined>((own ? [own] : counts)?.map((count) => [count, undefined]));
    for (const each of own ? [] : loads)
      if (!asked.has(itemsAt(each, setup.n))) asked.set(itemsAt(each, setup.n), each);
    return [...asked].flatMap(([count, share]) => {
      const table = { ...setup, items: count };
      const shown = share !== undefined && share !== decimals(count / setup.n) && { shown: { load: share } };
      const chosen = new Map(names.map((name) => [methodNamed(name, table, notify), name]));
      return [...chosen].map(([method, name]) => ({
        goal: goalOf(method, { ...table, ...shown }, trialsAsked(method, name, table, flags.trials)),
      }));
    });
  };
  noteDefaultVariant(flags, notify);
  const parseTables = setsSize ? () => tablesAtLoads(flags, counts ?? [], loads, notify) : parseCalculatedGeometries;
  const goals = parseGoals(flags, notify, readings, parseTables).map(({ goal }) => goal);
  return withoutOverfull(goals, notify);
}

async function prepare(goals: RateGoal[], runner: Runner): Promise<void> {
  for (const method of METHODS)
    await method.prepare?.(
      goals.filter(({ kind }) => kind === method.kind),
      runner,
    );
}

export const STUDY: Study = {
  goals: goalsOf,
  measures: Object.fromEntries(METHODS.map((method) => [method.kind, method])),
  columns: COLUMNS,
  keysOf: keyCells,
  prepare,
  refine: runFallbacks,
  summarize: failureSummary,
  perTrial: trialTable,
};
