// Tests whether some buckets are named more often than others.
import { scratchOf } from "../../../simulation/engine/load-kernel.js";
import { grouped, percent } from "../../../support/wording.js";
import { about, type Evidence, isTooMany, LOG_FALSE_ALARM, type Symptom } from "./evidence.js";

const MIX_WELL = "use a hash that mixes well, such as xxHash or SipHash";

/** `counts` says how often each span is named. `clump` is 2 for a filter, whose buckets are named two at a time. */
interface Usage extends Evidence {
  counts: Int32Array;
  named: number;
  mean: number;
  clump: number;
}

function busiest({ counts, spans, spanNoun, mean, clump, given }: Usage, timesOfKey: number): Symptom | undefined {
  let span = 0;
  for (let other = 0; other < spans; other++) if (counts[other] > counts[span]) span = other;
  if (!isTooMany((counts[span] - given.geometry.d * (timesOfKey - 1)) / clump, mean / clump, spans)) return undefined;
  const text = `${spanNoun} ${span} is named ${grouped(counts[span])} times, where the mean is ${Number(mean.toPrecision(2))}`;
  return { text, remedy: MIX_WELL };
}

function neverNamed({ counts, spans, spanNoun, mean, clump }: Usage): Symptom | undefined {
  let unnamed = 0;
  for (let span = 0; span < spans; span++) if (counts[span] === 0) unnamed++;
  const expected = spans * Math.exp(-mean);
  if (!isTooMany(unnamed / clump, expected / clump)) return undefined;
  const text = `${grouped(unnamed)} of ${grouped(spans)} ${spanNoun}s are never named, where chance leaves ${about(expected)}`;
  return { text, remedy: MIX_WELL };
}

/**
 * Tests whether one end of the table gets more than its share. It is Kolmogorov's test, with the bound of Dvoretzky,
 * Kiefer and Wolfowitz.
 */
function lopsided({ counts, spans, spanNoun, named, clump }: Usage): Symptom | undefined {
  const worst = { end: 0, share: 0, gap: 0 };
  for (let span = 0, total = 0; span < spans; span++) {
    total += counts[span];
    const gap = Math.abs(total / named - (span + 1) / spans);
    if (gap > worst.gap) Object.assign(worst, { end: span + 1, share: total / named, gap });
  }
  if (Math.LN2 - ((2 * named) / clump) * worst.gap ** 2 >= LOG_FALSE_ALARM) return undefined;
  return {
    text: `the ${spanNoun}s are uneven: the first ${grouped(worst.end)} of ${grouped(spans)} get ${percent(worst.share)} of the choices, where their share is ${percent(worst.end / spans)}`,
    remedy: "check that --n and --k are the table's, and that the hash's range is far wider than the table",
  };
}

/**
 * Tests whether two choices agree too often, wherever the favoured spans lie. The number of such pairs is modelled as a
 * multiple of a Poisson variable with the same variance and skew.
 */
function lumpy({ counts, spans, spanNoun, named, mean, clump }: Usage): Symptom | undefined {
  // A filter's pairs agree more often than this test allows for.
  if (clump > 1) return undefined;
  let pairs = 0;
  for (let span = 0; span < spans; span++) pairs += (counts[span] * (counts[span] - 1)) / 2;
  const [expected, step] = [(named * (named - 1)) / 2 / spans, 1 + 2 * mean];
  if (!isTooMany(expected / step ** 2 + (pairs - expected) / step, expected / step ** 2)) return undefined;
  const text = `the ${spanNoun}s are uneven: two choices agree ${Number((pairs / expected).toPrecision(3))} times as often as by chance`;
  return { text, remedy: MIX_WELL };
}

/** With `isExplained`, an earlier symptom already says why, and the subtler tests would only repeat it. */
export function unevenness(evidence: Evidence, timesOfKey: number, isExplained: boolean): (Symptom | undefined)[] {
  const { items, given, spans, spanOf } = evidence;
  const { d, n, fingerprint } = given.geometry;
  const counts = new Int32Array(...scratchOf(n, 4 * spans), spans).fill(0);
  for (let item = 0; item < items; item++) for (let bucket = 0; bucket < d; bucket++) counts[spanOf(item, bucket)]++;
  const usage = { ...evidence, counts, named: items * d, mean: (items * d) / spans, clump: fingerprint ? 2 : 1 };
  // A key that repeats makes any hash look uneven.
  if (timesOfKey > 1) return [busiest(usage, timesOfKey)];
  const subtle = isExplained ? undefined : (lopsided(usage) ?? lumpy(usage));
  return [subtle, busiest(usage, timesOfKey), neverNamed(usage)];
}
