// Every way of inserting items, declared once. docs/method.md defines them. No other code compares a strategy's name:
// it asks for a trait, so that a new strategy must answer every question. This file loads for --help.
import type { ModuleName } from "./module-names.js";
import { bfs } from "./rules/bfs.js";
import { blindWalk } from "./rules/blind-walk.js";
import { emptierBucket } from "./rules/emptier-bucket.js";
import { labels } from "./rules/labels.js";
import { nextBucket } from "./rules/next-bucket.js";
import { randomWalk } from "./rules/random-walk.js";
import { roundRobin } from "./rules/round-robin.js";
import { uniformWalk } from "./rules/uniform-walk.js";
import type { StrategyFunction } from "./scheme.js";

/** A step that looks at one slot is blind: it evicts from that slot even if another candidate is vacant. */
export type ProbedSlots = "slot" | "bucket" | "all";

/** What the estimators must know about the ways in which an insert gives up. A wrong entry makes their rates unsafe. */
export interface EstimateTraits {
  /** The hazard can be measured if buckets have at least this many slots, or never if this is null. */
  hazardFromK: number | null;
  /** With d=2, the walk can go round the same slots of two full buckets for ever. */
  circlesInTwoBuckets: boolean;
  /** An evicted item may evict again from the full bucket that it has just left, so a long walk needs few items. */
  turnsBack: boolean;
  /** The most candidates that the first step of an insert looks at, and that each step after a kick does. */
  looks: [first: ProbedSlots, later: ProbedSlots];
}

export interface StrategyTraits {
  /**
   * A `bulk` strategy has no single inserts. A `search` finds a shortest chain of evictions before it moves anything. A
   * `walk` evicts one item at a time, and so needs a kick limit to be sure to end.
   */
  kind: "bulk" | "search" | "walk";
  /** The definition of an insert, or null for a bulk strategy and for a module, whose rule is loaded when it runs. */
  rule: StrategyFunction | null;
  /** The constant by which the kernel knows its fast copy of the rule, or null if it has none. */
  kernelRule: string | null;
  /** A failing insert uses all its kicks, since the walk can circle beside a vacancy, or the kernel does not cut it short. */
  mayCircle: boolean;
  /** Whether an insert fails can depend on the order of the slots in a bucket. */
  followsSlotOrder: boolean;
  /** With null, the strategy's failure rates are only counted. */
  estimates: EstimateTraits | null;
  /** The first journal version that has the strategy. */
  since: number;
}

export const STRATEGIES = {
  exact: {
    kind: "bulk",
    rule: null,
    kernelRule: null,
    mayCircle: false,
    followsSlotOrder: false,
    estimates: { hazardFromK: null, circlesInTwoBuckets: false, turnsBack: false, looks: ["all", "all"] },
    since: 1,
  },
  bfs: {
    kind: "search",
    rule: bfs,
    kernelRule: "BREADTH_FIRST",
    mayCircle: false,
    followsSlotOrder: false,
    estimates: { hazardFromK: 1, circlesInTwoBuckets: false, turnsBack: false, looks: ["all", "all"] },
    since: 1,
  },
  "random-walk": {
    kind: "walk",
    rule: randomWalk,
    kernelRule: "RANDOM_WALK",
    mayCircle: false,
    followsSlotOrder: false,
    estimates: { hazardFromK: 1, circlesInTwoBuckets: false, turnsBack: false, looks: ["all", "all"] },
    since: 1,
  },
  "round-robin": {
    kind: "walk",
    rule: roundRobin,
    kernelRule: "ROUND_ROBIN",
    mayCircle: true,
    followsSlotOrder: true,
    estimates: { hazardFromK: null, circlesInTwoBuckets: true, turnsBack: false, looks: ["all", "bucket"] },
    since: 2,
  },
  "next-bucket": {
    kind: "walk",
    rule: nextBucket,
    kernelRule: "NEXT_BUCKET",
    mayCircle: true,
    followsSlotOrder: false,
    // With k=1 the walk makes no random choice, and so cannot be split.
    estimates: { hazardFromK: 2, circlesInTwoBuckets: false, turnsBack: false, looks: ["bucket", "bucket"] },
    since: 2,
  },
  "uniform-walk": {
    kind: "walk",
    rule: uniformWalk,
    kernelRule: "UNIFORM_WALK",
    mayCircle: false,
    followsSlotOrder: false,
    estimates: { hazardFromK: 1, circlesInTwoBuckets: false, turnsBack: true, looks: ["all", "all"] },
    since: 3,
  },
  "blind-walk": {
    kind: "walk",
    rule: blindWalk,
    kernelRule: "BLIND_WALK",
    mayCircle: false,
    followsSlotOrder: false,
    estimates: { hazardFromK: null, circlesInTwoBuckets: false, turnsBack: true, looks: ["slot", "slot"] },
    since: 4,
  },
  labels: {
    kind: "walk",
    rule: labels,
    kernelRule: "LABEL_WALK",
    mayCircle: true,
    followsSlotOrder: true,
    estimates: { hazardFromK: null, circlesInTwoBuckets: false, turnsBack: true, looks: ["all", "all"] },
    since: 5,
  },
  "emptier-bucket": {
    kind: "walk",
    rule: emptierBucket,
    kernelRule: null,
    mayCircle: true,
    followsSlotOrder: false,
    estimates: null,
    since: 5,
  },
} as const satisfies Record<string, StrategyTraits>;

