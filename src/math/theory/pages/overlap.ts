import { poissonHead } from "../combinatorics.js";
import type { TiltedPage, TiltedState } from "./page.js";

/** A step that changes the chance of an idle slot, and its slopes, by less than this share has reached the stationary state. */
const SETTLED = 1e-14;
/**
 * The queue takes more steps to settle only under a tilt that favours runs of hundreds of vacant slots, whose chance is
 * far too small to matter. The last step then stands for the rest.
 */
const MOST_STEPS = 4096;

/** A quantity with its derivatives: in the rate of requests, and in the bonus e^y − 1 that an idle slot earns. */
interface WithSlopes<T> {
  value: T;
  byRate: T;
  byBonus: T;
}

/** The requests that wait for a slot, from 0 to k − 1 of them, as a distribution under the tilt. */
class Backlog {
  private readonly waiting: WithSlopes<Float64Array>;

  /** `arrivals[j]` is the chance that j requests start at one slot, for j up to k − 1. */
  constructor(
    private readonly arrivals: readonly number[],
    private readonly bonus: number,
  ) {
    const none = (): Float64Array => new Float64Array(arrivals.length + 1);
    this.waiting = { value: none(), byRate: none(), byBonus: none() };
    this.waiting.value[0] = 1;
  }

  /** Admits one start's requests and serves one. Returns the chance that there was none to serve, before its bonus. */
  serve(): WithSlopes<number> {
    const { value, byRate, byBonus } = this.waiting;
    const k = this.arrivals.length;
    this.admit();
    // Raising the rate adds one more arrival, which moves every backlog below the cap up by one.
    for (let count = 0; count < k; count++) {
      byRate[count] -= value[count];
      byRate[count + 1] += value[count];
    }
    const idle = { value: value[0], byRate: byRate[0], byBonus: byBonus[0] };
    // The idle slot's weight joins the empty backlog, and the total, 1 + extra, is divided out.
    const extra = this.extraWeight(idle);
    value[1] += idle.value + extra.value;
    byRate[1] += idle.byRate + extra.byRate;
    byBonus[1] += idle.byBonus + extra.byBonus;
    const scale = 1 / (1 + extra.value);
    for (let count = 0; count < k; count++) {
      value[count] = value[count + 1] * scale;
      byRate[count] = (byRate[count + 1] - value[count] * extra.byRate) * scale;
      byBonus[count] = (byBonus[count + 1] - value[count] * extra.byBonus) * scale;
    }
    return idle;
  }

  /**
   * The page's last k − 1 slots start no bucket, and only drain the backlog. This gives their idleness as that of one
   * slot.
   */
  drain(): WithSlopes<number> {
    const { value, byRate, byBonus } = this.waiting;
    const idle = { value: 0, byRate: 0, byBonus: 0 };
    // v vacant slots weigh 1 + bonus·series, where series = 1 + (1 + bonus) + … has v terms.
    let [series, slope] = [1, 0];
    for (let count = this.arrivals.length - 2; count >= 0; count--) {
      idle.value += value[count] * series;
      idle.byRate += byRate[count] * series;
      idle.byBonus += byBonus[count] * series + value[count] * slope;
      [series, slope] = [1 + (1 + this.bonus) * series, series + (1 + this.bonus) * slope];
    }
    return idle;
  }

  /** What one slot adds to the page's state. Its `served` is still per start of a bucket, and not per slot. */
  stateOf(idle: WithSlopes<number>): TiltedState {
    const extra = this.extraWeight(idle);
    const scale = (1 + this.bonus) / (1 + extra.value);
    return { logWeight: Math.log1p(extra.value), vacant: scale * extra.byBonus, served: -scale * idle.byRate };
  }

  private extraWeight(idle: WithSlopes<number>): WithSlopes<number> {
    const { bonus } = this;
    return { value: bonus * idle.value, byRate: bonus * idle.byRate, byBonus: idle.value + bonus * idle.byBonus };
  }

  /**
   * Adds the arrivals in place, giving a backlog of 0 to k. The cap takes what is missing from a total chance of 1, whose
   * slopes are 0. The three sums share one loop, so that the processor can work on them side by side.
   */
  private admit(): void {
    const { arrivals } = this;
    const { value, byRate, byBonus } = this.waiting;
    const k = arrivals.length;
    value[k] = 1;
    byRate[k] = byBonus[k] = 0;
    for (let count = k - 1; count >= 0; count--) {
      let chance = 0;
      let rateSlope = 0;
      let bonusSlope = 0;
      for (let before = 0; before <= count; before++) {
        const arriving = arrivals[count - before];
        chance += value[before] * arriving;
        rateSlope += byRate[before] * arriving;
        bonusSlope += byBonus[before] * arriving;
      }
      value[count] = chance;
      byRate[count] = rateSlope;
      byBonus[count] = bonusSlope;
      value[k] -= chance;
      byRate[k] -= rateSlope;
      byBonus[k] -= bonusSlope;
    }
  }
}

/**
 * A page whose buckets are runs of k slots; t may be Infinity. Serving the oldest request first, slot by slot from
 * the left, gives a maximum matching, so the page is a queue whose backlog is capped at k.
 */
export function overlapPage(k: number, t: number): TiltedPage {
  const starts = t - k + 1;
  const startsPerSlot = 1 - (k - 1) / t;

  return (demand, tilt = 0) => {
    const backlog = new Backlog(poissonHead(demand / startsPerSlot, k), Math.expm1(tilt));
    const page = { logWeight: 0, vacant: 0, served: 0 };
    const add = (slot: TiltedState, share: number): void => {
      page.logWeight += share * slot.logWeight;
      page.vacant += share * slot.vacant;
      page.served += (share * slot.served) / startsPerSlot;
    };
    let before: TiltedState | undefined;
    for (let start = 1, settled = false; start <= starts && !settled; start++) {
      const slot = backlog.stateOf(backlog.serve());
      settled = start === MOST_STEPS || (before !== undefined && isSame(slot, before));
      // Once the queue has settled, this start stands for all that remain.
      add(slot, settled ? startsPerSlot - (start - 1) / t : 1 / t);
      before = slot;
    }
    add(backlog.stateOf(backlog.drain()), 1 / t);
    return page;
  };
}

function isSame(a: TiltedState, b: TiltedState): boolean {
  return Math.abs(a.vacant - b.vacant) <= SETTLED * a.vacant && Math.abs(a.served - b.served) <= SETTLED * a.served;
}
