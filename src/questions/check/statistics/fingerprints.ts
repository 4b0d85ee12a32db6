// Finds fingerprints that tell keys apart less well than their bits allow, and the false positives that follow.

import { falsePositiveRate } from "../../../math/theory/false-positives.js";
import { fingerprintsOf, spansOf } from "../../../model/geometry.js";
import { chance, grouped } from "../../../support/wording.js";
import { earlierAlike } from "../file/repeats.js";
import type { UserFile } from "../file/user-file.js";
import { about, isTooMany, type Symptom } from "./evidence.js";
import { earlierWithKey } from "./same-keys.js";

/**
 * Fingerprints are accused only if they agree this many times as often as they should. One lost bit doubles the
 * agreements, while the harmless turning of 0 into 1 adds under 1% at 8 bits.
 */
const EXCESS = 1.5;

/** The rows of different keys. A key that is inserted again is left out, since it would pass for a collision. */
interface Distinct {
  count: number;
  bucketOf(index: number, which: number): number;
  fingerprintOf(index: number): number;
}

function distinctRows(file: UserFile, fingerprints: Float64Array): Distinct {
  const rows = file.given.rows(file.items);
  const earlier = earlierWithKey(file);
  const items = new Int32Array(file.items);
  let count = 0;
  for (let item = 0; item < file.items; item++) if (earlier[item] < 0) items[count++] = item;
  return {
    count,
    bucketOf: (index, which) => rows[2 * items[index] + which],
    fingerprintOf: (index) => fingerprints[items[index]],
  };
}

/** For each row, how many others have its fingerprint. */
function othersAlike({ count, fingerprintOf }: Distinct): Int32Array {
  const earlier = earlierAlike(count, fingerprintOf, () => 0);
  const others = new Int32Array(count);
  for (let index = 0; index < count; index++) if (earlier[index] >= 0) others[index] = others[earlier[index]] + 1;
  for (let index = count - 1; index > 0; index--) if (earlier[index] >= 0) others[earlier[index]] = others[index];
  return others;
}

/**
 * Tests whether the fingerprint follows from the bucket. Each row is compared with the previous one that had the same
 * first bucket, and the chance of agreeing is taken from the file's own fingerprints.
 */
function dependence({ count, bucketOf, fingerprintOf }: Distinct, others: Int32Array): string | undefined {
  const earlier = earlierAlike(
    count,
    (index) => bucketOf(index, 0),
    () => 0,
  );
  let [compared, agreeing, expected] = [0, 0, 0];
  for (let index = 0; index < count; index++) {
    if (earlier[index] < 0) continue;
    compared++;
    agreeing += Number(fingerprintOf(index) === fingerprintOf(earlier[index]));
    expected += others[earlier[index]] / (count - 1);
  }
  if (!isTooMany(agreeing, EXCESS * expected)) return undefined;
  const how = agreeing < compared ? "partly follows" : "follows";
  return `the fingerprint ${how} from the bucket: ${grouped(agreeing)} of the ${grouped(compared)} rows that repeat a bucket_1 repeat its fingerprint too, where chance gives ${about(expected)}`;
}

/** The share of the keys that a filter of all the other keys would report, which estimates its false positives. */
function shareMistaken({ count, bucketOf, fingerprintOf }: Distinct): number {
  const lowerBucket = (index: number): number => Math.min(bucketOf(index, 0), bucketOf(index, 1));
  const earlier = earlierAlike(count, lowerBucket, fingerprintOf);
  const isMistaken = new Uint8Array(count);
  for (let index = 0; index < count; index++)
    if (earlier[index] >= 0) isMistaken[index] = isMistaken[earlier[index]] = 1;
  return isMistaken.reduce((sum, one) => sum + one, 0) / count;
}

/**
 * `following` is a fingerprint that follows from the bucket, which would explain repeated rows, and so outranks them as
 * a cause. `few` is a fingerprint that takes too few values, which does not.
 */
export function weakFingerprints(file: UserFile): { following?: Symptom; few?: Symptom } {
  if (!file.fingerprints) return {};
  const { geometry } = file.given;
  const rows = distinctRows(file, file.fingerprints);
  const { count } = rows;
  const others = othersAlike(rows);
  const pairs = (count * (count - 1)) / 2;
  const agreeing = others.reduce((sum, each) => sum + each, 0) / 2;
  const symptom = (fault: string, rate: string, remedy: string): Symptom => {
    const sound = chance(falsePositiveRate({ ...geometry, items: count }));
    const unless = file.hasKeys ? "" : "unless keys repeat, ";
    return {
      text: `${unless}${fault}, so false positives are ${rate} in place of a calculated ${sound}`,
      remedy,
      standsAlone: true,
    };
  };

  const fault = dependence(rows, others);
  if (fault) {
    const remedy = "take the fingerprint from bits of the hash that the bucket does not use";
    return { following: symptom(fault, `an estimated ${chance(shareMistaken(rows))}`, remedy) };
  }
  const allowed = fingerprintsOf(geometry);
  if (!isTooMany(agreeing, (EXCESS * pairs) / allowed)) return {};
  // A new key has the two buckets of about 2·count/buckets items, and must differ from each in its fingerprint.
  const rate = -Math.expm1((-2 * count * (agreeing / pairs)) / spansOf(geometry));
  const few = `fingerprints agree as often as if they took ${grouped(pairs / agreeing)} of the ${grouped(allowed)} values that ${geometry.fingerprint} bits allow`;
  return {
    few: symptom(
      few,
      `an estimated ${chance(rate)}`,
      "fill every bit of the fingerprint from the hash, and check --fingerprint",
    ),
  };
}
