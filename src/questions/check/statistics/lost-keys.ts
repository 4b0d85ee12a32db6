// A filter keeps only a fingerprint, so a kicked item finds its other bucket from its bucket and that. If this does not
// lead back, a kick strands the item where no look-up goes. The tests here are proofs, and accuse no sound filter.

import { counted, grouped } from "../../../support/wording.js";
import { SIGNED_REMAINDER } from "../file/numbers.js";
import { earlierAlike } from "../file/repeats.js";
import type { UserFile } from "../file/user-file.js";

/** A fault that strands one item in 100 goes unseen in this many ways back once in 20 files, as 0.99^300 = 0.05. */
const ENOUGH_WAYS_BACK = 300;
const REMEDY =
  "compute the other bucket from the bucket and the fingerprint alone, as (hash(fingerprint) − bucket) mod buckets; xor leads back only if the buckets number a power of two";
const WHAT_TO_PRINT = "bucket_back, which is what your code gives as the other bucket of bucket_2";

export interface LostKeys {
  /** The evidence and the remedy, if keys are lost. */
  proof?: string;
  /** What the user should add to the file, if it cannot show whether keys are lost. */
  advice?: string;
}

/** Reads buckets in the user's own numbering, to match the lines that are quoted. Item i has entries 2i and 2i + 1. */
function bucketReader({ given, items, shifts }: UserFile): (entry: number) => number {
  const rows = given.rows(items);
  return (entry) => rows[entry] - shifts[entry & 1];
}

function wrongWayBack(file: UserFile, bucketsBack: Float64Array): string | undefined {
  const bucketAt = bucketReader(file);
  const isWrong = (back: number, item: number): boolean => back !== bucketAt(2 * item);
  const item = bucketsBack.findIndex(isWrong);
  if (item < 0) return undefined;
  const count = bucketsBack.reduce((sum, back, each) => sum + Number(isWrong(back, each)), 0);
  const [{ line }] = file.names.of([item]);
  const path = `on line ${line}, bucket ${bucketAt(2 * item)} leads to ${bucketAt(2 * item + 1)}, but that leads to ${bucketsBack[item]}`;
  return `bucket_back is not bucket_1 in ${grouped(count)} of ${counted(file.items, "row")}: ${path}`;
}

/**
 * Compares the rows that share a bucket and a fingerprint. `waysBack` counts those that share it as bucket_1 of one and
 * bucket_2 of the other, since only they show where bucket_2 leads.
 */
function compareRows(file: UserFile, fingerprints: Float64Array): { conflict?: string; waysBack: number } {
  const bucketAt = bucketReader(file);
  const earlier = earlierAlike(2 * file.items, bucketAt, (entry) => fingerprints[entry >> 1]);
  let waysBack = 0;
  for (let entry = 0; entry < earlier.length; entry++) {
    const other = earlier[entry];
    if (other < 0) continue;
    const [own, theirs] = [bucketAt(entry ^ 1), bucketAt(other ^ 1)];
    if (own !== theirs) {
      const [one, two] = file.names.of([other >> 1, entry >> 1]);
      // A negative number is the digest of a wide fingerprint, which the user would not know.
      const fingerprint = fingerprints[entry >> 1];
      const shared = `bucket ${bucketAt(entry)} and ${fingerprint < 0 ? "a fingerprint" : `fingerprint ${fingerprint}`}`;
      return {
        conflict: `lines ${one.line} and ${two.line} share ${shared}, but their other buckets are ${theirs} and ${own}`,
        waysBack,
      };
    }
    // Two such rows meet in both their buckets, and are counted in only one of them.
    if ((entry & 1) === 0 && (other & 1) === 1 && own !== bucketAt(entry)) waysBack++;
  }
  return { waysBack };
}

export function lostKeysIn(file: UserFile): LostKeys {
  const { given, noun, fingerprints, bucketsBack } = file;
  if (given.geometry.fingerprint === undefined || noun !== "bucket") return {};
  const wrongWay = bucketsBack && wrongWayBack(file, bucketsBack);
  const compared = wrongWay || !fingerprints ? undefined : compareRows(file, fingerprints);
  const evidence = wrongWay ?? compared?.conflict;
  const isSigned = bucketsBack?.some((back) => back < 0);
  const remedy = isSigned ? `a negative bucket is likely a signed remainder: ${SIGNED_REMAINDER}` : REMEDY;
  if (evidence) return { proof: `a kick can move a key to where no look-up finds it, since ${evidence}; ${remedy}` };
  if (bucketsBack || (compared && compared.waysBack >= ENOUGH_WAYS_BACK)) return {};
  if (!compared)
    return { advice: `to test whether the filter loses keys, add the columns fingerprint and ${WHAT_TO_PRINT}` };
  const few = `too few rows share a bucket and a fingerprint to tell whether the filter loses keys`;
  return { advice: `${few}; add the column ${WHAT_TO_PRINT}` };
}
