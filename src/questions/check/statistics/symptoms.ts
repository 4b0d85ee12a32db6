// Finds what is visibly wrong with a file's rows.

import { logBinomial, logFalling } from "../../../math/theory/logs.js";
import { anchorsOf, fingerprintsOf, type Geometry, spansOf } from "../../../model/geometry.js";
import { bucketSizesOf, bucketsOf, listedBuckets } from "../../../model/variants.js";
import { scratchOf } from "../../../simulation/engine/load-kernel.js";
import { groupBy, largest, sum } from "../../../support/collections.js";
import { abridge, counted, grouped } from "../../../support/wording.js";
import type { FileCall } from "../file/call.js";
import { digestOf, firstWith, repeatsAmong } from "../file/repeats.js";
import type { UserFile } from "../file/user-file.js";
import { about, type Evidence, evidenceOf, isTooMany, LOG_FALSE_ALARM, type Symptom } from "./evidence.js";
import { mistakeIn } from "./mistakes.js";
import { unevenness } from "./unevenness.js";

/** With fewer items than this, a bit could stay the same by chance. */
const FEWEST_FOR_BITS = 64;

function repeatedKey({ names, items, hasKeys, given }: Evidence): Symptom | undefined {
  if (!hasKeys) return undefined;
  const digests = new Float64Array(...scratchOf(given.geometry.n, 8 * items), items);
  for (let item = 0; item < items; item++) digests[item] = names.digestOf(item);
  const { digest, times, extra } = repeatsAmong(digests);
  const first = names.of(firstWith(digest, times, (item) => names.digestOf(item)));
  // Among a hundred million keys, two digests can agree by chance.
  if (times < 2 || first[0].key !== first[1].key) return undefined;
  const lines = abridge(
    first.map(({ line }) => line),
    times,
  );
  const others = extra >= times ? `, and ${counted(extra - times + 1, "more row")} repeat other keys` : "";
  const text = `the key ${JSON.stringify(first[0].key?.slice(0, 60))} is inserted ${grouped(times)} times (lines ${lines})${others}`;
  return { text, remedy: "look a key up before inserting it", timesOfKey: times };
}

/**
 * The log of the number of different buckets in a span. If some are drawn more often than others, all are taken to be
 * as likely as the likeliest, which errs towards no alarm.
 */
function logKindsInSpan({ variant, t }: Geometry, k: number): number {
  const listed = listedBuckets({ variant, t });
  const { span, contiguous } = bucketsOf(variant, k, t);
  if (!listed) return contiguous ? Math.log(span - k + 1) : logBinomial(span, k);
  const buckets = Array.from({ length: listed.length / k }, (_, row) => listed.slice(row * k, (row + 1) * k).sort());
  return Math.log(buckets.length / largest(groupBy(buckets, String).map(({ length }) => length)));
}

/** The log of the number of different rows that ideal hashing can give. */
function logKindsOfRow({ given }: Evidence): number {
  const { d, hashing, fingerprint } = given.geometry;
  const [spans, anchors] = [spansOf(given.geometry), anchorsOf(given.geometry)];
  if (fingerprint) return Math.log(anchors) - Math.log(1 / anchors + 1 / fingerprintsOf(given.geometry));
  const within = sum(bucketSizesOf(given.geometry).map((size) => logKindsInSpan(given.geometry, size)));
  return within + (hashing === "distinct" ? logFalling(spans, d) : d * Math.log(hashing ? spans / d : spans));
}

