// Tables of widely drawn shapes, each with a truth that owes nothing to the estimator or the formula.
import fc from "fast-check";
import { whyNoHazard } from "../../dist/failure/hazard/scope.js";
import { obstacle, roundedDown } from "../../dist/model/geometry.js";
import { configurationKey, trialKey } from "../../dist/model/keys.js";
import { lifeFails } from "../../dist/simulation/engine/life.js";
import { createFiller } from "../../dist/simulation/engine/strategies.js";
import { exactFailure } from "./exact-failure.js";
import { policy } from "./instances.js";

/** Uniform, where fast-check's own numbers favour their ends. */
const fraction = fc.noBias(fc.integer({ min: 0, max: 9999 })).map((value) => value / 10_000);
const among = (...values) => fraction.map((share) => values[Math.floor(share * values.length)]);
const SHAPE = {
  d: among(2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8),
  k: among(1, 1, 2, 2, 2, 3, 4, 4, 6, 8, 12, 16),
  stash: among(0, 0, 0, 1, 2, 4, 9, 32),
  share: fraction,
};

function possible({ hashing, stash, share, ...rest }) {
  const geometry = { ...rest, ...(hashing !== "independent" && { hashing }) };
  if (obstacle(geometry)) return undefined;
  const table = roundedDown(geometry);
  return table.n > 0 && !obstacle(table) ? { table: { ...table, stash }, share } : undefined;
}

/** Aligned buckets, few enough for the exact rate. `share` says how full the table is to be. */
export const exactShapes = fc
  .record({ ...SHAPE, hashing: among("independent", "distinct"), size: fraction })
  .map(({ size, ...shape }) => {
    const most = Math.floor(56 / shape.k ** 0.55);
    const buckets = Math.round(most * (0.4 + 0.6 * size));
    return possible({ ...shape, variant: "disjoint", t: shape.k, n: shape.k * buckets });
  })
  .filter(Boolean);

/** Any variant, page and hashing. */
export const countedShapes = (...sizes) =>
  fc
    .record({
      ...SHAPE,
      variant: among("choose-k", "overlap", "disjoint"),
      hashing: among("independent", "independent", "distinct", "split"),
      n: among(...sizes),
      page: among("k+1", "2k", 16, 24, 32, 64, 200, "n"),
    })
    .map(({ page, ...shape }) => {
      const { variant, k, n } = shape;
      return possible({ ...shape, t: variant === "disjoint" ? k : ({ "k+1": k + 1, "2k": 2 * k, n }[page] ?? page) });
    })
    .filter(Boolean);

/** The same with a kick limit, and some with a fingerprint. */
export const limitedShapes = (...sizes) =>
  fc
    .record({
      shape: countedShapes(...sizes),
      strategy: among("bfs", "random-walk", "uniform-walk", "next-bucket"),
      kicks: among([1, 5], [2, 20], [3, 50], [5, 200], [12, 500]),
      bits: among(undefined, 6, 8, 12),
    })
    .map(({ shape: { table, share }, strategy, kicks, bits }) => {
      const isFilter = bits && table.d === 2 && !table.hashing;
      const limited = policy(strategy, { maxKicks: kicks[Number(strategy !== "bfs")] });
      return { table: { ...table, ...limited, ...(isFilter && { fingerprint: bits }) }, share };
    })
    .filter(({ table }) => whyNoHazard(table) === undefined && table.d * table.k <= 32);

/** Any insert that gives up, on any table. */
export const givingUpShapes = (...sizes) =>
  fc
    .record({
      shape: countedShapes(...sizes),
      strategy: among("bfs", "random-walk", "uniform-walk", "next-bucket", "round-robin", "blind-walk"),
      kicks: among([1, 5], [2, 10], [2, 20], [3, 50], [5, 200], [12, 500]),
      probes: among(null, null, null, null, 12, 100),
      bits: among(undefined, undefined, 4, 6, 8, 12),
    })
    .map(({ shape: { table, share }, strategy, kicks, probes, bits }) => {
      const isFilter = bits && table.d === 2 && !table.hashing;
      const limited = policy(strategy, { maxKicks: kicks[Number(strategy !== "bfs")], maxProbes: probes });
      return {
        table: { ...table, ...limited, stash: Math.min(table.stash, 4), ...(isFilter && { fingerprint: bits }) },
        share,
      };
    })
    .filter(({ table }) => table.d <= 4 && table.d * table.k <= 16 && !obstacle(table));

/** Filters of choose-k whose families can merge, and others beside them. They have few fingerprints, so that a count sees them fail. */
export const chooseKFilters = fc
  .record({
    k: among(2, 2, 2, 3, 4, 4),
    page: among("k", "k", "k+1", "2k", "2k", "3k", 16, "n"),
    fingerprints: among(15, 15, 31),
    pages: among(64, 100, 128, 256, 300, 1024),
  })
  .map(({ k, page, fingerprints, pages }) => {
    const t = { k, "k+1": k + 1, "2k": 2 * k, "3k": 3 * k, n: 2 * pages }[page] ?? page;
    const fingerprint = Math.ceil(Math.log2(fingerprints * k + 1));
    return { variant: "choose-k", d: 2, k, t, n: page === "n" ? t : t * pages, fingerprint, stash: 0 };
  });

/** `least` and `most` allow for the noise of a count. */
export function exactTruth(table, items) {
  const rate = exactFailure({ ...table, items });
  return { rate, least: rate * (1 - 1e-6), most: rate };
}

/** Most loads lie close to a full table, where the faults have been. */
export function itemsFor({ table: { n, stash }, share }) {
  return Math.max(1, Math.round((n + stash) * (1 - 0.6 * share ** 2)));
}

/** The items at which each of so many trials failed, rising, or Infinity. */
export function failingItems(table, trials, seed) {
  const [fill, key] = [createFiller({ ...policy("exact"), ...table }), configurationKey(seed, table)];
  const { n, stash } = table;
  return Float64Array.from(
    { length: trials },
    (_, trial) => 1 + (fill(trialKey(key, trial), n + stash, stash + 1)[stash] ?? Infinity),
  ).sort();
}

/** By bisection on a few lives: about the fewest items that fail so often under churn. */
export function churnedItems(table, trials, rate) {
  const key = configurationKey("pilot", table);
  let [safe, unsafe] = [1, table.n + table.stash];
  while (unsafe - safe > 1 + table.n / 1000) {
    const items = (safe + unsafe) >> 1;
    const fails = lifeFails({ ...policy("exact"), ...table, items });
    const failures = Array.from({ length: trials }, (_, trial) => fails(trialKey(key, trial))).filter(Boolean);
    if (failures.length > rate * trials) unsafe = items;
    else safe = items;
  }
  return safe;
}

/** Within 3.5 standard deviations, on the square-root scale that makes a count's noise even. */
export function truthOf(failures, trials) {
  const rateAt = (deviations) => Math.max(0, Math.sqrt(failures) + deviations / 2) ** 2 / trials;
  return { rate: failures / trials, least: rateAt(-3.5), most: rateAt(3.5) };
}

export function countedTruth(failing, items) {
  return truthOf(failing.filter((count) => count <= items).length, failing.length);
}
