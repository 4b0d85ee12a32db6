// What is visibly wrong with a file. Each test passes ideal hashes all but about once in 10,000 files.
import { scratchOf } from "../../../engine/load-kernel.js";
import { spansOf } from "../../../model/geometry.js";
import { abridge, counted, grouped } from "../../../model/wording.js";
import { logBinomial, logFalling } from "../../../theory/logs.js";
import { digestOf, firstWith, repeatsAmong } from "../file/repeats.js";
import type { UserFile } from "../file/row-reader.js";

const LOG_CHANCE = Math.log(1e-4);
/** With fewer items, a bit could stay the same by chance. */
const FEWEST_FOR_BITS = 64;

export interface Symptom {
  text: string;
  remedy: string;
  /** A key that repeats is no fault of the hash function. */
  timesOfKey?: number;
}

/** The rows of a file, and where each of their buckets lies: which bucket it is, or for paged tables which page. */
interface Sample extends UserFile {
  rows: Int32Array;
  places: number;
  place: string;
  placeOf(item: number, bucket: number): number;
}

/** By Chernoff's bound, for a count of rare events with this mean, in any of `tests` places. */
function isTooMany(count: number, mean: number, tests = 1): boolean {
  return count > mean && count - mean - count * Math.log(count / mean) + Math.log(tests) < LOG_CHANCE;
}

function about(expected: number): string {
  return expected < 0.5 ? "hardly any" : `about ${grouped(expected)}`;
}