function repeatedRow(evidence: Evidence, timesOfKey: number): Symptom | undefined {
  const { rows, items, names, given, noun } = evidence;
  const digestOfRow = (item: number): number => digestOf(rows, item * given.columns, (item + 1) * given.columns);
  const digests = new Float64Array(...scratchOf(given.geometry.n, 8 * items), items);
  for (let item = 0; item < items; item++) digests[item] = digestOfRow(item);
  const { digest, times, extra } = repeatsAmong(digests);
  const logKinds = logKindsOfRow(evidence);
  const pairs = Math.exp(logBinomial(items, 2) - logKinds);
  const isUnlikely =
    logBinomial(items, times) - (times - 1) * logKinds < LOG_FALSE_ALARM ||
    (timesOfKey === 1 && isTooMany(extra, pairs));
  if (times <= timesOfKey || !isUnlikely) return undefined;
  const first = firstWith(digest, times, digestOfRow);
  const numbers = abridge([...rows.subarray(first[0] * given.columns, (first[0] + 1) * given.columns)], undefined, 8);
  const lines = abridge(
    names.of(first).map(({ line }) => line),
    times,
  );
  return {
    text: `the row with ${noun}s ${numbers} repeats ${grouped(times)} times (lines ${lines}), and in all ${grouped(extra)} rows repeat an earlier one, where chance gives ${about(pairs)}`,
    remedy: evidence.hasKeys
      ? "hash the whole key, and use more of the hash's bits"
      : "look for a key that is inserted again, or a hash that ignores part of the key",
  };
}

function coinciding({ items, given, spans, spanNoun, spanOf }: Evidence): Symptom | undefined {
  const { d, hashing } = given.geometry;
  let count = 0;
  for (let item = 0; item < items; item++) {
    let coincide = false;
    for (let bucket = 1; bucket < d; bucket++) {
      for (let other = 0; other < bucket; other++) coincide ||= spanOf(item, bucket) === spanOf(item, other);
    }
    if (coincide) count++;
  }
  const expected = hashing ? 0 : -items * Math.expm1(logFalling(spans, d) - d * Math.log(spans));
  // In a filter, one small offset makes the buckets of a whole fingerprint coincide.
  const perFingerprint = items / fingerprintsOf(given.geometry);
  const clump = spanNoun === "bucket" ? 1 : 1 + perFingerprint;
  if (!isTooMany(count / clump, (expected + 2 * perFingerprint) / clump)) return undefined;
  const what = spanNoun === "bucket" ? "buckets that coincide" : "two buckets in one page";
  return {
    text: `${grouped(count)} of ${grouped(items)} items have ${what}, where chance gives ${about(expected)}`,
    remedy: "derive each bucket from bits of its own, and check that no mask or shift drops them",
  };
}

function stuckBits({ items, given, spans, spanNoun, spanOf }: Evidence): Symptom | undefined {
  const { d, hashing } = given.geometry;
  const range = hashing === "split" ? spans / d : spans;
  // Only the bits that are set in at least a quarter of the numbers below `range` are tested.
  const usable = Array.from({ length: Math.floor(Math.log2((3 * range) / 4)) + 1 }, (_, bit) => bit);
  const texts = Array.from({ length: items < FEWEST_FOR_BITS ? 0 : d }, (_, bucket) => {
    let varying = 0;
    for (let item = 1; item < items; item++) varying |= (spanOf(item, bucket) % range) ^ (spanOf(0, bucket) % range);
    const stuck = usable.filter((bit) => !((varying >> bit) & 1));
    const where = spanNoun === "bucket" ? `bucket_${bucket + 1}` : `the page of bucket ${bucket + 1}`;
    if (stuck.length === 0) return [];
    if (varying === 0) return [`no bit of ${where} ever varies: it is always ${spanOf(0, bucket)}`];
    return [
      stuck.length === 1 ? `bit ${stuck[0]} of ${where} never varies` : `bits ${abridge(stuck)} of ${where} never vary`,
    ];
  }).flat();
  const remedy =
    "mix all of the key's bits into the hash before masking it, and check that --n and --k are the table's";
  return texts.length === 0 ? undefined : { text: abridge(texts, texts.length, 3), remedy };
}

/** Returns the symptoms with the likeliest cause first. It borrows the table's memory, so it must precede any fill. */
export function symptomsOf(file: UserFile, call: FileCall): Symptom[] {
  const evidence = evidenceOf(file);
  const key = repeatedKey(evidence);
  const timesOfKey = key?.timesOfKey ?? 1;
  const mistake = mistakeIn(file, call);
  // Any other symptoms would only be consequences of the mistake.
  if (mistake?.isMistake) return key ? [mistake, key] : [mistake];
  const plain = [mistake, stuckBits(evidence), coinciding(evidence), repeatedRow(evidence, timesOfKey)];
  const all = [key, ...plain, ...unevenness(evidence, timesOfKey, plain.some(Boolean))];
  return all.filter((symptom) => symptom !== undefined);
}
