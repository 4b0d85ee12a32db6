// One repeat of the estimator: small witnesses by planting, and large ones by splitting.
import type { Key } from "../../model/keys.js";
import { Planter } from "./planting.js";
import { Random } from "./random.js";
import { DEEPEST, type StashedTable } from "./range.js";
import { rateAt, type Stage, stages } from "./splitting.js";

/** Large witnesses are minor once their rate is below this share of the small ones'. Few runs are then followed further. */
export const MINOR_SHARE = 1 / 64;

/** Below this weight, a run of splitting goes on only if it wins at Russian roulette. */
export function cutoffFor(small: number): number {
  return Math.max(DEEPEST, small * MINOR_SHARE);
}

export interface Estimate {
  small: number;
  large: number;
  /**
   * This is set only if the splitting found no table that fails. If its run died out, the large part is unknown, and
   * this is the chance of the last level that it reached. If the run lost at roulette this is 0, since the winners
   * count for it.
   */
  unseen?: number;
}

/**
 * Follows a run down to `items` items, by Russian roulette: it goes on to a weight w below the cutoff with chance
 * w/cutoff, and then counts for cutoff/w times as much. That saves most of the work, and keeps the mean. `luck` is
 * uniform between 0 and 1.
 */
export function largePart(
  stageAt: (index: number) => Stage,
  items: number,
  cutoff: number,
  luck: number,
): Omit<Estimate, "small"> {
  for (let index = 0; ; index++) {
    const stage = stageAt(index);
    if (items > stage.next) {
      const large = rateAt(stage, items) * Math.max(1, cutoff / stage.weight);
      return large > 0 ? { large } : { large, unseen: Math.max(stage.weight, cutoff) };
    }
    if (rateAt(stage, stage.next) < luck * cutoff) return { large: 0, unseen: 0 };
  }
}

export class Estimator {
  private readonly planter: Planter;

  constructor(private readonly table: StashedTable) {
    this.planter = new Planter(table);
  }

  /** One run of splitting. It does not depend on the number of items, and so serves any. */
  stages(key: Key): Generator<Stage> {
    return stages(this.table, this.table.stash, this.planter.size, new Random(key, -1));
  }

  /** Gives an estimate for each number of items in `counts`. None of them depends on which others are asked for. */
  estimates(key: Key, counts: number[]): Estimate[] {
    const { n, stash } = this.table;
    const source = this.stages(key);
    const seen: Stage[] = [];
    const stageAt = (index: number): Stage => {
      seen[index] ??= source.next().value;
      return seen[index];
    };
    const luck = new Random(key, -2).fraction();
    const split = (items: number, small: number): Omit<Estimate, "small"> => {
      if (items > n + stash) return { large: 1 };
      if (items <= this.planter.size + stash + 1 || n <= this.planter.size) return { large: 0 };
      return largePart(stageAt, items, cutoffFor(small), luck);
    };
    return counts.map((items) => {
      const small = this.planter.estimate(items, stash, new Random(key, items));
      return { small, ...split(items, small) };
    });
  }
}
