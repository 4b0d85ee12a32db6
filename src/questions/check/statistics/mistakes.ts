// A file that uses only the start of its table is likelier to come with a wrong flag than from a bad hash.
import { largest } from "../../../support/collections.js";
import { grouped } from "../../../support/wording.js";
import type { FileCall } from "../file/call.js";
import { countsOf } from "../file/numbering.js";
import type { UserFile } from "../file/user-file.js";
import { LOG_FALSE_ALARM, type Symptom } from "./evidence.js";

/** A missing --k is suspected only if it would give buckets of at most `mostSlots`, and at least `fewestBuckets`. */
const PLAUSIBLE = { mostSlots: 64, fewestBuckets: 4 };

function narrowHashes(file: UserFile, { reduce }: FileCall): Symptom | undefined {
  const { hashBits, items, given } = file;
  const wanted = reduce === "high32" ? 32 : 64;
  if (hashBits === undefined || (hashBits - wanted) * Math.LN2 * items * given.columns >= LOG_FALSE_ALARM)
    return undefined;
  const text = `no hash has more than ${hashBits} bits, but --reduce ${reduce} takes the top of ${wanted}`;
  if (2 ** (hashBits - 1) <= countsOf(file).whole)
    return { text, remedy: `if these are ${file.noun}s already, drop --reduce`, isMistake: true };
  if (wanted === 64 && hashBits <= 32) return { text, remedy: "use --reduce high32 or mod", isMistake: true };
  return { text, remedy: "check that your table reduces them so, and else use --reduce mod" };
}

function unusedEnd(file: UserFile, { flags, reduce }: FileCall): Symptom | undefined {
  const { given, items, noun, shifts } = file;
  const { d, k, hashing } = given.geometry;
  const { whole, part } = countsOf(file);
  const perBucket = given.columns / d;
  const startOf = (column: number): number => (part < whole ? Math.floor(column / perBucket) * part : 0);
  const used = largest(file.greatest.map((most, column) => most - startOf(column) + 1));
  /** Whether the file's numbers reach the end of a range of `count` values, counted from 0 or from 1. */
  const fills = (count: number): boolean =>
    used <= count + 1 && items * d * Math.log(used / count) >= LOG_FALSE_ALARM && count >= PLAUSIBLE.fewestBuckets;
  if (reduce || fills(part) || used > part) return undefined;
  const highest = used - 1 - Math.min(0, shifts[0]);
  const text = `no ${noun} above ${grouped(highest)} is named, of the ${grouped(part)} that --n and --k give${hashing === "split" ? " each part" : ""}`;
  const slots = Array.from({ length: PLAUSIBLE.mostSlots }, (_, index) => index + 1).find(
    (own) => own > k && (part * k) % own === 0 && fills((part * k) / own),
  );
  const mayBeSplit = flags.hashing === undefined && flags.fingerprint === undefined && fills(whole / d);
  const remedies = [
    noun === "bucket" && flags.k === undefined && slots && `if a bucket has ${slots} slots, add --k ${slots}`,
    mayBeSplit && `if each column numbers a table of its own, add --hashing split`,
  ].filter(Boolean);
  if (remedies.length === 0) return undefined;
  const confirming = [flags.k === undefined && `--k ${k}`, mayBeSplit && "--hashing independent"].filter(Boolean);
  return { text, remedy: `${remedies.join("; ")}; if the call is right, add ${confirming.join(" ")}`, isMistake: true };
}

export function mistakeIn(file: UserFile, call: FileCall): Symptom | undefined {
  return narrowHashes(file, call) ?? unusedEnd(file, call);
}
