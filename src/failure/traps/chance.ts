// The chance that one make-up of trap overflows the stash. It does not depend on the table around it. Long walks are rare
// even in a trap, so the runs that get furthest are copied, round after round, and the shares that were copied multiply.

import { Random } from "../witnesses/random.js";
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
  rough: { firstRuns: 100, runs: 60, rounds: 10 },
  close: { firstRuns: 2000, runs: 600, rounds: 30 },
};
export type TrapEffort = keyof typeof EFFORT;

/** About this share of a round's runs are copied for the next round. */
const COPIED_SHARE = 0.3;
/** An extrapolation lets the chance fall only this share as steeply as it has so far, so that it errs high. */
const TRUSTED_SLOPE = 0.75;

/** The fewest of these items that must go without a slot. Each item is the list of its candidates. */
function leftOver(items: number[][]): number {
  const holders = new Map<number, number[]>();
  const seat = (item: number[], tried: Set<number>): boolean =>
    item.some((slot) => {
      if (tried.has(slot)) return false;
      tried.add(slot);
      const holder = holders.get(slot);
      if (holder && !seat(holder, tried)) return false;
      holders.set(slot, item);
      return true;
    });
  return items.filter((item) => !seat(item, new Set())).length;
}

/**
 * Returns undefined if the confined items are counted elsewhere: by a smaller site if they leave a slot unnamed, or as a
 * witness if no strategy could place them. The few witnesses would otherwise crowd the traps out of the copied runs.
 */
function plant({ kind, confined, outsiders }: TrapMakeUp, stash: number, random: Random): Trap | undefined {
  const { pages, drawItem } = kind.draw(random);
  const buckets = Array.from({ length: confined }, drawItem);
  const oneList = (own: number[][]): number[] => ([] as number[]).concat(...own);
  const candidates = buckets.map(oneList);
  if (new Set(oneList(candidates)).size < pages.length || leftOver(candidates) > stash) return undefined;
  let n = pages.length;
  for (let count = 0; count < outsiders; count++)
    buckets.push(drawItem().map((bucket, index) => (index === 0 ? bucket : bucket.map(() => n++))));
  return { n, pages, buckets, slots: buckets.map(oneList) };
}

/** Returns 0 if no run came near to failing. `ownShare` leaves out the runs that a smaller site counts. */
export function trapChance(makeUp: TrapMakeUp, rules: TrapRules, effort: TrapEffort, random: Random): number {
  const { firstRuns, runs: laterRuns, rounds } = EFFORT[effort];
  const end = failingProgress(rules);
  // Each run has a stream of its own, so a higher kick limit meets the same runs, and not other noise.
  let streams = 0;
  const run = (trap: Trap, draws: number[]): TrapRun => runTrap(trap, rules, draws, new Random(random.key, streams++));
  let runs = Array.from({ length: firstRuns }, () => plant(makeUp, rules.stash, random))
    .filter((trap) => trap !== undefined)
    .map((trap) => run(trap, []));
  let [progress, chance] = [0, runs.length / firstRuns];
  let furthest = runs;
  const ownShare = (): number =>
    makeUp.kind.repeatsSmaller ? furthest.filter(({ usesWholeSite }) => usesWholeSite).length / furthest.length : 1;
  const history: { progress: number; chance: number }[] = [];
  // With a stash, a later insert may be sure to fail however unlikely the first was, so only the last is extrapolated.
  while (history.length < rounds || progress < end - rules.maxKicks) {
    const reached = runs.map(({ drawsAt }) => drawsAt.length).sort((a, b) => b - a);
    progress = Math.min(end, Math.max(progress + 1, reached[Math.floor(COPIED_SHARE * runs.length)] ?? 0));
    furthest = runs.filter(({ drawsAt }) => drawsAt.length >= progress);
    if (furthest.length === 0) return 0;
    chance *= furthest.length / runs.length;
    if (progress === end || chance < DEEPEST) return chance * ownShare();
    history.push({ progress, chance });
    runs = Array.from({ length: laterRuns }, (_, index): TrapRun => {
      const { trap, draws, drawsAt } = furthest[index % furthest.length];
      return run(trap, draws.slice(0, drawsAt[progress - 1]));
    });
  }
  const earlier = history[Math.floor(history.length / 4)];
  const slope = Math.log(chance / earlier.chance) / (progress - earlier.progress);
  return chance * ownShare() * Math.exp(TRUSTED_SLOPE * slope * (end - progress));
}
