// Every way of inserting items, declared once. docs/method.md defines them. This file loads for --help.

export interface StrategyTraits {
  /** The constant by which the kernel knows its inserts. `exact` has none, as it fills in bulk. */
  kernelRule: string | null;
  /** It kicks one item at a time, and so needs a kick limit to be sure to end. */
  isWalk: boolean;
  /** It can circle for ever beside a vacancy, so that not even a trial's last failure can be cut short. */
  mayCircle: boolean;
  /** The chance that it gives up can be measured on a table that has not failed. */
  hasHazard: boolean;
  /** The first journal version that has it. */
  since: number;
}

export const STRATEGIES = {
  exact: { kernelRule: null, isWalk: false, mayCircle: false, hasHazard: false, since: 1 },
  bfs: { kernelRule: "BREADTH_FIRST", isWalk: false, mayCircle: false, hasHazard: true, since: 1 },
  "random-walk": { kernelRule: "RANDOM_WALK", isWalk: true, mayCircle: false, hasHazard: true, since: 1 },
  "round-robin": { kernelRule: "ROUND_ROBIN", isWalk: true, mayCircle: true, hasHazard: false, since: 2 },
  "next-bucket": { kernelRule: "NEXT_BUCKET", isWalk: true, mayCircle: true, hasHazard: true, since: 2 },
  "uniform-walk": { kernelRule: "UNIFORM_WALK", isWalk: true, mayCircle: false, hasHazard: true, since: 3 },
  "blind-walk": { kernelRule: "BLIND_WALK", isWalk: true, mayCircle: false, hasHazard: false, since: 4 },
} as const satisfies Record<string, StrategyTraits>;

export type Strategy = keyof typeof STRATEGIES;

export const STRATEGY_NAMES = Object.keys(STRATEGIES) as readonly Strategy[];

export function isWalk(strategy: Strategy): boolean {
  return STRATEGIES[strategy].isWalk;
}

/** If not, the table takes every item that can be placed, as theory assumes. Null is no limit. */
export function canGiveUp({ maxKicks, maxProbes }: { maxKicks: number | null; maxProbes: number | null }): boolean {
  return maxKicks !== null || maxProbes !== null;
}
