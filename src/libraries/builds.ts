// Which tables each library of --like can build, and what to type for one. The facts are from the sources at the commits
// that request/presets.ts names.

import type { SizeRules } from "../failure/sizing/range.js";
import { hasPowerOfTwoAnchors, type LoadedTable } from "../model/geometry.js";
import { flagOf, isSet, type SettingName, settingOf } from "../model/settings.js";
import { isAligned, traitsOf } from "../model/variants.js";
import type { Flags } from "../request/flags.js";
import { kicksBySizeOf } from "../request/like.js";
import { LIBRARIES, type Library, type LibraryName } from "../request/presets.js";
import { grouped } from "../support/wording.js";
import { bucketsFor } from "./redis/growth.js";

/** A table, with the further choices that `filter` can make about it. */
export type Buildable = LoadedTable & { isSemiSorted?: boolean; expansion?: number; isPowerOfTwo?: boolean };

interface Builder {
  /** The settings that can differ from the preset's, each with a test of its value. */
  free: Partial<Record<SettingName, (value: number) => boolean>>;
  /** The bits that a slot can have, plain and semi-sorted. Without this, only the preset's width is allowed. */
  widths?: { plain: number[]; semiSorted: number[] };
  /** The fewest and the most slots that a table with buckets of k can have. */
  slots?(k: number): [number, number];
  call(table: Buildable): string;
}

const ANY = (): boolean => true;
const REDIS_MOST_CAPACITY = 2 ** 30;
/** Redis rounds the buckets up to a power of two, so with k=3 its largest capacity gives more slots than that. */
const redisMostSlots = (k: number): number => k * bucketsFor(REDIS_MOST_CAPACITY, k);

/** cryptoTools makes ⌊items·scaler⌋ bins. This finds the shortest decimal scaler that gives exactly n. */
function binScaler({ n, items }: LoadedTable): string {
  for (let places = 1; ; places++) {
    // Rounding in the product can leave the first scaler just short, so the next one up is tried too.
    const scalers = [0, 1].map((more) =>
      ((Math.ceil((n / items) * 10 ** places) + more) / 10 ** places).toFixed(places),
    );
    const scaler = scalers.find((each) => Math.floor(items * Number(each)) === n);
    if (scaler || places === 15) return scaler ?? scalers[1];
  }
}

function cuckooFilterCall({ n, fingerprint, isSemiSorted }: Buildable): string {
  const storage = isSemiSorted ? "PackedTable" : "SingleTable";
  // The default hash multiplies and shifts, and then keys such as 1, 2, 3, … overflow far more often than random ones.
  const hash = "SimpleTabulation";
  // The library doubles its slots if it is asked for more keys than 96% of them.
  const keys = Math.floor(0.96 * n);
  return `cuckoofilter::CuckooFilter<Key, ${fingerprint}, cuckoofilter::${storage}, cuckoofilter::${hash}> filter(${keys});`;
}

const BUILDERS: Record<LibraryName, Builder> = {
  redisbloom: {
    free: { k: (k) => k <= 255, maxKicks: (kicks) => kicks >= 1 && kicks <= 65_535 },
    slots: (k) => [2 * k, redisMostSlots(k)],
    call: ({ n, k, maxKicks, expansion = 1 }) =>
      `CF.RESERVE key ${Math.min(n, REDIS_MOST_CAPACITY)} BUCKETSIZE ${k} MAXITERATIONS ${maxKicks} EXPANSION ${expansion}`,
  },
  cuckoofilter: {
    // The library has room for one item that finds no slot.
    free: { stash: (stash) => stash <= 1 },
    // Other widths compile, but do harm. A 2-bit slot is never cleared, so deletes do nothing. The semi-sorted look-up
    // has the shifts of 13 bits written into it, so at any other width it misses keys that were added.
    widths: { plain: [4, 8, 12, 16, 32], semiSorted: [13] },
    // The library takes a bucket's number from 32 bits of the hash.
    slots: (k) => [k, k * 2 ** 32],
    call: cuckooFilterCall,
  },
  libcuckoo: {
    // The library codes a path of five slots in 16 bits, and does not compile unless k^5 fits in them.
    free: { k: (k) => k <= 9 },
    call: ({ n, k }) =>
      `libcuckoo::cuckoohash_map<Key, T${k === 4 ? "" : `, std::hash<Key>, std::equal_to<Key>, std::allocator<std::pair<const Key, T>>, ${k}`}> table(${n});`,
  },
  kuku: {
    free: { d: (d) => d <= 32, stash: ANY, maxKicks: (kicks) => kicks >= 0 },
    slots: () => [1, 2 ** 30],
    call: ({ n, stash, d, maxKicks }) =>
      `kuku::KukuTable table(${n}, ${stash}, ${d}, seed, /*max_probe*/ ${Number(maxKicks) + 1}, empty_item);`,
  },
  cryptotools: {
    free: { d: (d) => d <= 3, stash: ANY },
    call: (table) =>
      `osuCrypto::CuckooParam param{${table.stash}, /*mBinScaler*/ ${binScaler(table)}, ${table.d}, ${table.items}};`,
  },
  bght: {
    free: { k: (k) => [8, 16, 32].includes(k) },
    call: ({ n, k }) => `bght::bcht${k}<Key, T> table(${n}, sentinel_key, sentinel_value);`,
  },
};

