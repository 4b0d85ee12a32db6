// A key that comes again is a second insert only if its buckets come again too.
import { earlierAlike } from "../file/repeats.js";
import type { UserFile } from "../file/user-file.js";
import type { Symptom } from "./evidence.js";

/** Gives for each item the latest earlier one with the same key, or −1. */
export function earlierWithKey({ names, items }: UserFile): Int32Array {
  const digests = new Float64Array(items);
  for (let item = 0; item < items; item++) digests[item] = names.digestOf(item);
  return earlierAlike(
    items,
    (item) => digests[item],
    () => 0,
  );
}

/** Marks as doubtful the keys that come with different buckets, so that no test counts them as repeats, and names the first. */
export function doubtVaryingKeys(file: UserFile): Symptom | undefined {
  const { given, items, names, noun } = file;
  const { columns } = given;
  const rows = given.rows(items);
  const earlier = earlierWithKey(file);
  const doubtful = new Uint8Array(items);
  let example: number[] | undefined;
  for (let item = 0; item < items; item++) {
    const other = earlier[item];
    if (other < 0) continue;
    doubtful[item] = doubtful[other];
    for (let column = 0; column < columns; column++)
      if (rows[item * columns + column] !== rows[other * columns + column]) doubtful[item] = 1;
    if (doubtful[item]) example ??= [other, item];
  }
  if (!example) return undefined;
  // The last item of each key is now marked rightly, and this loop passes its mark back to the earlier ones.
  for (let item = items - 1; item > 0; item--) if (doubtful[item] && earlier[item] >= 0) doubtful[earlier[item]] = 1;
  names.doubtful = doubtful;
  const [one, two] = names.of(example);
  // Among a hundred million keys, two digests can agree by chance.
  if (one.key !== two.key) return undefined;
  return {
    text: `the key ${JSON.stringify(one.key?.slice(0, 60))} has different ${noun}s on lines ${one.line} and ${two.line}`,
    remedy: "print the whole key, and check that nothing but the key enters the hash",
  };
}