export type BuiltInStrategy = keyof typeof STRATEGIES;
export type Strategy = BuiltInStrategy | ModuleName;

export const STRATEGY_NAMES = Object.keys(STRATEGIES) as readonly BuiltInStrategy[];

/** Nothing is known of a user's own rule, so it is limited as a walk is, and its rates are only counted. */
const MODULE_TRAITS: StrategyTraits = {
  kind: "walk",
  rule: null,
  kernelRule: null,
  mayCircle: true,
  followsSlotOrder: true,
  estimates: null,
  since: 5,
};

export function strategyTraits(strategy: Strategy): StrategyTraits {
  return STRATEGIES[strategy as BuiltInStrategy] ?? MODULE_TRAITS;
}

export function isWalk(strategy: Strategy): boolean {
  return strategyTraits(strategy).kind === "walk";
}

export function isSearch(strategy: Strategy): boolean {
  return strategyTraits(strategy).kind === "search";
}

export function fillsInBulk(strategy: Strategy): boolean {
  return strategyTraits(strategy).kind === "bulk";
}

/** The strategy itself, or for a bulk one the search that stores the same items one at a time. */
export function withSingleInserts(strategy: Strategy): Strategy {
  return fillsInBulk(strategy) ? "bfs" : strategy;
}

/** Callers must first have refused the strategies that are only counted. */
export function estimateTraits(strategy: Strategy): EstimateTraits {
  const { estimates } = strategyTraits(strategy);
  if (!estimates) throw new Error(`the rates of ${strategy} can only be counted`);
  return estimates;
}

/**
 * The kicks that a walk's probe limit allows, if each step takes as many probes as it can. A fraction means that the
 * limit falls within a step.
 */
export function kicksWithinProbes(table: {
  d: number;
  k: number;
  strategy: Strategy;
  maxProbes: number | null;
}): number {
  const { d, k, strategy, maxProbes } = table;
  const [first, later] = estimateTraits(strategy).looks.map((look) => ({ slot: 1, bucket: k, all: d * k })[look]);
  return ((maxProbes ?? Infinity) - first) / later;
}

/** Whether an insert has a limit. With none, a table takes every item that can be placed, as theory assumes. */
export function canGiveUp({ maxKicks, maxProbes }: { maxKicks: number | null; maxProbes: number | null }): boolean {
  return maxKicks !== null || maxProbes !== null;
}

export function isBlind(strategy: Strategy): boolean {
  return estimateTraits(strategy).looks.includes("slot");
}
