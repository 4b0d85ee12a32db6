import { poissonHead } from "../combinatorics.js";
import type { Page, PageState } from "./page.js";

/** A step that moves the backlog's distribution and its derivative less than this has reached the stationary state. */
const SETTLED = 1e-14;

/** An expectation or a distribution, with its derivative in the rate of requests. */
interface WithSlope<T> {
  value: T;
  slope: T;
}

/**
 * A page whose buckets are runs of k slots; t may be Infinity. Serving the oldest request first, slot by slot from
 * the left, gives a maximum matching, so the page is a queue whose backlog is capped at k.
 */
export function overlapPage(k: number, t: number): Page {
  const starts = t - k + 1;
  const startsPerSlot = 1 - (k - 1) / t;

  return (demand: number): PageState => {
    const arrivals = poissonHead(demand / startsPerSlot, k);
    let backlog: WithSlope<Float64Array> = { value: new Float64Array(k), slope: new Float64Array(k) };
    backlog.value[0] = 1;
    const vacant: WithSlope<number> = { value: 0, slope: 0 };

    for (let start = 1, settled = false; start <= starts && !settled; start++) {
      const { next, idle } = serveOneSlot(backlog, arrivals);
      settled = distance(next.value, backlog.value) + distance(next.slope, backlog.slope) < SETTLED;
      // Once the queue has settled, this start stands for all that remain.
      const share = settled ? startsPerSlot - (start - 1) / t : 1 / t;
      vacant.value += share * idle.value;
      vacant.slope += share * idle.slope;
      backlog = next;
    }

    // The last k − 1 slots start no bucket and only drain the backlog.
    for (let waiting = 0; waiting < k; waiting++) {
      vacant.value += (backlog.value[waiting] * (k - 1 - waiting)) / t;
      vacant.slope += (backlog.slope[waiting] * (k - 1 - waiting)) / t;
    }
    return { vacant: vacant.value, served: -vacant.slope / startsPerSlot };
  };
}

/** Admits one start's requests and serves one. `idle` is the chance that there was none to serve. */
function serveOneSlot(
  backlog: WithSlope<Float64Array>,
  arrivals: readonly number[],
): { next: WithSlope<Float64Array>; idle: WithSlope<number> } {
  const k = arrivals.length;
  const value = admit(backlog.value, arrivals, 1);
  const slope = admit(backlog.slope, arrivals, 0);
  // Raising the rate adds one more arrival, which moves every backlog below the cap up by one.
  for (let waiting = 0; waiting < k; waiting++) {
    slope[waiting] -= value[waiting];
    slope[waiting + 1] += value[waiting];
  }
  const idle = { value: value[0], slope: slope[0] };
  value[1] += idle.value;
  slope[1] += idle.slope;
  return { next: { value: value.subarray(1), slope: slope.subarray(1) }, idle };
}

/** Adds the arrivals to a backlog of 0..k−1, giving one of 0..k. The cap takes what is missing from `total`. */
function admit(backlog: Float64Array, arrivals: readonly number[], total: number): Float64Array {
  const k = arrivals.length;
  const admitted = new Float64Array(k + 1);
  admitted[k] = total;
  for (let waiting = 0; waiting < k; waiting++) {
    let sum = 0;
    for (let before = 0; before <= waiting; before++) sum += backlog[before] * arrivals[waiting - before];
    admitted[waiting] = sum;
    admitted[k] -= sum;
  }
  return admitted;
}

function distance(a: Float64Array, b: Float64Array): number {
  return a.reduce((sum, entry, i) => sum + Math.abs(entry - b[i]), 0);
}