/** The bits that a slot of the library can have. */
export function widthsOf(name: LibraryName, isSemiSorted: boolean): number[] {
  const { settings }: Library = LIBRARIES[name];
  const own = settings.fingerprint === undefined || isSemiSorted ? [] : [settings.fingerprint];
  return BUILDERS[name].widths?.[isSemiSorted ? "semiSorted" : "plain"] ?? own;
}

/** The sizes that a search may give. `flags` must have been through `withLibrary`. */
export function sizeRulesOf(flags: Flags & { powerOfTwo?: boolean }, k: number): SizeRules {
  const slots = BUILDERS[flags.like as LibraryName]?.slots?.(k);
  return { isPowerOfTwo: flags.powerOfTwo, slots, kicksFor: kicksBySizeOf(flags) };
}

const COMPARED: SettingName[] = ["d", "k", "strategy", "maxKicks", "maxProbes", "stash", "hashing"];

/** Describes the first feature of the table that the library cannot build, or returns undefined if there is none. */
function obstacleTo(name: LibraryName, table: Buildable): string | undefined {
  const { settings, kicksBySize, powerOfTwo }: Library = LIBRARIES[name];
  const { free, slots } = BUILDERS[name];
  const { n, k, fingerprint, isSemiSorted = false } = table;
  if (!isAligned(table)) return `--variant ${table.variant}`;
  const own: Record<string, unknown> = { ...settings, ...(kicksBySize && { maxKicks: kicksBySize.of(n) }) };
  for (const setting of COMPARED) {
    const value = table[setting] ?? settingOf(setting).default;
    const isOwn = setting in own ? value === own[setting] : !isSet(setting, value);
    if (!isOwn && !(value !== null && free[setting]?.(Number(value))))
      return `${flagOf(setting)} ${value ?? "unlimited"}`;
  }
  const widths = widthsOf(name, isSemiSorted);
  if (fingerprint === undefined ? widths.length > 0 : !widths.includes(fingerprint))
    return `${isSemiSorted ? "semi-sorted " : ""}slots ${fingerprint ? `of ${fingerprint} bits` : "with no fingerprint"}`;
  const [least, most] = slots?.(k) ?? [1, Infinity];
  if (n < least || n > most) return `${grouped(n)} slots, but only ${grouped(least)} to ${grouped(most)}`;
  return powerOfTwo && !hasPowerOfTwoAnchors(table) ? "a number of buckets that is no power of two" : undefined;
}

/** How to get a power of two of buckets. With pages, --power-of-two gives that only if each page has a power of two. */
function wayToPowerOfTwo(table: Buildable): string {
  const { k, t, n, isPowerOfTwo } = table;
  const { isAligned, anchorsPerPage } = traitsOf(table);
  const perPage = anchorsPerPage(k, t);
  const lacking = 2 ** Math.ceil(Math.log2(perPage)) - perPage;
  if (t === n || lacking === 0) return "add --power-of-two";
  const page = isAligned ? k : t + lacking;
  return `use --t ${page}${isPowerOfTwo ? "" : " with --power-of-two"}, since a page of ${t} slots has ${perPage} buckets`;
}

/** What to type into the library to get this table, or else a note on why it cannot be built. */
export function buildOf(name: LibraryName | undefined, table: Buildable): { call?: string; notes: string[] } {
  const obstacle = name && obstacleTo(name, table);
  if (name && !obstacle) return { call: BUILDERS[name].call(table), notes: [] };
  const notes = name ? [`${LIBRARIES[name].title} cannot have ${obstacle}, so there is no call`] : [];
  if (table.fingerprint !== undefined && !hasPowerOfTwoAnchors(table)) {
    const rule = "with this many buckets the other one must be (offset − bucket) mod buckets";
    notes.push(`${rule}: xor, which most libraries use, loses keys unless you ${wayToPowerOfTwo(table)}`);
  }
  return { notes };
}