function repeatedKey({ names, items, hasKeys, given }: Sample): Symptom | undefined {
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

/** The number of different rows that ideal hashing can give. */
function logKindsOfRow({ given }: Sample): number {
  const { variant, d, k, t, hashing, fingerprint } = given.geometry;
  const spans = spansOf(given.geometry);
  if (fingerprint) return Math.log(spans) - Math.log(1 / spans + 1 / (2 ** fingerprint - 1));
  const within = variant === "disjoint" ? 0 : variant === "overlap" ? Math.log(t - k + 1) : logBinomial(t, k);
  return d * within + (hashing === "distinct" ? logFalling(spans, d) : d * Math.log(hashing ? spans / d : spans));
}

function repeatedRow(sample: Sample, timesOfKey: number): Symptom | undefined {
  const { rows, items, names, given, noun } = sample;
  const digestOfRow = (item: number): number => digestOf(rows, item * given.columns, (item + 1) * given.columns);
  const digests = new Float64Array(...scratchOf(given.geometry.n, 8 * items), items);
  for (let item = 0; item < items; item++) digests[item] = digestOfRow(item);
  const { digest, times, extra } = repeatsAmong(digests);
  const logKinds = logKindsOfRow(sample);
  const pairs = Math.exp(logBinomial(items, 2) - logKinds);
  const isUnlikely =
    logBinomial(items, times) - (times - 1) * logKinds < LOG_CHANCE || (timesOfKey === 1 && isTooMany(extra, pairs));
  if (times <= timesOfKey || !isUnlikely) return undefined;
  const first = firstWith(digest, times, digestOfRow);
  const numbers = abridge([...rows.subarray(first[0] * given.columns, (first[0] + 1) * given.columns)], undefined, 8);
  const lines = abridge(
    names.of(first).map(({ line }) => line),
    times,
  );
  return {
    text: `the row with ${noun}s ${numbers} repeats ${grouped(times)} times (lines ${lines}), and in all ${grouped(extra)} rows repeat an earlier one, where chance gives ${about(pairs)}`,
    remedy: sample.hasKeys
      ? "hash the whole key, and use more of the hash's bits"
      : "look for a key that is inserted again, or a hash that ignores part of the key",
  };
}

function coinciding({ items, given, places, place, placeOf }: Sample): Symptom | undefined {
  const { d, hashing, fingerprint } = given.geometry;
  let count = 0;
  for (let item = 0; item < items; item++) {
    let coincide = false;
    for (let bucket = 1; bucket < d; bucket++) {
      for (let other = 0; other < bucket; other++) coincide ||= placeOf(item, bucket) === placeOf(item, other);
    }
    if (coincide) count++;
  }
  const expected = hashing ? 0 : -items * Math.expm1(logFalling(places, d) - d * Math.log(places));
  // In a filter, one offset of 0 makes the buckets of a whole fingerprint coincide.
  if (!isTooMany(count, expected + (fingerprint ? (2 * items) / 2 ** fingerprint : 0))) return undefined;
  const what = place === "bucket" ? "buckets that coincide" : "two buckets in one page";
  return {
    text: `${grouped(count)} of ${grouped(items)} items have ${what}, where chance gives ${about(expected)}`,
    remedy: "derive each bucket from bits of its own, and check that no mask or shift drops them",
  };
}

function stuckBits({ items, given, places, place, placeOf }: Sample): Symptom | undefined {
  const { d, hashing } = given.geometry;
  const range = hashing === "split" ? places / d : places;
  // The bits that are set in at least a quarter of the numbers below the range.
  const usable = Array.from({ length: Math.floor(Math.log2((3 * range) / 4)) + 1 }, (_, bit) => bit);
  const texts = Array.from({ length: items < FEWEST_FOR_BITS ? 0 : d }, (_, bucket) => {
    let varying = 0;
    for (let item = 1; item < items; item++) varying |= (placeOf(item, bucket) % range) ^ (placeOf(0, bucket) % range);
    const stuck = usable.filter((bit) => !((varying >> bit) & 1));
    const where = place === "bucket" ? `bucket_${bucket + 1}` : `the page of bucket ${bucket + 1}`;
    if (stuck.length === 0) return [];
    if (varying === 0) return [`no bit of ${where} ever varies: it is always ${placeOf(0, bucket)}`];
    return [
      stuck.length === 1 ? `bit ${stuck[0]} of ${where} never varies` : `bits ${abridge(stuck)} of ${where} never vary`,
    ];
  }).flat();
  const remedy =
    "mix all of the key's bits into the hash before masking it, and check that --n and --k are the table's";
  return texts.length === 0 ? undefined : { text: abridge(texts, texts.length, 3), remedy };
}

function unevenUse({ items, given, places, place, placeOf }: Sample, timesOfKey: number): (Symptom | undefined)[] {
  const { d, n, fingerprint } = given.geometry;
  const counts = new Int32Array(...scratchOf(n, 4 * places), places).fill(0);
  for (let item = 0; item < items; item++) for (let bucket = 0; bucket < d; bucket++) counts[placeOf(item, bucket)]++;
  let [unnamed, busiest] = [0, 0];
  for (let index = 0; index < places; index++) {
    if (counts[index] === 0) unnamed++;
    if (counts[index] > counts[busiest]) busiest = index;
  }
  const mean = (items * d) / places;
  const expected = places * Math.exp(-mean);
  // The buckets of a filter go unnamed in pairs, and are named twice at a time.
  const clump = fingerprint ? 2 : 1;
  const remedy = "use a hash that mixes well, such as xxHash or SipHash";
  const neverNamed = `${grouped(unnamed)} of ${grouped(places)} ${place}s are never named, where chance leaves ${about(expected)}`;
  const tooOften = `${place} ${busiest} is named ${grouped(counts[busiest])} times, where the mean is ${Number(mean.toPrecision(2))}`;
  return [
    isTooMany((counts[busiest] - d * (timesOfKey - 1)) / clump, mean / clump, places)
      ? { text: tooOften, remedy }
      : undefined,
    isTooMany(unnamed / clump, expected / clump) && timesOfKey === 1 ? { text: neverNamed, remedy } : undefined,
  ];
}

/** The likeliest cause first. It uses the table's memory, so it comes before any fill. */
export function symptomsOf(file: UserFile): Symptom[] {
  const { given, items } = file;
  const { d, n, variant } = given.geometry;
  const rows = given.rows(items);
  const places = spansOf(given.geometry);
  const [columnsPerBucket, perPlace] = [given.columns / d, n / places / given.unit];
  const placeOf = (item: number, bucket: number): number =>
    (rows[item * given.columns + bucket * columnsPerBucket] / perPlace) | 0;
  const sample = { ...file, rows, places, place: variant === "disjoint" ? "bucket" : "page", placeOf };
  const key = repeatedKey(sample);
  const timesOfKey = key?.timesOfKey ?? 1;
  const all = [
    key,
    stuckBits(sample),
    coinciding(sample),
    repeatedRow(sample, timesOfKey),
    ...unevenUse(sample, timesOfKey),
  ];
  return all.filter((symptom) => symptom !== undefined);
}
