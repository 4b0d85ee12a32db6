// From the flags of a simulating command to its goals, one for each row that it will print.
import { itemsAt } from "../engine/insert-costs.js";
import type { Notify } from "../model/errors.js";
import { UsageError } from "../model/errors.js";
import { shapeOf } from "../model/geometry.js";
import { asciiOf, LONGEST_SAFE_SEED } from "../model/keys.js";
import { MAX_SLOTS } from "../model/shape.js";
import { limit } from "../theory/limit.js";
import type { StudyFlags } from "./flags.js";
import { parseGeometries } from "./grid.js";
import { MAX_ROWS, MAX_STASH, MAX_TRIALS } from "./limits.js";
import { parseFractions, parseIntegers } from "./lists.js";
import { parseFraction, parseInteger } from "./numbers.js";
import { parsePolicies } from "./policy.js";
import type { Goal, Question, Setup } from "./series.js";

export type StudyCommand = "threshold" | "sweep" | "insert-cost" | "failure";

export interface Study {
  command: StudyCommand;
  goals: Goal[];
}

type Questions = (setup: Setup) => Question[];

/** Tenths, and then hundredths for the last stretch, up to where nearly every trial still gets. */
function loadsBelowThreshold(setup: Setup, window: number): number[] {
  const threshold = limit(shapeOf(setup)).value;
  const last = Math.max(1, Math.floor(100 * (threshold - window - 1.5 / Math.sqrt(setup.n))));
  const fineFrom = 10 * Math.floor(10 * threshold - 1);
  return Array.from({ length: last }, (_, index) => index + 1)
    .filter((percent) => percent % 10 === 0 || percent > fineFrom || percent === last)
    .map((percent) => percent / 100);
}

function costQuestions(flags: StudyFlags): Questions {
  const window = parseFraction("--window", flags.window ?? "0.0025");
  const loads = flags.load === undefined ? undefined : parseFractions("--load", flags.load);
  return (setup) => {
    if (setup.strategy === "exact") {
      throw new UsageError("--strategy exact fills in bulk and has no cost for one insert; use bfs or random-walk");
    }
    return (loads ?? loadsBelowThreshold(setup, window)).map((load) => ({ kind: "cost", load, window }));
  };
}

function failureQuestions({ items, load }: StudyFlags, notify: Notify): Questions {
  if (items !== undefined && load !== undefined) throw new UsageError("--items and --load say the same; give only one");
  if (items === undefined && load === undefined) throw new UsageError("say how much must fit: give --items or --load");
  const counts = items === undefined ? undefined : parseIntegers("--items", items, 1, MAX_SLOTS + MAX_STASH, notify);
  const loads = load === undefined ? [] : parseFractions("--load", load);
  return ({ n }) =>
    [...new Set(counts ?? loads.map((each) => itemsAt(each, n)))].map((count) => ({ kind: "failure", items: count }));
}

const fillQuestions = (): Questions => () => [{ kind: "fill" }];

const COMMANDS: Record<
  StudyCommand,
  { defaults: StudyFlags; questions(flags: StudyFlags, notify: Notify): Questions }
> = {
  threshold: { defaults: {}, questions: fillQuestions },
  sweep: { defaults: { variant: "all", t: "ladder" }, questions: fillQuestions },
  "insert-cost": { defaults: { variant: "choose-k,overlap", strategy: "bfs" }, questions: costQuestions },
  failure: { defaults: {}, questions: failureQuestions },
};

export function parseSeed(given: string | undefined, notify: Notify): string {
  const seed = given ?? "1";
  if (seed === "") throw new UsageError("--seed is empty; give any text, such as 1");
  if (asciiOf(JSON.stringify(seed)).length - 2 > LONGEST_SAFE_SEED) {
    notify(
      `--seed is longer than ${LONGEST_SAFE_SEED} characters, counting up to 8 for one beyond ASCII, so seeds that differ only at the end may give the same trials; put what differs first, or use a digest`,
    );
  }
  return seed;
}

function withoutOverfull(goals: Goal[], notify: Notify): Goal[] {
  const isOverfull = (goal: Goal): boolean => goal.kind === "failure" && goal.items > goal.n + goal.stash;
  const first = goals.find(isOverfull);
  if (first?.kind !== "failure") return goals;
  const cause = `--items ${first.items} is more than ${first.n} slots and a stash of ${first.stash} can hold`;
  const kept = goals.filter((goal) => !isOverfull(goal));
  if (kept.length === 0) throw new UsageError(`${cause}; lower --items, or raise --n or --stash`);
  notify(`left out ${goals.length - kept.length} of ${goals.length} rows: ${cause}`);
  return kept;
}

export function parseStudy(command: StudyCommand, given: StudyFlags, notify: Notify): Study {
  const flags = { ...COMMANDS[command].defaults, ...given };
  const seed = parseSeed(flags.seed, notify);
  const trials = parseInteger("--trials", flags.trials ?? "20", 1, MAX_TRIALS);
  const stashes = parseIntegers("--stash", flags.stash ?? "0", 0, MAX_STASH, notify);
  const policies = parsePolicies(flags, notify);
  const questions = COMMANDS[command].questions(flags, notify);
  const goals: Goal[] = [];
  for (const geometry of parseGeometries(flags, notify)) {
    for (const policy of policies) {
      for (const stash of stashes) {
        const setup = { ...geometry, seed, ...policy, stash };
        for (const question of questions(setup)) goals.push({ ...setup, ...question, trials });
        if (goals.length <= MAX_ROWS) continue;
        throw new UsageError(`this asks for over ${MAX_ROWS} rows; narrow the grid, --stash or --load`);
      }
    }
  }
  return { command, goals: withoutOverfull(goals, notify) };
}
