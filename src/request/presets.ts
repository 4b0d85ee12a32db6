// The settings of well-known libraries, for --like. This file loads for --help.
import type { Setup } from "../model/settings.js";

export interface Library {
  title: string;
  /** The commit whose source the settings were read from. */
  commit: string;
  /** Every library has aligned buckets, so none names a variant. */
  settings: Partial<Setup> & Pick<Setup, "d" | "k" | "strategy">;
  /** This is set if the kick limit follows from the number of slots. It has the rule in words, and as a function. */
  kicksBySize?: { rule: string; of(slots: number): number };
  /** The library's buckets always number a power of two. */
  powerOfTwo: boolean;
}

export const LIBRARIES = {
  redisbloom: {
    title: "RedisBloom",
    commit: "b28c2945",
    settings: { d: 2, k: 2, fingerprint: 8, strategy: "round-robin", maxKicks: 20 },
    powerOfTwo: true,
  },
  cuckoofilter: {
    title: "efficient/cuckoofilter",
    commit: "917583d",
    settings: { d: 2, k: 4, fingerprint: 12, strategy: "random-walk", maxKicks: 500 },
    powerOfTwo: true,
  },
  libcuckoo: {
    title: "libcuckoo",
    commit: "0b0ffe0",
    settings: { d: 2, k: 4, fingerprint: 8, strategy: "bfs", maxKicks: 4 },
    powerOfTwo: true,
  },
  kuku: {
    title: "microsoft/Kuku",
    commit: "a60e621",
    settings: { d: 3, k: 1, strategy: "uniform-walk", maxKicks: 499 },
    powerOfTwo: false,
  },
  cryptotools: {
    title: "cryptoTools",
    commit: "7c3fed4",
    settings: { d: 3, k: 1, hashing: "distinct", strategy: "next-bucket", maxKicks: 200 },
    powerOfTwo: false,
  },
  bght: {
    title: "BGHT",
    commit: "7584547",
    settings: { d: 3, k: 16, strategy: "next-bucket" },
    kicksBySize: { rule: "⌊7·log2 n⌋ − 1", of: (slots) => Math.max(0, Math.floor(7 * Math.log2(slots)) - 1) },
    powerOfTwo: false,
  },
} as const satisfies Record<string, Library>;

export type LibraryName = keyof typeof LIBRARIES;

export const LIBRARY_NAMES = Object.keys(LIBRARIES) as readonly LibraryName[];
