// Turns the flags of `size` into what each row asks for.

import { BOUND } from "../../failure/methods/bound.js";
import { type OpenTable, TableRange } from "../../failure/sizing/range.js";
import { type Search, TARGET_FLOOR_BITS } from "../../failure/sizing/search.js";
import { sizeRulesOf } from "../../libraries/builds.js";
import { sizeStep } from "../../model/geometry.js";
import type { Shape } from "../../model/shape.js";
import { MAX_CALCULATED_SLOTS, MAX_SLOTS } from "../../model/shape.js";
import { isAligned } from "../../model/variants.js";
import { DEFAULT_TARGET, type Flags } from "../../request/flags.js";
import type { GridFlags } from "../../request/grid.js";
import { MOST_LOST, parseCalculatedGeometries, parseDesigns } from "../../request/grid.js";
import { parseIntegers, parseTypedRates } from "../../request/lists.js";
import { parseBytes } from "../../request/numbers.js";
import type { LibraryName } from "../../request/presets.js";
import { noteDefaultVariant, parseGoals, parseOwnTrials } from "../../request/setups.js";
import { type Notify, UsageError } from "../../support/errors.js";

export type SizeFlags = Flags<"items" | "failure" | "entryBytes" | "pageBytes"> & {
  proved?: boolean;
  powerOfTwo?: boolean;
  costs?: boolean;
};

export interface SizeRequest extends Search {
  typedTarget: string;
  entryBytes?: number;
  library?: LibraryName;
  isPowerOfTwo?: boolean;
}

/** Sets --t from --page-bytes, if that was given. */
function withPageSize(flags: SizeFlags, entryBytes: number | undefined, notify: Notify): SizeFlags & GridFlags {
  const { pageBytes, t, k, powerOfTwo } = flags;
  if (pageBytes === undefined) return flags;
  if (entryBytes === undefined) throw new UsageError("--page-bytes needs the size of a slot too; add --entry-bytes");
  // --like sets t to k, which is not the user's own choice, so --page-bytes may replace it.
  if (t !== undefined && t !== k) throw new UsageError("--page-bytes and --t both give the page size; give only one");
  const slots = Math.floor(parseBytes("--page-bytes", pageBytes, notify) / entryBytes);
  if (slots === 0) throw new UsageError(`--page-bytes ${pageBytes} holds no entry of ${entryBytes} bytes; raise it`);
  if (slots > MAX_SLOTS) throw new UsageError(`--page-bytes ${pageBytes} holds over ${MAX_SLOTS} entries; lower it`);
  return { ...flags, t: `${slots}`, fitPage: (_slots, buckets) => usableSlots(slots, buckets, powerOfTwo) };
}

/** Aligned buckets must tile a page, so they leave the rest of its slots unused. */
function usableSlots(slots: number, buckets: Pick<Shape, "variant" | "k">, isPowerOfTwo = false): number {
  const count = Math.floor(slots / buckets.k);
  if (!isAligned(buckets) || count === 0) return slots;
  return buckets.k * (isPowerOfTwo ? 2 ** Math.floor(Math.log2(count)) : count);
}

/** The grid's messages speak of --t, which cannot be given with --page-bytes. */
function inWordsOfPageBytes(message: string): string {
  return message
    .replace(/(raise|lower) --t( to \d+ or more)?/g, "$1 --page-bytes")
    .replace(/--t (?:is )?(\d+)/g, "a page of $1 slots");
}

/** Sizes go up in whole pages. Unless --t was given, a small aligned table makes each bucket a page, to waste less. */
function withFinePages(open: OpenTable, flags: SizeFlags): OpenTable {
  const isCoarse = sizeStep(open) > MOST_LOST * (open.items ?? Infinity);
  return flags.t === undefined && isAligned(open) && isCoarse ? { ...open, t: open.k } : open;
}

export function parseRequests(given: SizeFlags, notify: Notify): SizeRequest[] {
  try {
    return requestsOf(given, notify);
  } catch (error) {
    if (!(error instanceof UsageError) || given.pageBytes === undefined) throw error;
    throw new UsageError(inWordsOfPageBytes(error.message));
  }
}

function requestsOf(given: SizeFlags, notify: Notify): SizeRequest[] {
  const { proved, items, n } = given;
  if ((items === undefined) === (n === undefined))
    throw new UsageError("give just one of --items, to find the fewest slots, and --n, to find the most items");
  if (proved && given.trials !== undefined) throw new UsageError("--proved simulates nothing; drop --trials");
  const trials = parseOwnTrials(given.trials);
  const entryBytes = given.entryBytes === undefined ? undefined : parseBytes("--entry-bytes", given.entryBytes, notify);
  const flags = withPageSize(given, entryBytes, notify);
  const floor = proved ? TARGET_FLOOR_BITS.proved : TARGET_FLOOR_BITS.estimated;
  const targets = [...parseTypedRates("--failure", flags.failure ?? DEFAULT_TARGET, floor)];
  const counts = items === undefined ? [undefined] : parseIntegers("--items", items, 1, MAX_CALCULATED_SLOTS, notify);
  const asked = counts.flatMap((count) =>
    targets.map(([target, typedTarget]) => ({ items: count, target, typedTarget })),
  );
  noteDefaultVariant(flags, notify);
  const goals = parseGoals(flags, notify, () => asked, n ? parseCalculatedGeometries : parseDesigns);
  if (proved && goals.every(BOUND.whyNot))
    throw new UsageError(
      `--proved has no bound for this table, since ${BOUND.whyNot(goals[0])}; change the table, or drop --proved`,
    );
  return goals.map(({ trials: _, target, typedTarget, ...open }) => ({
    range: TableRange.of(withFinePages(open, flags), sizeRulesOf(flags, open.k)),
    library: flags.like as LibraryName | undefined,
    isPowerOfTwo: flags.powerOfTwo,
    ...{ target, typedTarget, trials, entryBytes, method: proved ? BOUND : undefined },
  }));
}
