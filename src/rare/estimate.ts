// One repeat of the estimator: small witnesses by planting, and large ones by splitting.
import type { Key } from "../model/keys.js";
import { Planter } from "./planting.js";
import { Random } from "./random.js";
import { DEEPEST, isScaled, itemsInStandIn, type StashedTable, standInFor } from "./scaling.js";
import { rateAt, type Stage, stages } from "./splitting.js";

/** The splitting thins out once its part is below this share of the other. */
export const MINOR_SHARE = 1 / 64;

export interface Estimate {
  small: number;
  large: number;
}

export class Estimator {
  private readonly planter: Planter;
  private readonly standIn: StashedTable;

  constructor(private readonly table: StashedTable) {
    this.planter = new Planter(table);
    this.standIn = standInFor(table);
  }

  small(key: Key, items: number): number {
    return this.planter.estimate(items, this.table.stash, !isScaled(this.table), new Random(key, items));
  }

  /** Those of the stand-in. They do not depend on any number of items, so one run serves all. */
  stages(key: Key): Generator<Stage> {
    return stages(this.standIn, this.standIn.stash, this.planter.size, new Random(key, -1));
  }

  /** The estimate for one number of items does not depend on the others. */
  estimates(key: Key, counts: number[]): Estimate[] {
    const { standIn } = this;
    const source = this.stages(key);
    const seen: Stage[] = [];
    const luck = new Random(key, -2).fraction();
    const large = (items: number, small: number): number => {
      if (items > standIn.n + standIn.stash) return 1;
      if (items <= this.planter.size + standIn.stash + 1 || standIn.n <= this.planter.size) return 0;
      // Russian roulette: a run goes on to a weight below the cutoff only by luck, and then counts for more.
      const cutoff = Math.max(DEEPEST, small * MINOR_SHARE);
      for (let index = 0; ; index++) {
        seen[index] ??= source.next().value;
        const stage = seen[index];
        if (items > stage.next) return rateAt(stage, items) * Math.max(1, cutoff / stage.weight);
        if (rateAt(stage, stage.next) < luck * cutoff) return 0;
      }
    };
    return counts.map((items) => {
      const small = this.small(key, items);
      return { small, large: large(itemsInStandIn(this.table, items), small) };
    });
  }
}
