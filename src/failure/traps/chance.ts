// The chance that one make-up of trap overflows the stash. It does not depend on the table around it. Long walks are rare
// even in a trap, so the runs that get furthest are copied, round after round, and the shares that were copied multiply.

import type { Random } from "../witnesses/random.js";
import { DEEPEST } from "../witnesses/range.js";
import { failingProgress, runTrap, type Trap, type TrapRules, type TrapRun } from "./run.js";
import type { SiteKind } from "./sites.js";

/** A site with `confined` items that cannot leave it, and `outsiders` that have their first bucket in it and the others empty. */
export interface TrapMakeUp {
  kind: SiteKind;
  confined: number;
  outsiders: number;
}

/** The runs in the first round and in each later one, and the rounds after which the rest of the walk is extrapolated. */
const EFFORT = {
  rough: { firstRuns: 100, runs: 60, rounds: 4 },
  close: { firstRuns: 2000, runs: 600, rounds: 30 },
};
export type TrapEffort = keyof typeof EFFORT;

/** About this share of a round's runs are copied for the next round. */
const COPIED_SHARE = 0.3;
/** An extrapolation lets the chance fall only this share as steeply as it has so far, so that it errs high. */
const TRUSTED_SLOPE = 0.75;

/** Returns undefined if the confined items leave a slot of the site unnamed, since a smaller site then counts them. */
function plant({ kind, confined, outsiders }: TrapMakeUp, random: Random): Trap | undefined {
  const { pages, drawItem } = kind.draw(random);
  const buckets = Array.from({ length: confined }, drawItem);
  const oneList = (own: number[][]): number[] => ([] as number[]).concat(...own);
  if (new Set(oneList(buckets.map(oneList))).size < pages.length) return undefined;
  let n = pages.length;
  for (let count = 0; count < outsiders; count++)
    buckets.push(drawItem().map((bucket, index) => (index === 0 ? bucket : bucket.map(() => n++))));
  random.shuffle(buckets);
  return { n, pages, buckets, slots: buckets.map(oneList) };
}

/** Returns 0 if no run came near to failing. */
export function trapChance(makeUp: TrapMakeUp, rules: TrapRules, effort: TrapEffort, random: Random): number {
  const { firstRuns, runs: laterRuns, rounds } = EFFORT[effort];
  const end = failingProgress(rules);
  let runs = Array.from({ length: firstRuns }, () => plant(makeUp, random))
    .filter((trap) => trap !== undefined)
    .map((trap) => runTrap(trap, rules, [], random));
  let [progress, chance] = [0, runs.length / firstRuns];
  const history: { progress: number; chance: number }[] = [];
  // With a stash, a later insert may be sure to fail however unlikely the first was, so only the last is extrapolated.
  while (history.length < rounds || progress < end - rules.maxKicks) {
    const reached = runs.map(({ drawsAt }) => drawsAt.length).sort((a, b) => b - a);
    progress = Math.min(end, Math.max(progress + 1, reached[Math.floor(COPIED_SHARE * runs.length)] ?? 0));
    const furthest = runs.filter(({ drawsAt }) => drawsAt.length >= progress);
    if (furthest.length === 0) return 0;
    chance *= furthest.length / runs.length;
    if (progress === end || chance < DEEPEST) return chance;
    history.push({ progress, chance });
    runs = Array.from({ length: laterRuns }, (_, index): TrapRun => {
      const { trap, draws, drawsAt } = furthest[index % furthest.length];
      return runTrap(trap, rules, draws.slice(0, drawsAt[progress - 1]), random);
    });
  }
  const earlier = history[Math.floor(history.length / 4)];
  const slope = Math.log(chance / earlier.chance) / (progress - earlier.progress);
  return chance * Math.exp(TRUSTED_SLOPE * slope * (end - progress));
}
