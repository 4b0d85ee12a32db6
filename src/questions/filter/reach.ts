// Refuses, before any work, a specification that no filter can meet, and names the nearest that one can.

import { widthsOf } from "../../libraries/builds.js";
import { falsePositiveRate } from "../../math/theory/false-positives.js";
import { fewestBits, fingerprintsOf, type LoadedTable } from "../../model/geometry.js";
import { MOST_DRAWN_BITS } from "../../model/settings.js";
import { isAligned } from "../../model/variants.js";
import { roundedUp } from "../../results/rows/cells.js";
import { UsageError } from "../../support/errors.js";
import { byteSize, counted, grouped } from "../../support/wording.js";
import { bytesOf, type FilterSpec, MOST_BITS, SORTED_BITS, withBits } from "./spec.js";

/** An empty enough filter has any rate. A rate that needs a lighter load than this is taken for a mistake. */
const LIGHTEST_LOAD = 1 / 2;

/** The fingerprint widths to try: the one that was given, or else the library's, or else all from `least` up. */
export function bitsAllowed(spec: FilterSpec, least = fewestBits(spec.setup)): number[] {
  const { setup, isSemiSorted, library, falsePositive, memory } = spec;
  if (setup.fingerprint !== undefined) return [setup.fingerprint];
  const first = Math.max(least, isSemiSorted ? SORTED_BITS : 1);
  const widths = library ? widthsOf(library, isSemiSorted).filter((bits) => bits >= first) : [];
  // If neither a rate nor a memory size bears on the width, a slot gets at most a 32-bit word.
  const last = falsePositive === undefined && memory === undefined ? MOST_DRAWN_BITS : MOST_BITS;
  return widths.length > 0 ? widths : Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function outOfReach(rate: number, bits: number, least: number, fix = ""): UsageError {
  return new UsageError(
    `--false-positive ${rate} is below what ${bits} bits reach; give at least ${roundedUp(least, 2)}${fix}`,
  );
}

/** Throws if even the widest fingerprint cannot reach the false-positive rate that was asked for. */
export function checkRate({ setup, falsePositive = 1 }: FilterSpec): void {
  const anchorsPerSlot = isAligned(setup) ? 1 / setup.k : 1;
  const least = (2 * LIGHTEST_LOAD) / anchorsPerSlot / fingerprintsOf({ ...setup, fingerprint: MOST_BITS });
  if (falsePositive < least) throw outOfReach(falsePositive, MOST_BITS, least);
}

/** Returns the filter with `bits` in a slot, and throws if its slots and stash cannot hold the items. */
export function checkRoom(spec: FilterSpec, bits: number): LoadedTable {
  const { items = 1, memory, setup } = spec;
  const sized = withBits(spec, bits);
  if (sized && items <= sized.n + sized.stash) return { ...sized, items };
  if (memory === undefined)
    throw new UsageError(
      `--items ${items} is more than ${counted(setup.n, "slot")} can hold; lower --items, or raise --n`,
    );
  const slots = Math.max(items, setup.t < Infinity ? setup.t : setup.k);
  const needed = bytesOf({ ...setup, fingerprint: bits, n: slots, items }, spec);
  throw new UsageError(
    `${byteSize(memory)} holds ${grouped(sized?.n ?? 0)} slots of ${bits} bits, too few for ${counted(items, "item")}; raise --memory to over ${byteSize(Math.max(needed, memory))}`,
  );
}

/** Returns the filter that a full specification describes. A rate stands for the fewest bits that reach it. */
export function describedBy(spec: FilterSpec): LoadedTable {
  const { falsePositive = 1, items = 1 } = spec;
  const allowed = bitsAllowed(spec);
  const rateWith = (bits: number): number => {
    const sized = withBits(spec, bits);
    return sized ? falsePositiveRate({ ...sized, items }) : 1;
  };
  const bits = allowed.find((each) => rateWith(each) <= falsePositive);
  const table = checkRoom(spec, bits ?? allowed[allowed.length - 1]);
  if (bits !== undefined) return table;
  throw outOfReach(falsePositive, Number(table.fingerprint), falsePositiveRate(table), ", or a larger filter");
}
